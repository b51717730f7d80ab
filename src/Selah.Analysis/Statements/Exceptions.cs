using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary><c>throw</c>, <c>try</c>, and the exceptions that leave a body.</summary>
internal static class Exceptions
{
    private static readonly PhpType Throwable = PhpType.Of(Known.Throwable);

    public static PhpType CheckThrow(Checker c, Throw expr)
    {
        PhpType thrown = c.Check(expr.Exception);
        bool known = thrown.Atoms.All(atom => atom is not InstanceAtom instance || c.Symbols.Class(instance.Class) is { Lineage.Missing: null });
        if (known && !thrown.HasMixed && !c.Types.Fits(thrown, Throwable))
            c.Report(IssueKind.InvalidThrow, expr, $"Only a Throwable can be thrown, not {thrown}", thrown);
        else
            MayThrow(c, thrown, expr);
        c.Flow.IsDead = true;
        return PhpType.Never;
    }

    public static void MayThrow(Checker c, PhpType exceptions, Span where)
    {
        if (!exceptions.IsNever && (c.Settings.CheckForThrowsDocblock || c.Settings.CheckForThrowsInGlobalScope))
            c.Body.Outcomes.Throws.Add((exceptions.Only(Kinds.Instance).WithMarks(c.Body.InLoop ? TypeMarks.Deduced : 0), where));
    }

    public static void CheckTry(Checker c, TryStatement statement)
    {
        Outcomes outcomes = c.Body.Outcomes;
        FlowState before = c.Flow.Fork();
        var writes = new List<(Place, Binding)>();
        int earlierThrows = outcomes.Throws.Count;
        c.Body.TryWrites.Add(writes);
        Statements.CheckBlock(c, statement.Body);
        FlowState after = c.Flow,
            interrupted = Interrupted(c, before, writes);

        // What a call in the body has made unknown of a property is unknown in the handlers too.
        foreach (Place place in c.Body.Places.All)
            if (place.Kind == PlaceKind.Property && after[place] is null && interrupted[place] is not null)
                interrupted.Replace(place, null);

        int bodyThrows = outcomes.Throws.Count;
        foreach (CatchClause clause in statement.Catches)
        {
            c.Flow = interrupted.Fork();
            PhpType caught = PhpType.Union(clause.Types.Select(name => CaughtType(c, name, statement)));
            for (int i = earlierThrows; i < bodyThrows; i++)
                outcomes.Throws[i] = outcomes.Throws[i] with { Exception = c.Narrower.Subtract(outcomes.Throws[i].Exception, caught) };
            if (clause.Variable is { } variable)
                Variables.Bind(c, c.Body.Places.Variable(variable.Name), c.Model.Record(variable, caught));
            Statements.CheckBlock(c, clause.Body);
            after = c.Join(after, c.Flow);
        }
        c.Body.TryWrites.Remove(writes);
        c.Flow = after;
        if (statement.Finally is { } block)
            CheckFinally(c, block, c.Join(Interrupted(c, before, writes), after.Fork()));
    }

    /// <summary>Findings come from every way into the block; what follows it sees only the way that completed normally.</summary>
    private static void CheckFinally(Checker c, Statement[] block, FlowState anyWayIn)
    {
        (int mark, bool isTrial, c.Body.IsTrial) = (c.Issues.Mark, c.Body.IsTrial, true);
        Statements.CheckBlock(c, block);
        if (isTrial)
            return;
        (FlowState normal, c.Flow, c.Body.IsTrial) = (c.Flow, anyWayIn, false);
        c.Issues.Rewind(mark);
        Statements.CheckBlock(c, block);
        c.Flow = normal;
    }

    /// <summary>The state if an exception is thrown at any point among the writes.</summary>
    private static FlowState Interrupted(Checker c, FlowState before, List<(Place, Binding)> writes)
    {
        FlowState state = before.Fork();
        foreach ((Place place, Binding written) in writes)
        {
            state.Replace(
                place,
                state[place] is { } old ? Binding.Join(old, new Binding(written.Type.AsDeduced(), written.State), c.Types)
                    : place.Kind == PlaceKind.Variable ? written.With(BindingState.MaybeSkipped)
                    : null
            );
        }
        return state;
    }

    private static PhpType CaughtType(Checker c, NameRef name, TryStatement statement)
    {
        if (ClassNames.ResolveCaught(c, name) is not { } symbol)
            return ((PhpType)new InstanceAtom(name.Resolved).And(Throwable.Single!)).AsDeduced();
        var instance = new InstanceAtom(symbol.Name);
        if (symbol.IsA(Known.Throwable.Folded))
            return instance;
        if (symbol.Form != ClassKind.Interface)
            c.Report(IssueKind.InvalidCatch, statement, $"{symbol} is not a Throwable, so it cannot be caught", symbol);
        return instance.And(Throwable.Single!);
    }

    /// <summary>At the end of a body: what it lets out must be declared with <c>@throws</c>, and top-level code must let out nothing.</summary>
    public static void ReportUncaught(Checker c)
    {
        bool global = c.Body.Function is null;
        if (!(global ? c.Settings.CheckForThrowsInGlobalScope : c.Settings.CheckForThrowsDocblock))
            return;
        List<Node>? branches = null;
        foreach ((PhpType exceptions, Span where) in c.Body.Outcomes.Throws.DistinctBy(each => (each.Exception, each.Where.Start)))
        {
            foreach (InstanceAtom exception in exceptions.Atoms.OfType<InstanceAtom>().Where(each => !IsIgnored(c, each, global)))
            {
                if (global)
                    c.Report(IssueKind.UncaughtThrowInGlobalScope, where, $"Nothing catches {exception}");
                else if (!c.Types.IsSubtype(exception, c.Body.Function!.Signature.Throws))
                    c.Report(
                        IssueKind.MissingThrowsDocblock,
                        where,
                        $"{exception} is neither caught nor declared with @throws",
                        finer: exceptions.IsDeduced
                            || (branches ??= BranchesIn(c.Body.Function.Syntax!)).Exists(each => each.Span.Contains(where.Start))
                    );
            }
        }
    }

    /// <summary>The code in which Psalm loses sight of what is thrown: expressions that branch, and <c>finally</c>.</summary>
    private static List<Node> BranchesIn(FunctionSyntax function) =>
        [
            .. function
                .Body!.Find<Node>()
                .SelectMany<Node, Node>(node =>
                    node switch
                    {
                        Ternary ternary => ternary.Then is { } then ? [then, ternary.Else] : [ternary.Else],
                        MatchArm or MethodCall { Nullsafe: true } or CompoundAssignment { Operator: BinaryOperator.Coalesce } => [node],
                        Binary { Operator: BinaryOperator.Coalesce or BinaryOperator.And or BinaryOperator.Or } => [node],
                        SwitchStatement choice => choice
                            .Cases.SelectMany(each => each.Body)
                            .Where(each => each is ExpressionStatement { Expression: Throw }),
                        TryStatement { Finally: { } block } => block,
                        _ => [],
                    }
                ),
        ];

    private static bool IsIgnored(Checker c, InstanceAtom exception, bool global) =>
        c.Settings.IgnoreExceptions.Any(ignored =>
            (global || !ignored.OnlyGlobalScope)
            && Name.Of(ignored.Name.TrimStart('\\')).Folded is var name
            && (exception.Is(name) || (ignored.WithDescendants && c.Symbols.Class(exception.Class)?.IsA(name) == true))
        );
}
