using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;
using Reaching = Selah.Analysis.SlotSets<Selah.Analysis.UnusedVariables.Write>;

namespace Selah.Analysis;

/// <summary>
/// Finds values that are stored and never needed. A value that only feeds another assignment is needed only if that one
/// is, so a counter that is never read is found however often it is increased.
/// </summary>
internal sealed class UnusedVariables(Checker c, SemanticModel model) : FlowWalker<Reaching>(model)
{
    internal sealed class Write(Variable variable, IssueKind? issue)
    {
        private List<Write>? _sources;

        public Variable Variable { get; } = variable;
        public IssueKind? Issue { get; } = issue;
        public bool IsOfElement { get; set; }
        public bool IsNeeded { get; private set; }

        public void Need()
        {
            Recursion.Guard();
            if (IsNeeded)
                return;
            IsNeeded = true;
            NeedSources();
        }

        public void NeedSources()
        {
            if (_sources is not null)
                foreach (Write source in _sources)
                    source.Need();
        }

        public void Feed(Write target)
        {
            if (target.IsNeeded)
                Need();
            else if (!IsNeeded && target._sources?[^1] != this)
                (target._sources ??= []).Add(this);
        }
    }

    // By the number of the variable's expression.
    private readonly Dictionary<int, Write> _writes = [];

    // The variables in the order of their slots. An arrow function shares those of the body around it.
    private NameMap<int> _slots = [];

    // Variables that something outside the body can see, so that any write to them matters.
    private readonly NameMap<bool> _shared = [];
    private HashSet<Closure>? _closures;
    private readonly SemanticModel _model = model;
    private readonly Complexity? _complexity = c.Settings.LimitMethodComplexity ? new() : null;

    // What the expression being visited flows into; null where it is really used.
    private readonly Write _nowhere = new(new Variable(Known.This), null);
    private Write? _feeds;
    private bool _needsAll;
    private ParameterSyntax[] _parameters = [];

    // The value of an assignment that is a whole condition: testing it is no use of the variable.
    private Expr? _testedValue;

    public static void Check(Checker c, CheckedBody body) =>
        new UnusedVariables(c, body.Model).Run(body.Function?.Syntax, body.Statements, [], body.Function);

    protected override Reaching Copy(Reaching state) => state.Copy();

    protected override bool Absorb(Reaching target, Reaching other) => target.Absorb(other);

    protected override (Reaching? True, Reaching? False) Test(Expr condition)
    {
        (Write? outer, _feeds) = (_feeds, null);
        _testedValue = (condition as Assignment)?.Value;
        (Reaching?, Reaching?) outcome = base.Test(condition);
        _feeds = outer;
        return outcome;
    }

    protected override void BindEntry(ForeachStatement loop)
    {
        if (loop.Key is not null)
            Assign(loop.Key, null);
        if (loop is { ByReference: true, Value: Variable reference })
            _shared[reference.Name] = true;
        if (loop.Value is Variable value)
            Define(value, IssueKind.UnusedForeachValue);
        else
            Assign(loop.Value, null);
    }

    protected override void Step(Node node)
    {
        switch (node)
        {
            case Variable variable:
                Read(variable.Name);
                Measure(variable);
                break;
            case Assignment { ByReference: true } reference:
                Refer(reference);
                break;
            case Assignment assignment:
                Assign(assignment.Target, assignment.Value);
                break;
            case CompoundAssignment compound:
                Assign(compound.Target, compound.Value, keepsOld: true);
                break;
            case IncDec step:
                Assign(step.Target, null, keepsOld: true);
                break;
            case Ternary ternary:
                Choose(ternary);
                break;
            case Binary { Operator: BinaryOperator.Coalesce } coalesce:
                Into(null, coalesce.Left);
                MaybeVisit(coalesce.Right);
                break;
            case MatchArm arm:
                MaybeEnter(arm);
                break;
            case ArrayItem { ByReference: true } item:
                Share(item.Value);
                Into(null, item.Value);
                break;
            case Binary { Operator: not BinaryOperator.Pipe } or Unary or Cast or Interpolation or ArrayLiteral or ArrayItem or ArrayFetch:
                VisitChildren(node);
                break;
            case ExpressionStatement { Expression: Assignment or CompoundAssignment or IncDec } statement:
                Into(_nowhere, statement.Expression);
                break;
            case ForeachStatement loop:
                if (loop.ByReference)
                    Share(loop.Subject);
                Into(null, loop.Subject);
                break;
            case CatchClause clause:
                if (clause.Variable is not null)
                    Define(clause.Variable, null);
                break;
            case GlobalStatement global:
                foreach (Variable each in global.Variables.OfType<Variable>())
                {
                    _shared[each.Name] = true;
                    Define(each, IssueKind.UnusedVariable);
                }
                break;
            case StaticVariable each:
                _shared[each.Variable.Name] = true;
                Define(each.Variable, IssueKind.UnusedVariable);
                break;
            case Closure closure:
                VisitClosure(closure);
                break;
            default:
                UseParts(node);
                break;
        }
    }

