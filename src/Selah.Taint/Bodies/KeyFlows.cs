using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>Which keys an index or a name can be.</summary>
public sealed class KeyFlows(BodyFlows body)
{
    private const int MostKeys = 16;

    public FlowNode? Read(FlowNode? container, Expr? index)
    {
        FlowNode? all = null;
        foreach (Key key in container is null ? [] : Of(index))
            all = all.Or(container.At(key));
        return all;
    }

    public FlowNode? Wrap(FlowNode? value, Expr? index)
    {
        FlowNode? all = null;
        foreach (Key key in value is null ? [] : Of(index))
            all = all.Or(
                value.Under(
                    key == PathKeys.Step ? PathKeys.SomeElement
                    : key == PathKeys.AnyElement ? Written(key, index!)
                    : key
                )
            );
        return all;
    }

    internal FlowNode? Read(FlowNode? owner, PropertyFetch fetch) => owner is null ? null : Of(fetch).Select(key => owner.At(key)).Union();

    internal FlowNode? Wrap(FlowNode? value, PropertyFetch fetch) =>
        value is null ? null : Of(fetch).Select(key => value.Under(key == PathKeys.AnyProperty ? Written(key, (Expr)fetch.Name) : key)).Union();

    /// <summary>Like <see cref="Passed"/>; a variable that a loop runs through names each key, or the one that the value had.</summary>
    internal Key Given(Expr argument) =>
        Passed(argument) is var key && key == default && RunsThrough(argument)
            ? (argument is Variable variable ? Carried(variable) : null) ?? PathKeys.AnyElement
            : key;

    /// <summary>One key for a foreach's values: its own variable if they may be written back under it.</summary>
    internal Key OfEntries(ForeachStatement loop) => loop.Key is Variable key && Carried(key) is { } local ? local : PathKeys.AnyElement;

    internal Key Property(PropertyFetch fetch) =>
        fetch.Name is Identifier name ? PathKeys.Property(name.Name) : PathKeys.AsSortOf(Passed((Expr)fetch.Name), PathKeys.AnyProperty);

    /// <summary>What a callee may rely on in an argument; the default if nothing.</summary>
    internal Key Passed(Expr argument)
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
    internal static Key Constant(PhpType? type) =>
        type?.Kinds switch
        {
            Kinds.True => PathKeys.Truth(true),
            Kinds.False or Kinds.Null => PathKeys.Truth(false),
            Kinds.String or Kinds.Int when PathKeys.Element(type) is var key && PathKeys.IsExact(key) => key,
            _ => default,
        };

    /// <summary>It is taken off the front of a list, or runs through the parts of a text.</summary>
    private bool IsStep(Expr index) =>
        Guards.NameOf(body.Locals.Definition(index)) == "array_shift"
        || (index is Variable part && body.Locals.LoopOver(part.Name) is { } parts && Guards.NameOf(body.Locals.Definition(parts)) == "explode");

    private bool RunsThrough(Expr index) => TextParts.Untidied(index) is Variable variable && body.Locals.LoopOver(variable.Name) is not null;

    private Key Written(Key unknown, Expr index) => RunsThrough(index) ? unknown : PathKeys.AsSome(unknown);

    private Key? Carried(Variable index) =>
        body.Locals.NumberOfKey(index.Name) is >= 0 and int number ? Written(PathKeys.Local(number + 1), index) : null;

    private static Key[]? Few(PhpType? type) =>
        type?.Atoms.Count is > 1 and <= MostKeys
        && type.Atoms.Select(atom => PathKeys.Element(atom)).ToArray() is var each
        && each.All(PathKeys.IsExact)
            ? each
            : null;

    private Key[] Of(PropertyFetch fetch) =>
        fetch.Name is Expr computed && Few(body.TypeOf(computed)) is { } names
            ? Array.ConvertAll(names, name => PathKeys.AsSortOf(name, PathKeys.AnyProperty))
            : [Property(fetch)];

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
        return Few(type)
            ??
            [
                IsStep(index) ? PathKeys.Step
                : index is Variable variable && Carried(variable) is { } local ? local
                : exact,
            ];
    }
}
