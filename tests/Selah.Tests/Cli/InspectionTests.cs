namespace Selah.Tests;

public sealed class InspectionTests : IDisposable
{
    private readonly TemporaryProject project = new TemporaryProject()
        .WithConfig("errorLevel=\"8\"")
        .With(
            "src/a.php",
            """
            <?php namespace Shop;
            class Cart { const MOST = 9; public int $size = 0; public function clear(): void {} }
            function show(Cart $cart): void {
                $cart->clear();
                echo $cart->size;
                echo Cart::MOST;
            }
            show(new Cart());
            """
        );

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData(@"Shop\Cart", "3:15 6:10 8:10")]
    [InlineData(@"\shop\cart::CLEAR", "4:5")]
    [InlineData(@"Shop\Cart::$size", "5:10")]
    [InlineData(@"Shop\Cart::MOST", "6:10")]
    [InlineData(@"Shop\show", "8:1")]
    [InlineData("Cart", "")]
    public void References_are_listed(string symbol, string places) =>
        Assert.Equal(
            places,
            string.Join(
                ' ',
                project
                    .Run($"--find-references-to={symbol}")
                    .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                    .Select(line => line.Split(' ')[0]["src/a.php:".Length..])
            )
        );

    [Fact]
    public void Stats_count_mixed_expressions_and_stay_out_of_JSON()
    {
        project.With("src/b.php", "<?php function f($x) { echo $x, 1; }");
        Assert.Contains("  50.0% src/b.php (1 mixed)\n", project.Run("--stats").Output, StringComparison.Ordinal);
        Assert.Equal("[]", project.Run("--stats", "--output-format=json").Output.Trim());
    }
}
