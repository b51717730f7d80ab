using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Built-ins that look into objects, classes and callables.</summary>
internal static class ObjectFunctions
{
    public static PhpType? Result(Checker c, string name, Args args)
    {
        switch (name)
        {
            case "get_class":
                return args[0] is { } subject
                    ? Constants.ClassOf(subject.Without(Kinds.Null | Kinds.False)) is { IsNever: false } names
                        ? names
                        : null
                    : c.Body.Self is { } self
                        ? (PhpType)ClassStringAtom.Exactly(self.Name)
                        : null;
            case "get_called_class" when c.Body.Self is { } late:
                return new ClassStringAtom(new InstanceAtom(late.Name) { IsStatic = !late.IsFinal });
            case "get_parent_class" when args.Count == 0 && c.Body.Self?.Parent is { } parent:
                return ClassStringAtom.Exactly(parent.Name);
            case "constant" when args[0]?.StringValue is { } constant:
                return c.Codebase.FindConstant(Name.Of(constant))?.ValueType;
            case "get_object_vars" when args[0]?.Erased().Single is { } instance:
                return Properties(c, instance);
            case "iterator_to_array" when args[0] is { HasMixed: false } source:
                (PhpType Key, PhpType Value)?[] entries = [.. source.Erased().Atoms.Select(atom => Generics.Iterated(atom, c.Symbols))];
                PhpType values = PhpType.Union(entries.Select(entry => entry?.Value ?? PhpType.Mixed)),
                    keys = PhpType.Union(entries.Select(entry => entry?.Key ?? PhpType.Mixed));
                return args[1]?.Kinds == Kinds.False ? ArrayAtom.ListOf(values) : ArrayAtom.Of(ArrayOperations.AsKey(keys), values);
            default:
                return null;
        }
    }

    private static PhpType? Properties(Checker c, Atom atom)
    {
        if (atom is ObjectAtom { Properties.Count: > 0 } shape)
            return ArrayAtom.Shape(shape.Properties);
        if (atom is not InstanceAtom instance || c.Symbols.Class(instance.Class) is not { } symbol)
        {
            return ArrayAtom.Of(PhpType.String, PhpType.Mixed);
        }
        IEnumerable<Name> names = symbol.IsA(Known.UnitEnum.Folded)
            ? (symbol.IsA(Known.BackedEnum.Folded) ? [Name.Of("name"), Name.Of("value")] : [Name.Of("name")])
            : symbol.AllProperties.Where(property => !property.IsStatic && property.IsVisibleFrom(c.Body.Self)).Select(property => property.Name);
        Field[] fields = [.. names.Select(each => new Field(ArrayKey.Of(each.Text), PropertyLookup.Find(c, instance, each, isWrite: false).Type))];
        bool isClosed = symbol.IsFinal || symbol.IsA(Known.UnitEnum.Folded);
        return isClosed ? ArrayAtom.Shape(fields) : new ArrayAtom(fields, PhpType.String, PhpType.Mixed);
    }
}
