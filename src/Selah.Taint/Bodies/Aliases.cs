using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>
/// Objects are followed as values, so a change through one variable is repeated on the other names that the object got in this body.
/// </summary>
internal sealed class Aliases(BodyFlows body)
{
    /// <param name="IsElement">The object is one of the elements of the other expression.</param>
    private sealed record Alias(Name Variable, Expr Other, bool IsElement);

    private readonly List<Alias> _aliases = [];

    // The variables that the outermost change has reached.
    private readonly List<Name> _changed = [];

    public void Note(Expr target, Expr value)
    {
        if (body.TypeOf(value)?.Has(Kinds.Instance | Kinds.Object) != true)
            return;
        if (target is Variable first && RootOf(value) is { } source && source != first.Name)
            Add(new Alias(first.Name, value, false));
        if (value is Variable second && RootOf(target) is { } holder && holder != second.Name)
            Add(new Alias(second.Name, target, false));
    }

    public void NoteElement(Variable item, Expr container)
    {
        if (RootOf(container) is { } root && root != item.Name)
            Add(new Alias(item.Name, container, true));
    }

    private void Add(Alias alias)
    {
        if (!_aliases.Contains(alias))
            _aliases.Add(alias);
    }

    public void Forget(Name variable)
    {
        for (int i = _aliases.Count - 1; i >= 0; i--)
            if (_aliases[i].Variable == variable || RootOf(_aliases[i].Other) == variable)
                _aliases.RemoveAt(i);
    }

    public void Repeat(Node at, Name variable, FlowNode added)
    {
        if (_aliases.Count == 0)
            return;
        _changed.Add(variable);
        bool isOutermost = _changed.Count == 1;
        for (int i = 0; i < _aliases.Count; i++)
        {
            (Name name, Expr other, bool isElement) = _aliases[i];
            if (name != variable || _changed.Contains(RootOf(other)!))
                continue;
            // The other expression is written somewhere else, and must not share the nodes that it has there.
            (Key outer, body.Graph.Copy) = (body.Graph.Copy, body.Graph.Copy.And(at.Start));
            body.Writes.Add(other, isElement ? added.AsElement() : added);
            body.Graph.Copy = outer;
        }
        if (isOutermost)
            _changed.Clear();
    }

    private static Name? RootOf(Expr expr)
    {
        Recursion.Guard();
        return expr switch
        {
            Variable variable => variable.Name,
            // Any other index would be evaluated again with each change.
            ArrayFetch { Index: null or Variable or StringLiteral or IntLiteral } fetch => RootOf(fetch.Array),
            PropertyFetch fetch => RootOf(fetch.Object),
            MethodCall { Arguments: [] } getter => RootOf(getter.Object),
            _ => null,
        };
    }
}
