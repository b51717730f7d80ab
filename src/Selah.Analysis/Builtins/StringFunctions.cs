using Selah.Types;

namespace Selah.Analysis;

/// <summary>String functions that keep something of what is known of their argument.</summary>
internal static class StringFunctions
{
    public static PhpType? Result(string name, Args args, PhpType declared)
    {
        StringTraits first = args[0] is { } text ? Strings.TraitsOf(text.Erased()) : StringTraits.None;
        return name switch
        {
            "basename" when args.Count == 1 && args[0]!.StringValue is { } path => PhpType.Of(
                path.TrimEnd('/')[(path.TrimEnd('/').LastIndexOf('/') + 1)..]
            ),
            "basename"
                when args.Count == 1
                    && args[0]!.Atoms.All(atom => atom is StringAtom { Value: { } each } && !each.Contains('/', StringComparison.Ordinal)) =>
                new StringAtom(first & StringTraits.NonFalsy),
            "dirname"
                when args[0]?.StringValue is [not '/', ..] path
                    && (args.Count == 1 ? 1 : args[1]!.IntValue) is > 0 and < int.MaxValue and long levels => PhpType.Of(
                string.Join('/', path.TrimEnd('/').Split('/').SkipLast((int)levels).DefaultIfEmpty("."))
            ),
            "mb_strtolower" when args[1] is { Kinds: not Kinds.Null } => new StringAtom(first & StringTraits.NonEmpty),
            "mktime" when args.Count > 0 && Enumerable.Range(0, args.Count).All(i => args[i]!.IsOnly(Kinds.Int)) => PhpType.Int,
            "basename" => new StringAtom(first & StringTraits.Lowercase),
            "dirname" => new StringAtom(first.HasFlag(StringTraits.NonEmpty) ? StringTraits.NonFalsy : StringTraits.None),
            "strtolower" or "mb_strtolower" => new StringAtom((first & StringTraits.NonEmpty) | StringTraits.Lowercase),
            "trim" or "ltrim" or "rtrim" => new StringAtom(
                first & StringTraits.Lowercase & (args[0]!.Atoms.Any(atom => atom is StringAtom { Value: not null }) ? 0 : ~StringTraits.None)
            ),
            "strval" when args[0] is { } value => Strings.From(value),
            "implode" or "join" when (args.ArrayAt(1) ?? args.ArrayAt(0)) is { } pieces => Joined(
                pieces,
                args.Count == 2 ? first : ~StringTraits.NonFalsy
            ),
            "str_replace"
            or "str_ireplace"
            or "substr_replace"
            or "preg_replace"
            or "preg_replace_callback" when args[name == "substr_replace" ? 0 : 2] is { } subject => subject.Erased().Has(Kinds.Array | Kinds.Mixed)
                ? null
            : declared.Without(Kinds.Array) is { IsNever: false } scalar ? scalar
            : null,
            _ => null,
        };
    }

    private static StringAtom Joined(ArrayAtom pieces, StringTraits glue)
    {
        StringTraits each = Strings.TraitsOf(Strings.From(pieces.Values));
        return new StringAtom((each & glue & StringTraits.Literal) | (pieces.IsNonEmpty ? each & StringTraits.NonEmpty : 0));
    }
}
