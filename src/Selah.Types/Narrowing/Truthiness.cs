using Selah.Syntax;

namespace Selah.Types;

/// <summary>PHP's conversion to bool, on types.</summary>
public static class Truthiness
{
    /// <summary>Null if the type has both truthy and falsy values, or none.</summary>
    public static bool? Of(PhpType type)
    {
        bool? all = null;
        foreach (Atom atom in type.Atoms)
        {
            if (Of(atom) is not { } own || own == !all)
                return null;
            all = own;
        }
        return all;
    }

    public static bool? Of(Atom atom)
    {
        Recursion.Guard();
        return atom switch
        {
            { Kind: Kinds.Null or Kinds.False or Kinds.Void } or KeywordAtom { Truth: Truth.Falsy } => false,
            { Kind: Kinds.True or Kinds.Resource or Kinds.ClosedResource or Kinds.ClassString } or KeywordAtom { Truth: Truth.Truthy } => true,
            IntAtom range => !range.Contains(0) ? true
            : range.IsLiteral ? false
            : null,
            FloatAtom { Value: { } value } => value != 0,
            StringAtom text => text.Has(StringTraits.NonFalsy) ? true
            : text.Value is null ? null
            : false,
            ArrayAtom array => array.IsNonEmpty ? true
            : array.IsEmpty ? false
            : null,

            // An XML element without content is falsy.
            InstanceAtom instance => instance.Class.Folded.Text is "simplexmlelement" or "simplexmliterator" ? null : true,
            ObjectAtom or CallableAtom => true,
            TemplateAtom template => Of(template.Bound),
            _ => null,
        };
    }

    public static PhpType Keep(PhpType type, bool truthy)
    {
        Recursion.Guard();
        return type.Map(atom =>
            Of(atom) is { } known ? (known == truthy ? null : PhpType.Never)
            : truthy ? TruthyPart(atom)
            : FalsyPart(atom)
        );
    }

    internal static PhpType Restrict(PhpType type, Truth truth) =>
        truth switch
        {
            Truth.Truthy => Keep(type, true),
            Truth.Falsy => Keep(type, false),
            Truth.NotNull => type.Without(Kinds.Null),
            _ => type,
        };

    private static PhpType? TruthyPart(Atom atom) =>
        atom switch
        {
            { Kind: Kinds.Bool } => PhpType.True,
            KeywordAtom { Kind: Kinds.Mixed or Kinds.Scalar } => new KeywordAtom(atom.Kind, Truth.Truthy),
            IntAtom { Min: 0 } range => range with { Min = 1 },
            IntAtom { Max: 0 } range => range with { Max = -1 },
            StringAtom text => new StringAtom(text.Traits | StringTraits.NonFalsy),
            ArrayAtom array => Counts.AtLeast(array, 1),
            TemplateAtom template => template with { Bound = Keep(template.Bound, true) },
            _ => null,
        };

    private static PhpType? FalsyPart(Atom atom) =>
        atom switch
        {
            { Kind: Kinds.Bool } => PhpType.False,
            KeywordAtom { Kind: Kinds.Mixed or Kinds.Scalar } => new KeywordAtom(atom.Kind, Truth.Falsy),
            IntAtom => PhpType.Of(0),
            StringAtom text => text.Has(StringTraits.NonEmpty) ? PhpType.Of("0") : PhpType.Of("").Or(PhpType.Of("0")),
            ArrayAtom => PhpType.EmptyArray,
            TemplateAtom template => template with { Bound = Keep(template.Bound, false) },
            _ => null,
        };
}
