using Selah.Syntax;

namespace Selah.Fixer;

internal enum TouchKind
{
    Read,

    /// <summary>By an assignment, a compound one, <c>++</c> or <c>--</c>.</summary>
    Assign,

    /// <summary>By destructuring, a loop, a <c>catch</c> or <c>unset</c>.</summary>
    Overwrite,

    /// <summary>As an argument, which the callee may take by reference.</summary>
    Pass,

    /// <summary>It becomes a reference, so any later code may change it.</summary>
    Bind,
}

/// <summary>What an expression does to the variable or property that stands in it.</summary>
/// <param name="By">The assignment, call or statement.</param>
/// <param name="IsElement">It is done to an element, and the array itself stays.</param>
internal sealed record Touch(TouchKind Kind, Node By, bool IsElement, Argument? Argument = null)
{
    /// <param name="path">The nodes from a statement down to the variable or property.</param>
    public static Touch Of(List<Node> path)
    {
        var at = path.Count - 1;
        while (at > 0 && path[at - 1] is ArrayFetch element && element.Array == path[at])
            at--;
        var (place, parent, isElement) = (path[at], path[Math.Max(at - 1, 0)], at < path.Count - 1);
        return parent switch
        {
            Argument argument when path[at - 2] is CallExpr call => new(TouchKind.Pass, call, isElement, argument),
            ForeachStatement { ByReference: true } loop when loop.Key != place => new(TouchKind.Bind, loop, isElement || loop.Subject == place),
            _ => new(KindOf(place, parent, path, at), parent, isElement),
        };
    }

    private static TouchKind KindOf(Node place, Node parent, List<Node> path, int at) =>
        parent switch
        {
            Assignment { ByReference: true } or ArrayItem { ByReference: true } or ClosureUse { ByReference: true } => TouchKind.Bind,
            GlobalStatement or StaticVariable => TouchKind.Bind,
            ReturnStatement or Yield when path.FindLast(node => node is FunctionSyntax) is FunctionSyntax { ReturnsReference: true } =>
                TouchKind.Bind,
            Assignment assignment when assignment.Target == place => TouchKind.Assign,
            CompoundAssignment assignment when assignment.Target == place => TouchKind.Assign,
            IncDec => TouchKind.Assign,
            UnsetStatement or CatchClause => TouchKind.Overwrite,
            _ => IsUnpackedInto(path, at) ? TouchKind.Overwrite : TouchKind.Read,
        };

    private static bool IsUnpackedInto(List<Node> path, int at)
    {
        while (at > 1 && path[at - 1] is ArrayItem item && item.Value == path[at])
            at -= 2;
        return at > 0 && (path[at - 1] is ForeachStatement loop ? loop.Subject != path[at] : (path[at - 1] as Assignment)?.Target == path[at]);
    }
}
