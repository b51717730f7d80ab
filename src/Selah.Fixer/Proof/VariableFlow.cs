using System.Collections.Immutable;
using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Fixer;

/// <summary>What a variable may hold at one point.</summary>
/// <param name="Writes">The occurrences whose value may still be there.</param>
/// <param name="Shares">The earlier occurrences that may have made it a reference. No assignment undoes that.</param>
internal sealed record History(ImmutableHashSet<Variable> Writes, ImmutableHashSet<Variable> Shares, bool MayBeUnset)
{
    public static readonly History Unset = new([], [], true);

    /// <summary>This very one if the other adds nothing.</summary>
    public History Or(History other) =>
        ReferenceEquals(this, other) || (Writes.IsSupersetOf(other.Writes) && Shares.IsSupersetOf(other.Shares) && (MayBeUnset || !other.MayBeUnset))
            ? this
            : new(Writes.Union(other.Writes), Shares.Union(other.Shares), MayBeUnset || other.MayBeUnset);
}

/// <summary>The reaching definitions of one body, from its syntax alone: every branch counts as taken, and every call as returning.</summary>
internal sealed class VariableFlow : FlowWalker<VariableFlow.Histories>
{
    private readonly List<Node> path = [];
    private readonly Dictionary<Variable, (Touch Touch, History Before)> occurrences = [];

    public VariableFlow(Statement[] body, FunctionSyntax? function, Closure? closure)
        : base(null)
    {
        State = new Histories();
        if (function is not null)
            path.Add(function);
        foreach (var parameter in function?.Parameters ?? [])
            Note(parameter.Variable, new Touch(parameter.ByReference ? TouchKind.Bind : TouchKind.Assign, parameter, false));
        foreach (var use in closure?.Uses ?? [])
            Note(use.Variable, new Touch(use.ByReference ? TouchKind.Bind : TouchKind.Overwrite, use, false));
        VisitAll(body);
        FallsOff = State is not null || IsOpaque;
    }

    /// <summary>Variables are reached by name, or control takes a way that is not followed, so nothing here can be relied on.</summary>
    public bool IsOpaque { get; private set; }

    public bool FallsOff { get; }

    /// <summary>Those that can be reached.</summary>
    public IReadOnlyDictionary<Variable, (Touch Touch, History Before)> Occurrences => occurrences;

    /// <summary>Whether the code can reach a variable by a name that is not written as one.</summary>
    public static bool UsesNames(Node node) =>
        node is DynamicVariable or Include or Eval
        || (node is FunctionCall { Callee: NameRef name } && name.Global.Folded.Text is "compact" or "extract" or "get_defined_vars");

    public bool IsRead(Variable write) =>
        occurrences.Values.Any(each =>
            each.Before.Writes.Contains(write) && each.Touch is not { Kind: TouchKind.Assign, By: Assignment, IsElement: false }
        );

    public override void Visit(Node node)
    {
        // A jump out of a `try` runs its `finally` on the way.
        IsOpaque |=
            node is GotoStatement or LabelStatement
            || (
                node is TryStatement { Finally: not null }
                && new[] { node }.Descendants(false).Exists(each => each is BreakStatement or ContinueStatement)
            );
        path.Add(node);
        base.Visit(node);
        path.RemoveAt(path.Count - 1);
    }

    protected override Histories Copy(Histories state) => new() { ByName = state.ByName };

    protected override bool Absorb(Histories target, Histories other)
    {
        var before = target.ByName;
        foreach (var name in before == other.ByName ? [] : before.Keys.Union(other.ByName.Keys))
            target.ByName = target.ByName.SetItem(name, target[name].Or(other[name]));
        return before != target.ByName;
    }

    protected override void Step(Node node)
    {
        IsOpaque |= UsesNames(node);
        switch (node)
        {
            case Variable variable:
                Note(variable, Touch.Of(path));
                break;
            case Closure { IsArrow: true } arrow:
                IsOpaque |= arrow.Function.Body!.Descendants(false).Exists(UsesNames);
                foreach (var captured in arrow.Function.Body!.Find<Variable>())
                    Note(captured, new Touch(TouchKind.Read, arrow, false));
                break;
            case Closure closure:
                VisitAll(closure.Uses);
                break;
            case ForeachStatement loop:
                Visit(loop.Subject);
                break;
            case CatchClause { Variable: var caught }:
                if (caught is not null)
                    Note(caught, new Touch(TouchKind.Overwrite, node, false));
                break;
            case Ternary or Match or MatchArm or Isset or Argument or ArrayFetch { Index: not null }:
            case Binary { Operator: BinaryOperator.Coalesce } or CompoundAssignment { Operator: BinaryOperator.Coalesce }:
                VisitSkippable(node);
                break;
            default:
                VisitChildren(node);
                break;
        }
    }

    protected override void BindEntry(ForeachStatement loop) => VisitAll(loop.Key is null ? [loop.Value] : [loop.Key, loop.Value]);

    // PHP may skip these parts, if only because a `?->` before them met null.
    private void VisitSkippable(Node node)
    {
        (Node? Always, Node?[] Perhaps) parts = node switch
        {
            Ternary choice => (choice.Condition, [choice.Then, choice.Else]),
            Match match => (match.Subject, [.. match.Arms]),
            MatchArm arm => (null, [.. arm.Conditions, arm.Body]),
            Isset isset => (null, [.. isset.Operands]),
            Argument argument => (null, [argument.Value]),
            ArrayFetch element => (element.Array, [element.Index]),
            Binary binary => (binary.Left, [binary.Right]),
            _ => (null, [((CompoundAssignment)node).Value, ((CompoundAssignment)node).Target]),
        };
        if (parts.Always is { } first)
            Visit(first);
        foreach (var part in parts.Perhaps.OfType<Node>())
            Maybe(() => Visit(part));
    }

    private void Note(Variable variable, Touch touch)
    {
        if (State is null)
            return;
        var before = State[variable.Name];
        occurrences[variable] = (touch, occurrences.TryGetValue(variable, out var earlier) ? earlier.Before.Or(before) : before);
        if (touch.Kind == TouchKind.Read)
            return;
        State.ByName = State.ByName.SetItem(
            variable.Name,
            touch.Kind is TouchKind.Pass or TouchKind.Bind
                ? before with
                {
                    Shares = before.Shares.Add(variable),
                }
                : before with
                {
                    Writes = [variable],
                    MayBeUnset = touch.By is UnsetStatement,
                }
        );
        MayThrowHere();
    }

    internal sealed class Histories
    {
        public ImmutableDictionary<Name, History> ByName { get; set; } = [];

        public History this[Name name] => ByName.GetValueOrDefault(name, History.Unset);
    }
}
