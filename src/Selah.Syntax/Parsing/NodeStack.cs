namespace Selah.Syntax;

/// <summary>One buffer for all the lists being parsed, so that a list costs only its final array.</summary>
internal sealed class NodeStack
{
    private readonly List<Node?> nodes = new(64);

    public int Mark => nodes.Count;

    public void Push(Node? node) => nodes.Add(node);

    public T[] PopFrom<T>(int mark)
        where T : Node?
    {
        var count = nodes.Count - mark;
        if (count == 0)
            return [];
        var list = new T[count];
        for (var i = 0; i < count; i++)
            list[i] = (T)nodes[mark + i]!;
        nodes.RemoveRange(mark, count);
        return list;
    }
}
