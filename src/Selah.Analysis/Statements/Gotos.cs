using Selah.Syntax;

namespace Selah.Analysis;

/// <summary>
/// A label is the head of a loop whose back edges are its <c>goto</c>s. The block that holds it is checked again until no label has
/// anything new to learn, and the states widen as a loop's do.
/// </summary>
internal sealed class Gotos
{
    private readonly Dictionary<Name, (FlowState State, Dictionary<int, int> Growth)> _arriving = [];
    private readonly HashSet<Name> _passed = [];
    private bool _hasGrown;

    public void Jump(Checker c, Name label)
    {
        bool grew = _arriving.TryGetValue(label, out var known)
            ? known.State.Absorb(c.Flow, c.Types, known.Growth)
            : _arriving.TryAdd(label, (c.Flow.Fork(), []));
        _hasGrown |= grew && _passed.Contains(label);
        c.Flow.IsDead = true;
    }

    public void Land(Checker c, Name label)
    {
        _passed.Add(label);
        if (_arriving.TryGetValue(label, out var known))
            c.Flow = c.Join(known.State.Fork(), c.Flow);
        // The jump may come from code that has not been checked yet.
        c.Flow.IsDead = false;
    }

    public void Repeat(Checker c, Action checkBlock)
    {
        (FlowState entry, int mark, bool outer) = (c.Flow, c.Issues.Mark, _hasGrown);
        do
        {
            c.Issues.Rewind(mark);
            (c.Flow, _hasGrown) = (entry.Fork(), false);
            checkBlock();
            outer |= _hasGrown;
        } while (_hasGrown);
        _hasGrown = outer;
    }
}
