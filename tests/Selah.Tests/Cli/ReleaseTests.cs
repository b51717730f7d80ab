using System.Diagnostics;

namespace Selah.Tests;

public sealed class ReleaseTests : IDisposable
{
    private static readonly string Packaging = Path.Combine(Repository.Root, "packaging", "composer");
    private readonly TemporaryProject project = new();

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("Linux", "x86_64", false, "linux-x64/selah")]
    [InlineData("Linux", "aarch64", false, "linux-arm64/selah")]
    [InlineData("Linux", "x86_64", true, "linux-musl-x64/selah")]
    [InlineData("Linux", "aarch64", true, "linux-musl-arm64/selah")]
    [InlineData("Darwin", "x86_64", false, "osx-x64/selah")]
    [InlineData("Darwin", "arm64", false, "osx-arm64/selah")]
    [InlineData("Windows", "AMD64", false, "win-x64/selah.exe")]
    [InlineData("Windows", "ARM64", false, "win-arm64/selah.exe")]
    [InlineData("BSD", "amd64", false, "")]
    [InlineData("Linux", "armv7l", false, "")]
    public void The_launcher_picks_the_platform_s_binary(string system, string machine, bool isMusl, string binary) =>
        Assert.Equal(
            binary,
            Php(
                "-r",
                $"require $argv[1]; echo Selah\\Launcher::binaryFor('{system}', '{machine}', {isMusl});",
                Path.Combine(Packaging, "Launcher.php")
            ).Output
        );

    [Fact]
    public void The_launcher_says_when_there_is_no_binary_and_otherwise_passes_all_on()
    {
        Copy(Packaging);
        var missing = Php(project.PathOf("selah"));
        Assert.Equal(1, missing.Status);
        Assert.Contains("has no binary for", missing.Errors, StringComparison.Ordinal);
        if (OperatingSystem.IsWindows())
            return;
        project.With($"native/{System.Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier}/selah", "#!/bin/sh\necho \"$1|$2\"; exit 2");
        Assert.Equal(new CommandResult(2, "a b|$c\n", ""), Php(project.PathOf("selah"), "a b", "$c"));
    }

    [Theory]
    [InlineData("custom-rule", "WeakHash")]
    [InlineData("guestbook", "TaintedSql")]
    [InlineData("return-type", "NullArgument")]
    [InlineData("template-checker", "TaintedHtml")]
    public void A_configuration_plugin_and_baseline_of_the_last_release_still_work(string example, string issue)
    {
        Copy(Path.Combine(Repository.Root, "tests", "released", example));
        var result = project.Run("--output-format=compact");
        Assert.Equal(new CommandResult(0, "", ""), result);
        Assert.Contains(project.Findings("--ignore-baseline"), each => each.EndsWith(issue, StringComparison.Ordinal));
    }

    private static CommandResult Php(params string[] arguments)
    {
        using var php = Process.Start(new ProcessStartInfo("php", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, errors) = (php.StandardOutput.ReadToEnd(), php.StandardError.ReadToEnd());
        php.WaitForExit();
        return new CommandResult(php.ExitCode, output, errors);
    }

    private void Copy(string folder)
    {
        foreach (var file in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories))
            project.With(Path.GetRelativePath(folder, file), File.ReadAllText(file));
    }
}
