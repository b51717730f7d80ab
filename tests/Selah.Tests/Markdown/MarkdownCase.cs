using Selah.Syntax;

namespace Selah.Tests;

/// <summary>A project and what Selah must make of it. tests/markdown/README.md has the syntax.</summary>
/// <param name="Settings">Attributes for the psalm.xml of a case that brings none.</param>
/// <param name="AlterArguments">Empty unless the case states a fix.</param>
internal sealed record MarkdownCase(string Heading, CaseFile[] Files, KeyValuePair<string, string>[] Settings, string[] AlterArguments)
{
    public string Title => $"{Heading} (line {Files[0].FenceLine})";

    public bool IsFix => AlterArguments.Length > 0;

    /// <summary>The package that the project requires.</summary>
    public string? Framework => Array.Find(Settings, each => each.Key == "framework").Value;

    public Statement[] Statements => [.. Files.Where(file => file.IsPhp).SelectMany(file => file.Parse().Statements)];

    private string Config
    {
        get
        {
            Dictionary<string, string> values = new()
            {
                ["errorLevel"] = "1",
                ["findUnusedCode"] = "false",
                ["ensureOverrideAttribute"] = "false",
                ["findUnusedIssueHandlerSuppression"] = "false",
            };
            foreach (var (name, value) in Settings)
                values[name] = value;
            values.Remove("psalm");
            var library = values.Remove("framework") ? "<extraFiles><file name=\"vendor/library.php\"/></extraFiles>" : "";
            var raised = values.Remove("raise", out var names) ? names.Split(',') : [];
            var handlers = raised.Select(name => $"<{name} errorLevel=\"error\"/>");
            if (!IsFix && values["findUnusedCode"] == "false" && !raised.Contains("ClassMustBeFinal"))
                handlers = handlers.Append("<ClassMustBeFinal errorLevel=\"suppress\"/>");
            var attributes = values.Select(each => $"{each.Key}=\"{each.Value}\"");
            var files = Files
                .Where(file => Path.GetExtension(file.Path) is ".php" or ".twig")
                .Where(file => !file.Path.StartsWith("vendor/", StringComparison.Ordinal))
                .Where(file => Framework is null || file.Path.Split('/')[0] is not ("config" or "database"))
                .Select(file => $"<file name=\"{file.Path}\"/>");
            return $"""
                <psalm {string.Join(' ', attributes)}>
                    <projectFiles>{string.Concat(files)}</projectFiles>
                    {library}
                    <issueHandlers>{string.Concat(handlers)}</issueHandlers>
                </psalm>
                """;
        }
    }

    public TemporaryProject LayOut()
    {
        var project = new TemporaryProject().With("psalm.xml", Config);
        if (Array.Find(Settings, each => each.Key == "psalm").Value is { } release)
            project.With("composer.json", $$$"""{"require-dev": {"vimeo/psalm": "^{{{release}}}"}}""");
        if (Framework?.Split(',') is { } packages)
        {
            var shapes = packages.Select(each =>
                Path.Combine(Repository.Root, "tests", "Selah.Tests", "Frameworks", each.Split('/')[0] + ".phpstub")
            );
            var library = "<?php" + string.Concat(shapes.Where(File.Exists).Select(path => File.ReadAllText(path)["<?php".Length..]));
            var required = string.Join(", ", packages.Select(each => $"\"{each}\": \"*\""));
            project.With("composer.json", $$$"""{"require": { {{{required}}} }}""").With("vendor/library.php", library);
        }
        return Files.Aggregate(project, (all, file) => all.With(file.Path, file.Text));
    }
}