    private void Choose(Ternary ternary) => Either(ternary.Condition, () => Into(_feeds, ternary.Then), () => Visit(ternary.Else));

    private void MaybeVisit(Expr expr) => Maybe(() => Visit(expr));

    private void MaybeEnter(MatchArm arm) => Maybe(() => VisitChildren(arm));

    private void UseParts(Node node)
    {
        string? builtin = node is FunctionCall call ? FunctionCalls.BuiltinName(call) : null;
        if (node is DynamicVariable or Include or GotoStatement || builtin is "get_defined_vars" or "extract")
        {
            _needsAll |= node is GotoStatement;
            foreach (int slot in _slots.Values)
                foreach (Write write in State![slot])
                    write.Need();
        }
        (Write? outer, _feeds) = (_feeds, null);
        if (builtin is "func_get_args" or "func_get_arg")
        {
            foreach (ParameterSyntax parameter in _parameters)
                Read(parameter.Variable.Name);
        }

        if (builtin == "compact" && node is FunctionCall compact)
        {
            foreach (Argument argument in compact.Arguments)
                if (_model.TypeOf(argument.Value)?.StringValue is { } name)
                    Read(Name.Of(name));
        }
        VisitChildren(node);
        _feeds = outer;
    }

    private void Run(FunctionSyntax? syntax, Statement[] statements, ClosureUse[] uses, FunctionSymbol? function, UnusedVariables? arrowParent = null)
    {
        (State, _slots) = (arrowParent?.Fork() ?? new Reaching(), arrowParent?._slots ?? _slots);
        foreach (ClosureUse use in uses)
            if (use.ByReference)
                _shared[use.Variable.Name] = true;
        foreach (ParameterSyntax parameter in _parameters = syntax?.Parameters ?? [])
        {
            if (parameter.ByReference)
                _shared[parameter.Variable.Name] = true;
            Define(parameter.Variable, null);
        }
        foreach (Name global in syntax is null ? GlobalsOf(c.File.Tree) : [])
            _shared[global] = true;
        VisitAll(statements);
        if (function is not null)
            _complexity?.Check(c, function);
        if (_needsAll)
            return;
        foreach (Write write in _writes.Values)
        {
            if (write is { IsNeeded: false, Issue: { } issue } && !IsIgnored(write.Variable.Name))
            {
                Name name = write.Variable.Name;
                c.Report(
                    issue,
                    write.Variable,
                    $"The value given to ${name} is never used",
                    $"${name}",
                    finer: write.IsOfElement || IsResetInLoop(write, statements)
                );
            }
        }
        if (syntax is not null)
            UnusedParameters.Check(
                c,
                syntax,
                function,
                Array.ConvertAll(syntax.Parameters, each =>
                    _writes[each.Variable.Id].IsNeeded || each.Modifiers != Modifiers.None || IsIgnored(each.Variable.Name)
                )
            );
    }

    /// <summary>The top-level variables that the file's functions import.</summary>
    private static IEnumerable<Name> GlobalsOf(SyntaxTree tree) =>
        tree
            .Functions.SelectMany(function => function.Body ?? [])
            .OfType<GlobalStatement>()
            .SelectMany(statement => statement.Variables)
            .OfType<Variable>()
            .Select(variable => variable.Name);

    private static bool IsIgnored(Name variable) =>
        variable.Text.StartsWith('_') || variable.Text.StartsWith("unused", StringComparison.Ordinal) && variable.Text != "unused";

