using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <param name="SafeTypes">Declare no type on the word of a docblock alone.</param>
/// <param name="MayBreakHeirs">Change the signatures of methods that code outside the project could override.</param>
/// <param name="Unsafe">Believe the checker where nothing is proven.</param>
public sealed record FixOptions(bool SafeTypes = false, bool MayBreakHeirs = true, bool Unsafe = false);

/// <summary>Turns the findings of one file into edits. A finding that has no safe fix gives none.</summary>
public sealed class FileFixer
{
    internal const string SharedBody = "the method has no body, or several classes share it";

    /// <summary>Makes its edits and gives null, or makes none and gives the reason.</summary>
    private delegate string? Fix(FileFixer f, Finding finding);

    private static readonly Dictionary<IssueKind, Fix> Fixes = new (Fix Fix, IssueKind[] Kinds)[]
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
        (Renames.Fix, [IssueKind.ParamNameMismatch]),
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

    private readonly List<Node> nodes;
    private readonly HashSet<(string, FunctionSyntax)> claimed = [];

    /// <summary>For a file on its own, which rules out the fixes that need the whole project as proof.</summary>
    public FileFixer(FileDeclarations file, Codebase codebase, Evidence evidence, FixOptions options)
        : this(file, new FixRound(new ProjectIndex(codebase, isWhole: false, new(() => [])).With(file), _ => true), evidence, options) { }

    internal FileFixer(FileDeclarations file, FixRound round, Evidence evidence, FixOptions options)
    {
        (File, Round, Evidence, Options) = (file, round, evidence, options);
        nodes = file.Tree.Statements.Descendants(entersDeclarations: true);
    }

    public static IReadOnlyCollection<IssueKind> FixableKinds => Fixes.Keys;

    internal FileDeclarations File { get; }
    internal FixRound Round { get; }
    internal Evidence Evidence { get; }
    internal FixOptions Options { get; }
    internal ProjectIndex Index => Round.Index;
    internal Codebase Codebase => Index.Codebase;
    internal SourceEditor Editor => Round.EditorOf(File.Source);
    internal IReadOnlyList<Finding> Findings { get; private set; } = [];
    internal IReadOnlyList<CheckedBody> Bodies => Evidence.BodiesIn(File.Source);

    public IReadOnlyList<Edit> EditsFor(IReadOnlyList<Finding> findings)
    {
        Attempt(findings);
        return Editor.Edits();
    }

    /// <summary>Makes the edits, and gives each finding with the reason why it got none, if there is one.</summary>
    internal (Finding Finding, string? Reason)[] Attempt(IReadOnlyList<Finding> findings)
    {
        Findings = findings;
        var untouchable = Round.WhyUntouchable(File);
        return
        [
            .. findings
                .DistinctBy(each => (each.Kind, each.Span))
                .Select(each => (each, untouchable ?? Fixes.GetValueOrDefault(each.Kind)?.Invoke(this, each))),
        ];
    }

    /// <summary>A reason that stands in the way of safe fixes only.</summary>
    internal string? Doubt(string? reason) => Options.Unsafe ? null : reason;

    internal Scope ScopeAt(int position) => Index.ScopeAt(File, position);

    internal Reach ReachOf(Symbol symbol) => new(Index, symbol);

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

    internal TypeSpeller SpellerAt(int position) => new(new LocalNames(File.Tree, position), Codebase);

    /// <param name="isProven">Whether every value that can get there passes the type unchanged.</param>
    internal bool MayDeclare(PhpType type, Func<bool> isProven) => (!Options.SafeTypes || !type.FromDocblock) && (Options.Unsafe || isProven());
}
