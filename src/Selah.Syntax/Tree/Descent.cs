namespace Selah.Syntax;

public static class Descent
{
    /// <summary>The nodes and all below them, each before its children.</summary>
    /// <param name="entersDeclarations">Whether to go into named functions and classes. Closures are always entered.</param>
    public static List<Node> Descendants(this Node[] roots, bool entersDeclarations) =>
        roots.Find<Node>(node => entersDeclarations || node is not (ClassDeclaration or FunctionSyntax { Name: not null }));

    /// <summary>Those of the nodes and all below them that are of one sort, without what <paramref name="enters"/> refuses.</summary>
    public static List<T> Find<T>(this Node[] roots, Predicate<Node>? enters = null)
        where T : Node
    {
        var collector = new Collector<T>(enters);
        collector.VisitAll(roots);
        return collector.Found;
    }

    private sealed class Collector<T>(Predicate<Node>? enters) : SyntaxWalker
        where T : Node
    {
        public List<T> Found { get; } = [];

        public override void Visit(Node node)
        {
            if (enters?.Invoke(node) == false)
                return;
            if (node is T wanted)
                Found.Add(wanted);
            VisitChildren(node);
        }
    }
}
