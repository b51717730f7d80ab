using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>Names the places that the whole program shares.</summary>
public static class Cells
{
    private enum Sort
    {
        Global,
        Session,
        StaticVariable,
        StaticProperty,
        Instance,
        Field,
        AnySubclass,
        Thrown,
        Constant,
        Callback,
    }

    public static Key Global(string variable) => Key.Of(variable).And((int)Sort.Global);

    internal static Key? Global(BodyFlows body, ArrayFetch fetch) =>
        fetch is { Array: Variable { Name.Text: "GLOBALS" or "_SESSION" } store, Index: { } index } && body.TypeOf(index)?.StringValue is { } name
            ? Key.Of(name).And((int)(store.Name.Text == "GLOBALS" ? Sort.Global : Sort.Session))
            : null;

    internal static Key StaticVariable(Key function, Name variable) => function.And(variable).And((int)Sort.StaticVariable);

    internal static Key? StaticProperty(BodyFlows body, StaticPropertyFetch fetch) =>
        body.Body.Model.TargetsOf(fetch) is [PropertySymbol property] ? Of(property, Sort.StaticProperty) : null;

    internal static Key Thrown(Name exception) => exception.Folded.Key.And((int)Sort.Thrown);

    internal static Key Constant(Name name) => name.Key.And((int)Sort.Constant);

    /// <summary>Holds what is passed at this position to the callbacks that a class keeps, or that a function returns.</summary>
    internal static Key CallbackArgument(Key owner, int position) => owner.And(position).And((int)Sort.Callback);

    /// <summary>Holds what any instance of the class may.</summary>
    internal static Key Instance(ClassSymbol owner) => owner.Name.Key.And((int)Sort.Instance);

    /// <summary>
    /// A property has a cell for each direct subclass of the class that first declares it, so that siblings stay apart; a receiver
    /// of that first class may be any of them. <paramref name="isWrite"/> tells which of the two common cells applies.
    /// </summary>
    internal static (Key, Key?) Fields(BodyFlows body, PropertySymbol property, PhpType? receiver, bool isWrite)
    {
        while (property.Overridden is { } parent)
            property = parent;
        ClassSymbol root = property.Owner;
        Key fromRoot = Of(property, Sort.Field),
            fromBranches = fromRoot.And((int)Sort.AnySubclass);
        if (root.IsFinal || body.Analysis.Codebase.Descendants(root).Count < 2)
            return (fromRoot, null);
        if (body.Values.ClassesOf(receiver) is [var only])
        {
            foreach (ClassSymbol branch in only.Lineage.LookupOrder)
            {
                if (branch.Parent == root)
                    return (fromRoot.And(branch.Name), isWrite ? fromBranches : fromRoot);
            }
        }
        return (fromRoot, isWrite ? null : fromBranches);
    }

    private static Key Of(PropertySymbol property, Sort sort) => property.Owner.Name.Key.And(property.Name).And((int)sort);
}
