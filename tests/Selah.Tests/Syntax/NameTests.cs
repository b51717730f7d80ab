using Selah.Syntax;

namespace Selah.Tests;

public sealed class NameTests
{
    [Fact]
    public void Threads_that_intern_the_same_text_get_the_same_name()
    {
        var rounds = Enumerable
            .Range(0, 4)
            .AsParallel()
            .Select(_ => Enumerable.Range(0, 20_000).Select(n => Name.Of($"Interned{n}")).ToArray())
            .ToArray();
        Assert.All(rounds, names => Assert.True(names.SequenceEqual(rounds[0], ReferenceEqualityComparer.Instance)));
    }

    [Fact]
    public void Only_ASCII_letters_fold() => Assert.Same(Name.Of("a\u00c9"), Name.Of([(byte)'A', 0xC9]).Folded);

    [Fact]
    public void Bytes_print_as_UTF8_where_they_are_that_and_as_Latin1_elsewhere() =>
        Assert.Equal("é é", ByteString.ToText(ByteString.FromText("é") + " \u00e9"));
}
