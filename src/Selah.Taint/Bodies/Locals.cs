using Selah.Syntax;

namespace Selah.Taint;

/// <summary>What the text of a body shows about its variables. Each answer is worked out when it is first asked for.</summary>
public sealed class Locals(Statement[] body) : SyntaxWalker
{
    private readonly NameMap<Expr?> _values = [];
    private readonly NameMap<Variable?> _firstUses = [];
    private readonly List<Name> _writtenKeys = [];
    private readonly NameMap<bool> _tested = [];
    private readonly NameMap<Expr> _ofLoops = [];
    private ILookup<Name, (Name, Expr)>? _uses;
    private bool _isRead;

    /// <summary>The first use of each variable that is read before anything sets it.</summary>
    internal IEnumerable<Variable> Free => Read()._firstUses.Values.OfType<Variable>();

    /// <summary>The value of a variable that is written exactly once; for any other expression, itself.</summary>
    public Expr Definition(Expr expr) => (expr is Variable variable ? Read()._values.GetValueOrDefault(variable.Name) : null) ?? expr;

    /// <summary>The variables that are written exactly once, with a text or the result of a call in which this one has a part.</summary>
    internal IEnumerable<(Name Variable, Expr Value)> Using(Name variable) =>
        (
            _uses ??= (
                from each in Read()._values
                where each.Value is Binary { Operator: BinaryOperator.Concat } or Interpolation or FunctionCall { Arguments: [_] }
                from used in new[] { each.Value! }.Find<Variable>()
                select (used.Name, Use: (each.Key, each.Value!))
            ).ToLookup(each => each.Name, each => each.Use)
        )[variable];

    /// <summary>Numbers from 0 the variables that are the index of a write, or are passed like one; negative for the others.</summary>
    internal int NumberOfKey(Name variable) => Read()._writtenKeys.IndexOf(variable);

    /// <summary>Whether some condition is about the truth or the emptiness of the variable.</summary>
    internal bool IsTested(Name variable) => Read()._tested.ContainsKey(variable);

    /// <summary>The subject of the <c>foreach</c> whose key or value it is, or itself if it is counted up or down; otherwise null.</summary>
    internal Expr? LoopOver(Name variable) => Read()._ofLoops.GetValueOrDefault(variable);

    public override void Visit(Node node)
    {
        Recursion.Guard();
        if (
            (
                (node as IfStatement)?.Condition
                ?? (node as ElseIfClause)?.Condition
                ?? (node as Ternary)?.Condition
                ?? (node as ReturnStatement)?.Value
            ) is
            { } test
        )
            NoteTested(test);
        switch (node)
        {
            case ClassDeclaration or FunctionSyntax { Name: not null }:
                return;
            case Variable variable:
                _firstUses.TryAdd(variable.Name, variable);
                return;
            case Assignment assignment:
                Visit(assignment.Value);
                Write(assignment.Target, assignment.Value);
                return;
            case CompoundAssignment compound:
                VisitChildren(node);
                Write(compound.Target, null);
                return;
            case ForeachStatement loop:
                Visit(loop.Subject);
                foreach (Variable each in new[] { loop.Key, loop.Value }.OfType<Variable>())
                    _ofLoops[each.Name] = loop.Subject;
                Write(loop.Key, null);
                Write(loop.Value, null);
                VisitAll(loop.Body);
                return;
            case MethodCall { Arguments: [{ Value: Variable key }, _, ..] } when _ofLoops.ContainsKey(key.Name) && !_writtenKeys.Contains(key.Name):
                _writtenKeys.Add(key.Name);
                break;
            case IncDec { Target: Variable counter }:
                _ofLoops[counter.Name] = counter;
                break;
            case ParameterSyntax or CatchClause or StaticVariable:
                Write((node as ParameterSyntax)?.Variable ?? (node as CatchClause)?.Variable ?? (node as StaticVariable)?.Variable, null);
                break;
        }
        VisitChildren(node);
    }

    /// <summary>A parameter is written by the call.</summary>
    internal void Declare(Name parameter) => (_values[parameter], _firstUses[parameter]) = (null, null);

    private Locals Read()
    {
        if (!_isRead)
            VisitAll(body);
        _isRead = true;
        return this;
    }

    private void NoteTested(Expr? condition)
    {
        Recursion.Guard();
        if (condition is Variable variable)
            _tested[variable.Name] = true;
        else if (condition is Binary { Operator: BinaryOperator.And or BinaryOperator.Or } both)
            Array.ForEach([both.Left, both.Right], NoteTested);
        else if (condition is Binary { Operator: > BinaryOperator.Coalesce } test)
            NoteTested(
                test.Right is IntLiteral or ConstantFetch or StringLiteral { Value: "" } or ArrayLiteral ? test.Left
                : test.Left is IntLiteral or ConstantFetch or StringLiteral { Value: "" } or ArrayLiteral ? test.Right
                : null
            );
        else if (condition is not null)
            NoteTested((condition as Unary)?.Operand ?? (condition as Empty)?.Operand ?? Guards.Counted(condition));
    }

    private void Write(Expr? target, Expr? value)
    {
        Recursion.Guard();
        if (target is Variable variable)
        {
            _values[variable.Name] = _values.ContainsKey(variable.Name) ? null : value;
            _firstUses.TryAdd(variable.Name, null);
        }
        else if (target is ArrayLiteral list)
        {
            foreach (ArrayItem? item in list.Items)
                Write(item?.Value, null);
        }
        else if (target is ArrayFetch fetch)
        {
            if (fetch.Index is Variable key && !_writtenKeys.Contains(key.Name))
                _writtenKeys.Add(key.Name);
            Visit(fetch);
            Write(fetch.Array, null);
        }
        else if (target is not null)
        {
            Visit(target);
        }
    }
}
