using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class Destructuring
{
    public static void Assign(Checker c, ArrayLiteral list, PhpType type, Expr source, InlineTags tags)
    {
        PhpType container = type.Erased();
        if (!container.IsNever && !container.Has(Kinds.Array | Kinds.Mixed | Kinds.Instance | Kinds.Derived | Kinds.Iterable)) c.Report(IssueKind.InvalidArrayOffset, list, $"{type} cannot be destructured");
        for (int position = 0; position < list.Items.Length; position++)
        {
            if (list.Items[position] is not { } item) continue;
            PhpType key = item.Key is null ? PhpType.Of(position) : ArrayOperations.AsKey(c.Check(item.Key));
            PhpType value = Derivations.Flatten(container, c.Types).Map(atom => Element(c, atom, key, item.Value, container)).Unmarked(TypeMarks.IgnoreFalse | TypeMarks.IgnoreNull);
            Assignments.Assign(c, item.Value, tags.Override(c, item.Value, value, takesUnnamed: false), source, tags);
        }
        c.Model.Record(list, type);
    }

    private static PhpType Element(Checker c, Atom atom, PhpType key, Expr target, PhpType whole)
    {
        switch (atom)
        {
            case ArrayAtom array when ArrayKey.Of(key) is { } known && array.Find(known) is { } field:
                if (field.IsOptional) c.Report(IssueKind.PossiblyUndefinedArrayOffset, target, $"{whole} may lack the key {key}");
                return field.Type;
            case ArrayAtom { IsSealed: true } array when ArrayKey.Of(key) is not null:
                c.Report(IssueKind.InvalidArrayOffset, target, $"{array} has no key {key}");
                return PhpType.Mixed;
            case ArrayAtom array:
                if (array.IsList && array.MinCount > 0 && key.IntValue >= array.MinCount) c.Report(IssueKind.PossiblyUndefinedArrayOffset, target, $"{whole} may lack the key {key}");
                return array.IsShape && !array.IsSealed ? array.RestValue : array.Values;
            case InstanceAtom instance:
                return Generics.ArgumentsAs(instance, Known.ArrayAccess, c.Symbols) is [_, var value] ? value : PhpType.Mixed;
            case { Kind: Kinds.Mixed }:
                c.Report(IssueKind.MixedArrayAccess, target, "The type of the destructured value is unknown");
                return PhpType.Mixed;
            case { Kind: Kinds.Null }:
                if (whole.MayBeNull() && whole.Atoms.Count > 1 && target is not Variable { Name.Text: ['_', ..] }) c.Report(IssueKind.PossiblyNullArrayAccess, target, "The destructured value may be null");
                return whole.MayBeNull() ? PhpType.Null : PhpType.Never;
            default:
                bool ignored = atom.Kind == Kinds.False && !whole.MayBeFalse();
                if (!ignored && whole.Has(Kinds.Array)) c.Report(IssueKind.PossiblyInvalidArrayAccess, target, $"The destructured value may be {atom}");
                return whole.Has(Kinds.Array) ? PhpType.Never : PhpType.Mixed;
        }
    }
}
