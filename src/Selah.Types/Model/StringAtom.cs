using System.Globalization;
using Selah.Syntax;

namespace Selah.Types;

/// <summary>What is known of a string. More bits make a narrower type; a trait carries the bits of those it implies.</summary>
[Flags]
public enum StringTraits
{
    None = 0,
    NonEmpty = 1,
    NonFalsy = 2 | NonEmpty,
    Numeric = 4 | NonEmpty,
    Lowercase = 8,
    Literal = 16,
    Callable = 32 | NonFalsy,
}

public sealed record StringAtom(StringTraits Traits, string? Value = null) : Atom(Kinds.String)
{
    public static readonly StringAtom Any = new(StringTraits.None);

    public static StringAtom Of(string value)
    {
        StringTraits traits = StringTraits.Literal;
        if (value.Length > 0)
            traits |= value == "0" ? StringTraits.NonEmpty : StringTraits.NonFalsy;
        if (!value.AsSpan().ContainsAnyInRange('A', 'Z'))
            traits |= StringTraits.Lowercase;
        if (ParseNumber(value) is not null)
            traits |= StringTraits.Numeric;
        return new StringAtom(traits, value);
    }

    public bool Has(StringTraits traits) => (Traits & traits) == traits;

    /// <summary>The value of a numeric string, by PHP's rules; null for any other.</summary>
    public static double? ParseNumber(string text)
    {
        ReadOnlySpan<char> trimmed = text.AsSpan().Trim(" \t\n\r\v\f");
        return
            trimmed.Length > 0
            && (char.IsAsciiDigit(trimmed[^1]) || trimmed[^1] == '.')
            && double.TryParse(trimmed, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : null;
    }
}

public enum ClassStringKind : byte
{
    Class,
    Interface,
    Enum,
    Trait,
}

/// <summary>The name of a class whose instances are <paramref name="Of"/>; with <paramref name="IsExact"/>, <c>Of::class</c>.</summary>
public sealed record ClassStringAtom(Atom? Of, bool IsExact = false, ClassStringKind Form = ClassStringKind.Class) : Atom(Kinds.ClassString)
{
    public static readonly ClassStringAtom Any = new((Atom?)null);

    public override bool IsOpen => Of is not null && IsOpenPart(Of);
    public Name? ExactName => IsExact ? (Of as InstanceAtom)?.Class : null;

    public static ClassStringAtom Exactly(Name className) => new(new InstanceAtom(className), IsExact: true);
}
