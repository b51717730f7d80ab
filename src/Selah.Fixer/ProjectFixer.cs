using Selah.Analysis;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Fixer;

public sealed record Alteration(string Path, byte[] Before, byte[] After);

/// <summary>Works out a project's fixes in memory. One fix can make way for another, so it goes on until nothing changes.</summary>
public static class ProjectFixer
{
    private const int MostRounds = 20;

    /// <param name="named">The issues that were asked for, which are looked for even if they are off; null for all that are on.</param>
    public static (IReadOnlyList<Alteration> Alterations, IReadOnlyList<Fault> Faults) Run(
        Project project,
        IReadOnlySet<IssueKind>? named,
        FixOptions options
    )
    {
        project = LookingFor(project, named ?? new HashSet<IssueKind>());
        var altered = new SortedDictionary<string, Alteration>(StringComparer.Ordinal);
        var refused = new Dictionary<string, Fault>();
        for (var (round, isSettled) = (0, false); !isSettled && round < MostRounds; round++)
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
            isSettled = true;
            foreach (
                var findings in outcome
                    .Issues.Select(issue => issue.Finding)
                    .Where(each => named?.Contains(each.Kind) ?? FileFixer.FixableKinds.Contains(each.Kind))
                    .GroupBy(each => each.File)
            )
            {
                var source = findings.Key;
                if (refused.ContainsKey(source.Path) || evidence.BodiesIn(source) is not [var first, ..])
                    continue;
                var after = Edit.Apply(source.Bytes, new FileFixer(first.File, first.Codebase, evidence, options).EditsFor([.. findings]));
                if (after.AsSpan().SequenceEqual(source.Bytes))
                    continue;
                if (SyntaxTree.Parse(new SourceFile(source.Path, after), project.Config.Symbols.PhpVersion).Errors is [var error, ..])
                {
                    refused[source.Path] = new Fault(
                        source.Path,
                        new InvalidOperationException($"Some fixes were left out, as the result would not parse: {error.Message}")
                    );
                    continue;
                }
                altered[source.Path] = new Alteration(source.Path, altered.GetValueOrDefault(source.Path)?.Before ?? source.Bytes, after);
                isSettled = false;
            }
        }
        return ([.. altered.Values.Where(each => !each.Before.AsSpan().SequenceEqual(each.After))], [.. refused.Values]);
    }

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
