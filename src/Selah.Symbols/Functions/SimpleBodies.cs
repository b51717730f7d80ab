using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>The two kinds of body that say something about a declaration without being analysed.</summary>
internal static class SimpleBodies
{
    public static Name? ReturnedProperty(FunctionSyntax? function) =>
        function is { Parameters: [], ReturnsReference: false, Body: [ReturnStatement { Value: { } value }] } ? OwnProperty(value) : null;

    /// <summary>For a body made only of <c>$this->a = $parameter;</c>, the parameter stored in each property.</summary>
    public static Dictionary<Name, Name>? StoredParameters(FunctionSyntax? function)
    {
        if (function?.Body is not { } body || (body.Length == 0 && !Array.Exists(function.Parameters, each => each.Modifiers != Modifiers.None))) return null;
        var stored = new Dictionary<Name, Name>();
        foreach (Statement statement in body)
        {
            if (statement is not ExpressionStatement { Expression: Assignment { Value: Variable source } assignment } || OwnProperty(assignment.Target) is not { } property) return null;
            stored[property] = source.Name;
        }
        return stored;
    }

    public static Name? OwnProperty(Expr expr) => expr is PropertyFetch { Object: Variable target, Name: Identifier name } && target.Name == Known.This ? name.Name : null;
}
