using Selah.Types;

namespace Selah.Analysis;

/// <summary>String functions that keep something of what is known of their argument.</summary>
internal static class StringFunctions
{
    public static readonly Provider[] Providers =
    [
        new("basename", args => args.Count == 1 ? Computed(args[0]!, Basename) ?? Keeping(args, StringTraits.Lowercase) : null),
        new("dirname", Dirname),
        new("strtolower mb_strtolower", args =>
            new StringAtom((Traits(args) & StringTraits.NonEmpty) | (args[1] is { Kinds: not Kinds.Null } ? 0 : StringTraits.Lowercase))
        ),
        new("trim ltrim rtrim", Trimmed),
        new("gettype get_debug_type", _ => PhpType.NonFalsyString),
        new("strcmp strncmp strcasecmp strncasecmp", args => args.C.Version.AtLeast(8, 2) ? new IntAtom(-1, 1) : null),
        // These empty a text only in a rare case.
        new("basename htmlspecialchars", (args, declared) =>
            Traits(args).HasFlag(StringTraits.NonEmpty) && declared.StringValue is null ? declared.Marked(TypeMarks.Excused) : null
        ),
new("strval", args => Strings.From(args[0]!)),
        new("mktime", args => args.Count > 0 && args.All.All(each => each.IsOnly(Kinds.Int)) ? PhpType.Int : null),
        new("implode join", args =>
            (args.ArrayAt(1) ?? args.ArrayAt(0)) is { } pieces ? Joined(pieces, args.Count == 2 ? Traits(args) : ~StringTraits.NonFalsy) : null
        ),
        new("str_replace str_ireplace preg_replace preg_replace_callback", (args, declared) => Replaced(args[2]!, declared)),
        new("substr_replace", (args, declared) => Replaced(args[0]!, declared)),
    ];

    private static StringTraits Traits(Args args) => Strings.TraitsOf(args[0]!.Erased());

    /// <summary>A class has the same name with and without a leading backslash.</summary>
    private static PhpType? Trimmed(Args args) =>
        args[0]!.Erased().Kinds == Kinds.ClassString && args[1]?.StringValue == "\\" ? args[0]
        : args[0]!.Find<StringAtom>()?.Value is null ? Keeping(args, StringTraits.Lowercase)
        : null;

    private static StringAtom Keeping(Args args, StringTraits traits) => new(Traits(args) & traits);

    /// <summary>The result for one literal; for several, whether all the results are truthy or not empty. Otherwise null.</summary>
    private static PhpType? Computed(PhpType texts, Func<string, string> change)
    {
        if (texts.IsNever || !texts.Atoms.All(atom => atom is StringAtom { Value: not null }))
            return null;
        PhpType results = PhpType.Union(texts.Atoms.Select(atom => PhpType.Of(change(((StringAtom)atom).Value!))));
        return results.Single ?? new StringAtom(Strings.TraitsOf(results) & StringTraits.NonFalsy);
    }

    private static string Basename(string path) => path.TrimEnd('/')[(path.TrimEnd('/').LastIndexOf('/') + 1)..];

    private static PhpType Dirname(Args args) =>
        ((args[1] is { } given ? given.IntValue : 1) is > 0 and long levels ? Computed(args[0]!, path => Ancestor(path, levels)) : null)
        ?? new StringAtom(Traits(args).HasFlag(StringTraits.NonEmpty) ? StringTraits.NonFalsy : StringTraits.None);

    private static string Ancestor(string path, long levels)
    {
        for (; levels > 0 && path is not ("" or "." or "/"); levels--)
        {
            string trimmed = path.TrimEnd('/');
            string parent = trimmed[..(trimmed.LastIndexOf('/') + 1)].TrimEnd('/');
            path =
                parent != "" ? parent
                : path[0] == '/' ? "/"
                : ".";
        }
        return path;
    }

    /// <summary>These give an array only for an array.</summary>
    private static PhpType? Replaced(PhpType subject, PhpType declared) =>
        !subject.Erased().Has(Kinds.Array | Kinds.Mixed) && declared.Without(Kinds.Array) is { IsNever: false } scalar ? scalar
        : subject.Without(Kinds.False).Kinds == Kinds.Array && declared.Has(Kinds.Array) ? declared.Without(Kinds.String)
        : null;

    private static PhpType Joined(ArrayAtom pieces, StringTraits glue)
    {
        StringTraits each = Strings.TraitsOf(Strings.From(pieces.Values));
        PhpType text = new StringAtom((each & glue & StringTraits.Literal) | (pieces.IsNonEmpty ? each & StringTraits.NonEmpty : 0));

        // Only a lone empty piece gives an empty text.
        return pieces.IsNonEmpty && !pieces.Values.HasMixed && (glue & ~each).HasFlag(StringTraits.NonEmpty) ? text.Marked(TypeMarks.Excused) : text;
    }
}
