using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Analysis;

/// <summary>All that the rest of a run needs to know about one checked file.</summary>
public sealed record FileResult(
    SourceFile File,
    IReadOnlyList<Finding> Findings,
    IReadOnlyList<Suppression> Suppressions,
    IReadOnlySet<Suppression> UsedSuppressions,
    Use[] Uses,
    IReadOnlyList<Definition> Definitions
);

public static class FileChecker
{
    /// <summary>A pure function of its arguments, so that files can be checked in any order and on any thread.</summary>
    public static FileResult Check(
        FileDeclarations file,
        Codebase codebase,
        AnalysisSettings settings,
        IIssuePolicy policy,
        params IReadOnlyList<IBodyPass> passes
    )
    {
        Suppression[] suppressions = Suppression.In(file, settings);
        var c = new Checker(file, codebase, settings, new Reporter(file.Source, suppressions, policy), passes);
        // The PHP of a template is Selah's own writing.
        foreach (SyntaxError error in file.Source.Translation is null ? Validator.Check(file.Tree, c.Version) : file.Tree.Errors)
            c.Report(error.IsNewerGrammar ? IssueKind.NewerSyntax : IssueKind.ParseError, error.Span, error.Message);

        AliasChecks.CheckFile(c);
        Globals.Declare(c);
        Statements.CheckBlock(c, file.Tree.Statements);
        c.TopLevel = (c.Body, c.Flow);
        Exceptions.ReportUncaught(c);
        FunctionBodies.Finish(c, file.Tree.Statements);
        foreach (FunctionSyntax function in file.Tree.Functions)
            FunctionDeclarations.CheckFunction(c, function);
        foreach (ClassDeclaration declaration in file.Tree.Classes)
            ClassDeclarations.Check(c, codebase.ClassOf(file, declaration));
        (Finding[] findings, HashSet<Suppression> used) = c.Issues.Conclude();
        return new FileResult(file.Source, findings, suppressions, used, [.. c.Usage.Uses], c.Usage.Definitions);
    }
}
