using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>Which keys an index or a name can be.</summary>
internal sealed class KeyFlows(BodyFlows body)
{
    private const int MostKeys = 16;

    public FlowNode? Read(FlowNode? container, Expr? index) => container is null ? null : Of(index).Select(key => container.At(key)).Union();

    public FlowNode? Wrap(FlowNode? value, Expr? index) => value is null ? null : Of(index).Select(key => value.Under(key)).Union();

    /// <summary>One key for a foreach's values: its own variable if they may be written back under it.</summary>
    public Key OfEntries(ForeachStatement loop) => loop.Key is Variable key && Carried(key) is { } local ? local : PathKeys.AnyElement;

    public Key Property(PropertyFetch fetch) =>
        fetch.Name is Identifier name ? PathKeys.Property(name.Name) : PathKeys.AsSortOf(Passed((Expr)fetch.Name), PathKeys.AnyProperty);

    /// <summary>What a callee may rely on in an argument; the default if nothing.</summary>
    public Key Passed(Expr argument)
    {
        if (body.Writes.UnchangedParameter(argument) is < Premises.Receiver and int own)
            return PathKeys.Parameter(own);
        PhpType? type = body.TypeOf(argument);
        if (Constant(type) is var constant && constant != default)
            return constant;
        // A constant whose value is not known is taken to be the same as no other key.
        if (argument is ConstantFetch named && type?.IsOnly(Kinds.AnyBool | Kinds.Null) == false)
            return PathKeys.Element(TextFlows.Hole + named.Name.Global.Text);
        return type?.Kinds == Kinds.String && body.Texts.ShapeOf(argument) is [not TextFlows.Hole, ..] shape
            ? PathKeys.StartingWith(shape.Split(TextFlows.Hole)[0])
            : default;
    }

    /// <summary>The default unless the type has one value.</summary>
    public static Key Constant(PhpType? type) =>
        type?.Kinds switch
        {
            Kinds.True => PathKeys.Truth(true),
            Kinds.False or Kinds.Null => PathKeys.Truth(false),
            Kinds.String or Kinds.Int when PathKeys.Element(type) is var key && PathKeys.IsExact(key) => key,
            _ => default,
        };

    private Key? Carried(Variable index) => body.Locals.NumberOfKey(index.Name) is >= 0 and int number ? PathKeys.Local(number + 1) : null;

    private Key[] Of(Expr? index)
    {
        if (index is null)
            return [PathKeys.AnyIndex];
        PhpType? type = body.TypeOf(index);
        if (PathKeys.Element(type) is var exact && PathKeys.IsExact(exact))
            return [exact];
        Key known = Passed(index);
        if (known != default)
            return [PathKeys.AsSortOf(known, PathKeys.AnyElement)];
        if (
            type?.Atoms.Count is > 1 and <= MostKeys
            && type.Atoms.Select(atom => PathKeys.Element(atom)).ToArray() is var each
            && each.All(PathKeys.IsExact)
        )
            return each;
        return [index is Variable variable && Carried(variable) is { } local ? local : exact];
    }
}
