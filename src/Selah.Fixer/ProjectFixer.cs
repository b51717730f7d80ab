using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Fixer;

public sealed record Alteration(string Path, byte[] Before, byte[] After);

/// <param name="Line">In the file as it is after the other fixes.</param>
/// <param name="Reason">A <see cref="ByteString"/>.</param>
public sealed record DeclinedFix(string Path, int Line, IssueKind Kind, string Reason);

/// <summary>Works out a project's fixes in memory. One fix can make way for another, so it goes on until nothing changes.</summary>
public static class ProjectFixer
{
    private const int MostRounds = 20;

    /// <param name="named">The issues that were asked for, which are looked for even if they are off; null for all that are on.</param>
    /// <param name="declined">Receives the findings that remain.</param>
    /// <param name="byPlugins">These are made first.</param>
    public static (IReadOnlyList<Alteration> Alterations, IReadOnlyList<Fault> Faults) Run(
        Project project,
        IReadOnlySet<IssueKind>? named,
        FixOptions options,
        List<DeclinedFix>? declined = null,
        PluginFixes? byPlugins = null
    )
    {
        // Whichever files are fixed, all the others may hold heirs, callers and writes.
        var wanted = project.CheckedFiles.ToHashSet();
        project = LookingFor(project.Widened(), named ?? new HashSet<IssueKind>()) with { Parsed = new ParsedFiles() };
        var templateWords = new Lazy<HashSet<string>>(() => TemplateWords.Read(project.Config.BaseDirectory));
        var altered = new SortedDictionary<string, Alteration>(StringComparer.Ordinal);
        List<Fault> refusals = [.. byPlugins?.Faults ?? []];
        foreach (var change in byPlugins?.Alterations ?? [])
            altered[change.Path] = change;
        for (var count = 0; count < MostRounds && named is not { Count: 0 }; count++)
        {
            var evidence = new Evidence();
            var outcome = Analyzer.Run(
                project with
                {
                    UnsavedFiles = altered.ToDictionary(each => each.Key, each => each.Value.After),
                },
                observer: evidence
            );

            // With a file unread, what looks unused may not be.
            if (outcome.Faults.Count > 0)
                return ([], outcome.Faults);
            var findings = outcome
                .Issues.Select(issue => issue.Finding)
                .Where(each => wanted.Contains(each.File.Path) && (named?.Contains(each.Kind) ?? FileFixer.FixableKinds.Contains(each.Kind)))
                .ToLookup(each => each.File.Path);
            if (findings.Count == 0 || evidence.FirstBodies is not [var first, ..] bodies)
                break;
            FileDeclarations[] files = [.. bodies.Select(body => body.File)];
            var index = new ProjectIndex(first.Codebase, project.IsWhole && files.All(file => file.Tree.Errors.Count == 0), templateWords);
            var (round, faults) = (new FixRound(index, wanted.Contains), new List<Fault>());
            FileJobs.InTurn(files, index.With, faults);
            var attempts = FileJobs.InTurn(
                Array.FindAll(files, file => findings.Contains(file.Source.Path)),
                file => new FileFixer(file, round, evidence, options).Attempt([.. findings[file.Source.Path]]),
                faults
            );
            if (faults.Count > 0)
                return ([], faults);
            var changes = round
                .Edits.Select(each => new Alteration(each.File.Path, each.File.Bytes, Edit.Apply(each.File.Bytes, each.Edits)))
                .Where(Changes)
                .ToArray();
            if (changes is [])
            {
                declined?.AddRange(attempts.SelectMany(each => each).Select(each => Declined(each.Finding, each.Reason)));
                break;
            }

            // The other edits of the round may rest on those of a broken file, so they wait for the next.
            var broken = changes.Select(change => RefusalOf(change, project)).OfType<Fault>().ToArray();
            refusals.AddRange(broken);
            wanted.ExceptWith(broken.Select(fault => fault.Path));
            foreach (var change in broken is [] ? changes : [])
                altered[change.Path] = change with { Before = altered.GetValueOrDefault(change.Path)?.Before ?? change.Before };
        }
        return ([.. altered.Values.Where(Changes)], refusals);
    }

    private static bool Changes(Alteration alteration) => !alteration.Before.AsSpan().SequenceEqual(alteration.After);

    private static DeclinedFix Declined(Finding finding, string? reason) =>
        new(finding.File.Path, finding.File.LineOf(finding.Span.Start), finding.Kind, reason ?? "what can safely be written is there already");

    private static Fault? RefusalOf(Alteration change, Project project) =>
        SyntaxTree.Parse(new SourceFile(change.Path, change.After), project.Config.Symbols.PhpVersion).Errors is [var error, ..]
            ? new Fault(change.Path, new InvalidOperationException($"Some fixes were left out, as the result would not parse: {error.Message}"))
            : null;

    private static Project LookingFor(Project project, IReadOnlySet<IssueKind> named)
    {
        var (config, analysis) = (project.Config, project.Config.Analysis);
        var needsUses = named.Overlaps([
            IssueKind.UnusedMethod,
            IssueKind.PossiblyUnusedMethod,
            IssueKind.UnusedProperty,
            IssueKind.PossiblyUnusedProperty,
            IssueKind.ClassMustBeFinal,
        ]);
        var switchedOn = named
            .Where(kind => !config.IssueHandlers.ContainsKey(kind))
            .Select(kind => KeyValuePair.Create(kind, new IssueHandler(Severity.Error, [])));
        return project with
        {
            Config = config with
            {
                IssueHandlers = config.IssueHandlers.Concat(switchedOn).ToDictionary(),
                Symbols = config.Symbols with
                {
                    InferPropertyTypesFromConstructor =
                        config.Symbols.InferPropertyTypesFromConstructor && !named.Contains(IssueKind.MissingPropertyType),
                },
                Analysis = analysis with
                {
                    RunTaintAnalysis = false,
                    FindUnusedCode = project.IsWhole && (needsUses || analysis.FindUnusedCode),
                    FindUnusedVariablesAndParams =
                        analysis.FindUnusedVariablesAndParams || named.Overlaps([IssueKind.UnusedVariable, IssueKind.UnnecessaryVarAnnotation]),
                    CheckForThrowsDocblock = analysis.CheckForThrowsDocblock || named.Contains(IssueKind.MissingThrowsDocblock),
                    EnsureOverrideAttribute = analysis.EnsureOverrideAttribute || named.Contains(IssueKind.MissingOverrideAttribute),
                    RestrictReturnTypes = analysis.RestrictReturnTypes || named.Contains(IssueKind.LessSpecificReturnType),
                },
            },
        };
    }
}
