using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Built-ins that look into objects, classes and callables.</summary>
internal static class ObjectFunctions
{
    public static readonly Provider[] Providers =
    [
        new("get_class", ClassOf),
        new("clone", args => args[0]!.Erased().IsOnly(Kinds.AnyObject) ? args[0]!.Marked(TypeMarks.Unshared) : null),
        new("get_called_class", args =>
            args.C.Body.Self is { } late ? new ClassStringAtom(new InstanceAtom(late.Name) { IsStatic = !late.IsFinal }) : null
        ),
        new("get_parent_class", args => args.Count == 0 && args.C.Body.Self?.Parent is { } parent ? ClassStringAtom.Exactly(parent.Name) : null),
        new("constant", args => args[0]!.StringValue is { } constant ? args.C.Codebase.FindConstant(Name.Of(constant))?.ValueType : null),
        new("get_object_vars", args => args[0]!.Erased().Single is { } instance ? Properties(args.C, instance) : null),
        new("iterator_to_array", args => args[0]!.HasMixed ? null : Collected(args)),
    ];

    private static PhpType? ClassOf(Args args)
    {
        if (args[0] is not { } subject)
            return args.C.Body.Self is { } self ? ClassStringAtom.Exactly(self.Name) : null;
        return Constants.ClassOf(subject.Without(Kinds.Null | Kinds.False)) is { IsNever: false } names ? names : null;
    }

    private static PhpType Collected(Args args)
    {
        (PhpType Key, PhpType Value)?[] entries = [.. args[0]!.Erased().Atoms.Select(atom => Generics.Iterated(atom, args.C.Symbols))];
        PhpType values = PhpType.Union(entries.Select(entry => entry?.Value ?? PhpType.Mixed)),
            keys = PhpType.Union(entries.Select(entry => entry?.Key ?? PhpType.Mixed));
        return args[1]?.Kinds == Kinds.False ? ArrayAtom.ListOf(values) : ArrayAtom.Of(ArrayOperations.AsKey(keys), values);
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
