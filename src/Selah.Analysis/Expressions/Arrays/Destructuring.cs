using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class Destructuring
{
    /// <summary>As in <c>while ([$a, $b] = next())</c>, where the code goes on to use the parts only if there was something to take apart.</summary>
    public static PhpType CheckTested(Checker c, Assignment assignment)
    {
        PhpType type = c.Check(assignment.Value),
            present = Truthiness.Keep(type, true);
        Assign(c, (ArrayLiteral)assignment.Target, present.IsNever ? type : present, assignment.Value, InlineTags.None);
        return type;
    }

    /// <summary>Under <c>@</c>, a part that is missing is simply null.</summary>
    public static PhpType CheckSilenced(Checker c, Assignment assignment)
    {
        PhpType type = c.Check(assignment.Value);
        PhpType padded = type.Map(atom => atom is ArrayAtom array ? Padded(array) : (PhpType?)null);
        Assign(c, (ArrayLiteral)assignment.Target, padded, assignment.Value, InlineTags.None);
        return type;
    }

    public static void Assign(Checker c, ArrayLiteral list, PhpType type, Expr source, InlineTags tags)
    {
        Recursion.Guard();
        PhpType container = type.Erased();
        if (!container.IsNever && !container.Has(Kinds.Array | Kinds.Mixed | Kinds.Instance | Kinds.Derived | Kinds.Iterable))
            c.Report(IssueKind.InvalidArrayOffset, list, $"{type} cannot be destructured");
        for (int position = 0; position < list.Items.Length; position++)
        {
            if (list.Items[position] is not { } item)
                continue;
            PhpType key = item.Key is null ? PhpType.Of(position) : ArrayOperations.AsKey(c.Check(item.Key));
            PhpType value = Derivations
                .Flatten(container, c.Types)
                .Map(atom => Element(c, atom, key, item.Value, container))
                .Unmarked(TypeMarks.IgnoreFalse | TypeMarks.IgnoreNull);
            value = tags.Override(c, item.Value, value.AsDeduced(), takesUnnamed: false);

            // Functions return several values in a plain array, and only where a part is used does its type matter.
            bool isLoose = container.Single is ArrayAtom { IsList: false, IsShape: false } && value.IsMixed;
            if (isLoose && item.Value is Variable)
                Assignments.Store(c, item.Value, value, source);
            else
                Assignments.Assign(c, item.Value, isLoose ? ClassNames.Unresolved : value, source, tags);
        }
        c.Model.Record(list, type);
    }

    private static PhpType Element(Checker c, Atom atom, PhpType key, Expr target, PhpType whole)
    {
        switch (atom)
        {
            case ArrayAtom array when ArrayKey.Of(key) is { } known && array.Find(known) is { } field:
                if (field.IsOptional)
                    c.Report(IssueKind.PossiblyUndefinedArrayOffset, target, $"{whole} may lack the key {key}");
                return field.Type;
            case ArrayAtom { IsSealed: true } array when ArrayKey.Of(key) is not null:
                c.Report(IssueKind.InvalidArrayOffset, target, $"{array} has no key {key}");
                return PhpType.Mixed;
            case ArrayAtom array:
                if (array is { IsList: true, IsNonEmpty: false } && key.IntValue == 0)
                {
                    c.Report(IssueKind.PossiblyUndefinedArrayOffset, target, $"{whole} may lack the key {key}");
                }

                return array.IsShape && !array.IsSealed ? array.RestValue : array.Values;
            case InstanceAtom instance:
                return Generics.ArgumentsAs(instance, Known.ArrayAccess, c.Symbols) is [_, var value] ? value : PhpType.Mixed;
            case { Kind: Kinds.Mixed }:
                c.Report(IssueKind.MixedArrayAccess, target, "The type of the destructured value is unknown", finer: whole.IsExcused);
                return PhpType.Mixed;
            case { Kind: Kinds.Null }:
                if (whole.MayBeNull() && whole.Atoms.Count > 1 && target is not Variable { Name.Text: ['_', ..] })
                    c.Report(IssueKind.PossiblyNullArrayAccess, target, "The destructured value may be null", finer: c.Settings.PsalmMajor < 6);
                return whole.MayBeNull() ? PhpType.Null : PhpType.Never;
            default:
                bool ignored = atom.Kind == Kinds.False && !whole.MayBeFalse();
                if (!ignored && whole.Has(Kinds.Array))
                    c.Report(IssueKind.PossiblyInvalidArrayAccess, target, $"The destructured value may be {atom}");
                return whole.Has(Kinds.Array) ? PhpType.Never : PhpType.Mixed;
        }
    }

    private static ArrayAtom Padded(ArrayAtom array)
    {
        if (array is { IsList: true, IsShape: false, IsEmpty: false })
        {
            array = array.WithField(new Field(new ArrayKey(0), array.RestValue, !array.HasEntry));
        }

        return array with
        {
            Fields = array.Fields.Map(field => field.IsOptional ? new Field(field.Key, field.Type.Or(PhpType.Null)) : field),
            RestValue = array.IsSealed ? array.RestValue : array.RestValue.Or(PhpType.Null),
        };
    }
}
