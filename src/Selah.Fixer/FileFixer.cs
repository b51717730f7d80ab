using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <param name="SafeTypes">Declare no type on the word of a docblock alone.</param>
/// <param name="MayBreakHeirs">Change the signatures of methods that code outside the project could override.</param>
public sealed record FixOptions(bool SafeTypes = false, bool MayBreakHeirs = true, bool Unsafe = false);

/// <summary>Turns the findings of one file into edits. A finding that has no safe fix gives none.</summary>
public sealed class FileFixer(FileDeclarations file, Codebase codebase, Evidence evidence, FixOptions options)
{
    private static readonly Dictionary<IssueKind, Action<FileFixer, Finding>> Fixes = new (Action<FileFixer, Finding> Fix, IssueKind[] Kinds)[]
    {
        (
            ReturnTypes.Fix,
            [
                IssueKind.MissingReturnType,
                IssueKind.MissingClosureReturnType,
                IssueKind.InvalidReturnType,
                IssueKind.InvalidNullableReturnType,
                IssueKind.InvalidFalsableReturnType,
                IssueKind.LessSpecificReturnType,
                IssueKind.MismatchingDocblockReturnType,
            ]
        ),
        (Parameters.AddType, [IssueKind.MissingParamType]),
        (Parameters.CorrectDocblock, [IssueKind.MismatchingDocblockParamType]),
        (Parameters.Rename, [IssueKind.ParamNameMismatch]),
        (PropertyTypes.Add, [IssueKind.MissingPropertyType]),
        (Removals.Member, [IssueKind.UnusedMethod, IssueKind.PossiblyUnusedMethod, IssueKind.UnusedProperty, IssueKind.PossiblyUnusedProperty]),
        (Removals.Cast, [IssueKind.RedundantCast, IssueKind.RedundantCastGivenDocblockType]),
        (Removals.VarTag, [IssueKind.UnnecessaryVarAnnotation]),
        (Variables.RemoveAssignment, [IssueKind.UnusedVariable]),
        (Variables.Initialise, [IssueKind.PossiblyUndefinedVariable, IssueKind.PossiblyUndefinedGlobalVariable]),
        (Annotations.Throws, [IssueKind.MissingThrowsDocblock]),
        (Annotations.Pure, [IssueKind.MissingPureAnnotation]),
        (Annotations.Immutable, [IssueKind.MissingImmutableAnnotation]),
        (Annotations.Override, [IssueKind.MissingOverrideAttribute]),
        (Annotations.Final, [IssueKind.ClassMustBeFinal]),
    }
        .SelectMany(group => group.Kinds.Select(kind => (kind, group.Fix)))
        .ToDictionary();

    private readonly List<Node> nodes = file.Tree.Statements.Descendants(entersDeclarations: true);
    private readonly HashSet<(string, FunctionSyntax)> claimed = [];

    public static IReadOnlyCollection<IssueKind> FixableKinds => Fixes.Keys;

    internal FileDeclarations File => file;
    internal Codebase Codebase => codebase;
    internal Evidence Evidence => evidence;
    internal FixOptions Options => options;
    internal SourceEditor Editor { get; } = new(file.Source);
    internal IReadOnlyList<Finding> Findings { get; private set; } = [];
    internal IReadOnlyList<CheckedBody> Bodies => evidence.BodiesIn(file.Source);

    public IReadOnlyList<Edit> EditsFor(IReadOnlyList<Finding> findings)
    {
        Findings = findings;
        if (file.Tree.Errors.Count > 0 || file.Source.Translation is not null)
            return [];
        foreach (var finding in findings.DistinctBy(each => (each.Kind, each.Span)))
            Fixes.GetValueOrDefault(finding.Kind)?.Invoke(this, finding);
        return Editor.Edits();
    }

    /// <summary>True only the first time, for a fix that may touch a function once in a round.</summary>
    internal bool Claim(string fix, FunctionSyntax function) => claimed.Add((fix, function));

    /// <summary>The innermost such node that holds the position.</summary>
    internal T? Around<T>(int position)
        where T : Node => nodes.FindLast(node => node is T && node.Span.Contains(position)) as T;

    /// <summary>The function whose docblock or text holds the position.</summary>
    internal FunctionSyntax? FunctionAt(int position) =>
        nodes.FindLast(node => node is FunctionSyntax function && (function.Span.Contains(position) || function.Doc?.Span.Contains(position) == true))
        as FunctionSyntax;

    /// <summary>Null for a trait's method that several classes use, since what it does may differ among them.</summary>
    internal CheckedBody? BodyOf(FunctionSyntax? function) =>
        Bodies.Where(body => body.Function?.Syntax == function).ToArray() is [var only] ? only : null;

    internal PhpType? TypeOf(Expr expr) => Bodies[0].Model.TypeOf(expr);

    internal TypeSpeller SpellerAt(int position) => new(new LocalNames(file.Tree, position), codebase);

    /// <summary>Whether PHP would still accept every override of the function, and every function that it overrides.</summary>
    internal bool MayChangeSignature(FunctionSymbol function) =>
        !function.IsOverridden
        && !function.Overridden().Any()
        && function.Declarer == function.Owner
        && (options.MayBreakHeirs || !function.CanBeOverridden);

    internal bool MayDeclare(PhpType type) => !options.SafeTypes || !type.FromDocblock;
}
