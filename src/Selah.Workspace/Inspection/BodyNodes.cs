using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Visits the nodes of one body, without the functions and methods declared in it, which are bodies of their own.</summary>
internal sealed class BodyNodes(Action<Node> visit) : SyntaxWalker
{
    public static void ForEach(CheckedBody body, Action<Node> visit) => new BodyNodes(visit).VisitAll(body.Statements);

    public override void Visit(Node node)
    {
        if (node is FunctionSyntax { Name: not null } function)
        {
            VisitAll([.. function.Parameters, .. function.ReturnType is { } type ? [type] : Array.Empty<Node>()]);
            return;
        }
        visit(node);
        VisitChildren(node);
    }
}
