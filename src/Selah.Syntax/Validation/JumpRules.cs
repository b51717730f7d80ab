namespace Selah.Syntax;

/// <summary>Where <c>goto</c>, <c>break</c> and <c>continue</c> may lead, within one body.</summary>
internal sealed class JumpRules(Validator v)
{
    /// <summary>The loops and switches around the current statement; a <c>try</c> stands for its <c>finally</c> block.</summary>
    private readonly List<Node> around = [];
    private Dictionary<Name, Node[]>? labels;
    private List<(GotoStatement Jump, Node[] Around)>? gotos;

    public void Enter(Node construct) => around.Add(construct);

    public void Leave() => around.RemoveAt(around.Count - 1);

    public void Note(Node node)
    {
        switch (node)
        {
            case LabelStatement label:
                v.RefuseIf(!(labels ??= []).TryAdd(label.Label.Name, [.. around]), label, $"There is already a label {label.Label.Name}");
                break;
            case GotoStatement jump:
                (gotos ??= []).Add((jump, [.. around]));
                break;
            case BreakStatement or ContinueStatement:
                int levels = (node as BreakStatement)?.Levels ?? ((ContinueStatement)node).Levels;
                v.RefuseIf(levels < 1, node, "The number of loops to leave must be positive");
                v.RefuseIf(around.TakeLast(levels).Any(each => each is TryStatement), node, "No jump may leave a finally block");
                break;
        }
    }

    public void Conclude()
    {
        foreach ((GotoStatement jump, Node[] from) in gotos ?? [])
        {
            if (labels?.GetValueOrDefault(jump.Label.Name) is not { } to)
                v.Refuse(jump, $"There is no label {jump.Label.Name}");
            else if (to.Except(from).Any())
                v.Refuse(jump, "goto cannot enter a loop, a switch or a finally block");
            else
                v.RefuseIf(from.Except(to).Any(each => each is TryStatement), jump, "No jump may leave a finally block");
        }
    }
}
