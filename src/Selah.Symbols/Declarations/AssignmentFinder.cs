using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>Finds the targets that a body assigns to, without entering the functions and classes inside it.</summary>
internal sealed class AssignmentFinder : SyntaxWalker
{
    private readonly List<Expr> _targets = [];

    public static List<Expr> In(Statement[] body)
    {
        var finder = new AssignmentFinder();
        finder.VisitAll(body);
        return finder._targets;
    }

    public override void Visit(Node node)
    {
        if (node.Kind is NodeKind.Function or NodeKind.ClassDeclaration)
            return;
        Expr? target = (node as Assignment)?.Target ?? (node as CompoundAssignment)?.Target ?? (node as IncDec)?.Target;
        while (target is ArrayFetch element)
            target = element.Array;
        if (target is not null)
            _targets.Add(target);
        VisitChildren(node);
    }
}
