using System.Text.Json;
using Selah.Cli;
using Selah.Workspace;

namespace Selah.Tests;

internal sealed record CommandResult(int Status, string Output, string Errors);

/// <summary>A project in a temporary folder, whose name has a space and an accent to keep path handling honest.</summary>
internal sealed class TemporaryProject : IDisposable
{
    public string Root { get; } = FileIdentity.Of(Directory.CreateTempSubdirectory("selah é ").FullName);

    public ComposerEnvironment Composer { get; set; } = new();
    public string Input { get; set; } = "";

    public string PathOf(string relative) => Path.Combine(Root, relative);

    public TemporaryProject With(string relative, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(relative))!);
        File.WriteAllText(PathOf(relative), text);
        return this;
    }

    /// <summary>The target is relative to the project, and need not exist.</summary>
    public TemporaryProject WithLink(string relative, string target)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(relative))!);
        File.CreateSymbolicLink(PathOf(relative), Path.GetRelativePath(Path.GetDirectoryName(PathOf(relative))!, PathOf(target)));
        return this;
    }

    /// <summary>Writes a psalm.xml that checks <c>src</c> and does not look for unused code.</summary>
    public TemporaryProject WithConfig(string attributes = "", string elements = "") =>
        With(
            "psalm.xml",
            $"""
            <psalm xmlns="https://getpsalm.org/schema/config" findUnusedCode="false" {attributes}>
                <projectFiles><directory name="src"/></projectFiles>
                {elements}
            </psalm>
            """
        );

    public CommandResult Run(params string[] arguments)
    {
        using StringWriter output = new(),
            errors = new();
        var status = Application.Run(arguments, new Host(Root, output, errors) { Composer = Composer, Input = new StringReader(Input) });
        return new CommandResult(status, output.ToString(), errors.ToString());
    }

    /// <summary>Each finding as <c>file:line Issue</c>.</summary>
    public string[] Findings(params string[] arguments)
    {
        var result = Run([.. arguments, "--output-format=json"]);
        Assert.True(result.Status != 1, result.Errors);
        return
        [
            .. JsonElement
                .Parse(result.Output)
                .EnumerateArray()
                .Select(each => $"{each.GetProperty("file_name")}:{each.GetProperty("line_from")} {each.GetProperty("type")}"),
        ];
    }

    /// <summary>Runs, and gives the names of the files that were not taken from the cache.</summary>
    public string[] CheckedFiles() =>
        [
            .. Run("--debug")
                .Errors.Split('\n', StringSplitOptions.TrimEntries)
                .Where(line => line.Contains(" Checking ", StringComparison.Ordinal))
                .Select(line => Path.GetFileName(line))
                .Order(StringComparer.Ordinal),
        ];

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