    private void VisitClosure(Closure closure)
    {
        (Write? outer, _feeds) = (_feeds, null);
        foreach (ClosureUse use in closure.Uses)
        {
            if (use.ByReference)
                _shared[use.Variable.Name] = true;
            Read(use.Variable.Name);
        }
        _feeds = outer;

        // An arrow function reads the variables around it, so in a loop it is walked on every round; its findings repeat harmlessly.
        if ((_closures ??= []).Add(closure) || closure.IsArrow)
            new UnusedVariables(c, _model).Run(closure.Function, closure.Function.Body ?? [], closure.Uses, null, closure.IsArrow ? this : null);
    }

    private void Into(Write? target, Expr? value)
    {
        (Write? outer, _feeds) = (_feeds, target);
        if (value is not null)
            Visit(value);
        _feeds = outer;
    }

    private Write[] Reached(Name name) => State is not null && _slots.TryGetValue(name, out int slot) ? State[slot] : [];

    private void Read(Name name)
    {
        foreach (Write write in Reached(name))
        {
            if (_feeds is null)
                write.Need();
            else
                write.Feed(_feeds);
        }
    }

    /// <summary>A constant that a loop gives to a variable which is in use otherwise, to declare it or to free what it held.</summary>
    private bool IsResetInLoop(Write write, Statement[] statements) =>
        _writes.Values.Any(other => other.IsNeeded && other.Variable.Name == write.Variable.Name)
        && statements.Find<Statement>(node => node.Span.Contains(write.Variable.Start)).FindAll(each => each.Span.Contains(write.Variable.Start))
            is [.., ExpressionStatement { Expression: Assignment { Value: ConstantFetch or StringLiteral or IntLiteral } }] around
        && around.Exists(each => each is WhileStatement or DoWhileStatement or ForStatement or ForeachStatement);

    private void Measure(Variable read)
    {
        if (_complexity is not null)
            foreach (Write write in Reached(read.Name))
                _complexity.Link(write.Variable, read);
    }

    private void Refer(Assignment reference)
    {
        Share(reference.Value);
        Into(null, reference.Value);
        if (reference.Target is Variable alias)
            Define(alias, IssueKind.UnusedVariable);
        else
            Assign(reference.Target, null);
        Share(reference.Target);
    }

    private void Share(Expr expr)
    {
        while (expr is ArrayFetch fetch)
            expr = fetch.Array;
        if (expr is Variable variable)
            _shared[variable.Name] = true;
    }

    private Write WriteAt(Variable variable, IssueKind? issue) =>
        _writes.TryGetValue(variable.Id, out Write? known) ? known : _writes[variable.Id] = new Write(variable, issue);

    private void Define(Variable variable, IssueKind? issue)
    {
        if (State is null)
            return;
        _slots.TryAdd(variable.Name, _slots.Count);
        State[_slots[variable.Name]] = [WriteAt(variable, issue)];
        MayThrowHere();
    }

    private void Assign(Expr target, Expr? value, bool keepsOld = false)
    {
        Recursion.Guard();
        Expr root = target;
        bool inObject = false;
        for (; root is ArrayFetch fetch; root = fetch.Array)
            inObject |= _model.TypeOf(fetch.Array)?.Erased().Has(Kinds.AnyObject | Kinds.Mixed) ?? true;
        if (root is ArrayLiteral list)
        {
            Into(null, value);
            foreach (ArrayItem item in list.Items.OfType<ArrayItem>())
            {
                Into(null, item.Key);
                Assign(item.Value, null);
            }
        }
        else if (root is not Variable variable || inObject || Globals.Superglobal(c, variable.Name) is not null)
        {
            Into(null, value);
            Into(null, target);
        }
        else
        {
            Write write = WriteAt(variable, IssueKind.UnusedVariable);
            write.IsOfElement = root != target;
            Into(write, value);
            if (keepsOld || root != target || _shared.ContainsKey(variable.Name))
                Into(write, target);
            if (_shared.ContainsKey(variable.Name))
                write.Need();

            // Used as a value, `$i++` gives the old one and `$a = f()` the new.
            if (_feeds != _nowhere && value is null && keepsOld)
                Read(variable.Name);
            Define(variable, IssueKind.UnusedVariable);
            if (value is not null ? keepsOld || _feeds is not null || value != _testedValue : keepsOld && _feeds != _nowhere)
                Read(variable.Name);
            else if (value is not null)
                write.NeedSources();
        }
    }
}
