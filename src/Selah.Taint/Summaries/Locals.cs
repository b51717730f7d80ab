using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Finds the value of a variable that a body writes exactly once.</summary>
public sealed class Locals(Statement[] body) : SyntaxWalker
{
    private Dictionary<Name, Expr?>? _values;

    /// <summary>The expression itself, if it is not such a variable.</summary>
    public Expr Definition(Expr expr)
    {
        if (expr is not Variable variable)
            return expr;
        if (_values is null)
        {
            _values = [];
            VisitAll(body);
        }
        return _values.GetValueOrDefault(variable.Name) ?? expr;
    }

    public override void Visit(Node node)
    {
        Expr? target = (node as Assignment)?.Target ?? (node as CompoundAssignment)?.Target ?? (node as ParameterSyntax)?.Variable;
        while (target is ArrayFetch fetch)
            target = fetch.Array;
        if (target is Variable variable)
            _values![variable.Name] =
                !_values.ContainsKey(variable.Name) && node is Assignment { Target: Variable } assignment ? assignment.Value : null;
        VisitChildren(node);
    }
}
