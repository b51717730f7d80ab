using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Fixer;

/// <summary>The edits that plugins ask for. They are asked once, as nothing says that a second round would leave the first alone.</summary>
public sealed record PluginFixes(IReadOnlyList<Alteration> Alterations, IReadOnlyList<Fault> Faults, IReadOnlyList<string> Warnings)
{
    public static bool MayApply(Project project) => project.Config.Plugins.Any(plugin => !project.Frameworks.Any(each => each.Replaces(plugin.Name)));

    public static PluginFixes Of(Project project)
    {
        if (!MayApply(project))
            return new([], [], []);
        var config = project.Config with
        {
            PluginsAlterCode = true,
            CacheDirectory = null,
            Analysis = project.Config.Analysis with { RunTaintAnalysis = false },
        };
        var outcome = Analyzer.Run(project with { Config = config });
        if (outcome.Faults.Count > 0)
            return new([], outcome.Faults, outcome.Warnings);
        List<Alteration> alterations = [];
        List<Fault> faults = [];
        foreach (var edits in outcome.PluginEdits.GroupBy(edit => edit.File))
        {
            var (path, before) = (edits.Key.Path, edits.Key.Bytes);
            var after = Edit.Apply(before, Disjoint(edits));
            if (SyntaxTree.Parse(new SourceFile(path, after), config.Symbols.PhpVersion).Errors is [var error, ..])
                faults.Add(new Fault(path, new InputException($"{path}: A plugin's edits would not parse, and are left out: {error.Message}")));
            else
                alterations.Add(new Alteration(path, before, after));
        }
        return new(alterations, faults, outcome.Warnings);
    }

    /// <summary>Of two edits that overlap, the one that starts first is made.</summary>
    private static List<Edit> Disjoint(IEnumerable<PluginEdit> edits)
    {
        List<Edit> kept = [];
        foreach (var (_, span, text) in edits.Distinct().OrderBy(edit => edit.Span.Start).ThenBy(edit => edit.Span.End))
        {
            if (kept is not [.., var last] || last.Span.End <= span.Start)
                kept.Add(new Edit(span, text));
        }
        return kept;
    }
}
