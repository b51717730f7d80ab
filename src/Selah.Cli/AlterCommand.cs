using System.CommandLine;
using DiffPlex.Renderer;
using Selah.Analysis;
using Selah.Fixer;
using Selah.Reports;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Cli;

/// <summary>Fixes findings in the project's files, or shows what that would change.</summary>
internal static class AlterCommand
{
    private static string[] Fixable => [.. FileFixer.FixableKinds.Select(IssueCatalog.NameOf).Order(StringComparer.Ordinal)];

    public static ExitStatus Run(Flags flags, ParseResult parsed, ProjectOptions options, Host host)
    {
        var named = parsed.GetValue(flags.Issues) is { } list ? ReadIssues(list) : [];
        var project = Project.Open(options);
        if (named is { Count: 0 } && !PluginFixes.MayApply(project))
            throw new InputException($"--alter needs --issues=all, or some of these, with commas between: {string.Join(", ", Fixable)}.");
        var byPlugins = PluginFixes.Of(project);
        foreach (var warning in byPlugins.Warnings)
            host.Errors.WriteLine(Terminal.Safe($"Warning: {warning}"));
        List<DeclinedFix> declined = [];
        var (alterations, faults) = ProjectFixer.Run(
            project,
            named,
            new FixOptions(parsed.GetValue(flags.SafeTypes), parsed.GetValue(flags.AllowBreaks), parsed.GetValue(flags.UnsafeFixes)),
            declined,
            byPlugins
        );
        var isDryRun = parsed.GetValue(flags.DryRun);
        foreach (var (path, before, after) in alterations)
        {
            var name = Disk.RelativePath(path, project.Config.BaseDirectory);
            if (isDryRun)
                host.Output.Write(Diff(name, before, after));
            else if (Disk.Read(path).AsSpan().SequenceEqual(before))
                Disk.WriteAtomically(path, after);
            else
                faults = [.. faults, new Fault(path, new InputException($"{path}: The file changed while Selah ran, so it is left as it is."))];
        }
        host.Errors.WriteLine($"{alterations.Count} {(alterations.Count == 1 ? "file" : "files")} {(isDryRun ? "would change" : "changed")}.");
        ListDeclined(declined, project, host);
        foreach (var fault in faults)
            host.Errors.WriteLine(Terminal.Safe(fault.Message));
        return faults.Count > 0 ? ExitStatus.CouldNotRun : ExitStatus.Clean;
    }

    /// <summary>Line endings stay as they are, but no byte of the code may act on the terminal.</summary>
    private static string Diff(string name, byte[] before, byte[] after)
    {
        var diff = UnidiffRenderer.GenerateUnidiff(TextOf(before), TextOf(after), "a/" + name, "b/" + name, ignoreWhitespace: false);
        return string.Join('\n', diff.Split('\n').Select(line => line.EndsWith('\r') ? Terminal.Safe(line[..^1]) + '\r' : Terminal.Safe(line)));
    }

    private static void ListDeclined(List<DeclinedFix> declined, Project project, Host host)
    {
        if (declined.Count > 0)
            host.Errors.WriteLine($"{declined.Count} {(declined.Count == 1 ? "fix" : "fixes")} declined:");
        foreach (var (path, line, kind, reason) in declined)
        {
            var place = $"{Disk.RelativePath(path, project.Config.BaseDirectory)}:{line}";
            host.Errors.WriteLine(Terminal.Safe($"  {place} {IssueCatalog.NameOf(kind)}: {ByteString.ToText(reason)}"));
        }
    }

    private static string TextOf(byte[] bytes) => ByteString.ToText(ByteString.From(bytes));

    private static HashSet<IssueKind>? ReadIssues(string list)
    {
        var fixable = Fixable;
        return list == "all"
            ? null
            :
            [
                .. list.Split(',', StringSplitOptions.TrimEntries)
                    .Select(name =>
                        IssueCatalog.TryParse(name, out var kind) && fixable.Contains(name)
                            ? kind
                            : throw new InputException($"There is no fix for {name}.{Spelling.Suggest(name, fixable)}")
                    ),
            ];
    }
}
