namespace Selah.Syntax;

public static class Descent
{
    /// <summary>The nodes and all below them, each before its children.</summary>
    /// <param name="entersDeclarations">Whether to go into named functions and classes. Closures are always entered.</param>
    public static List<Node> Descendants(this Node[] roots, bool entersDeclarations)
    {
        var collector = new Collector(entersDeclarations);
        collector.VisitAll(roots);
        return collector.Nodes;
    }

    private sealed class Collector(bool entersDeclarations) : SyntaxWalker
    {
        public List<Node> Nodes { get; } = [];

        public override void Visit(Node node)
        {
            if (!entersDeclarations && node is ClassDeclaration or FunctionSyntax { Name: not null }) return;
            Nodes.Add(node);
            VisitChildren(node);
        }
    }
}
