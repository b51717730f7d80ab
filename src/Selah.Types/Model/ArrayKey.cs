using System.Globalization;
using Selah.Syntax;

namespace Selah.Types;

/// <summary>A known key, normalised as PHP does it: a decimal string is an int.</summary>
public readonly record struct ArrayKey(long Number, string? Text = null, bool IsClassName = false)
{
    public bool IsInt => Text is null;

    public Atom Atom =>
        Text is null ? new IntAtom(Number, Number)
        : IsClassName ? ClassStringAtom.Exactly(Name.Of(Text))
        : StringAtom.Of(Text);

    public static ArrayKey Of(string text) =>
        text.Length is > 0 and <= 20
        && (char.IsAsciiDigit(text[0]) || text[0] == '-')
        && long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long number)
        && number.ToString(CultureInfo.InvariantCulture) == text
            ? new ArrayKey(number)
            : new ArrayKey(0, text);

    public static ArrayKey? Of(Atom atom) =>
        atom switch
        {
            IntAtom { IsLiteral: true } number => new ArrayKey(number.Min),
            StringAtom { Value: { } text } => Of(text),
            ClassStringAtom { ExactName: { } name } => new ArrayKey(0, name.Text, IsClassName: true),
            _ => null,
        };

    public static ArrayKey? Of(PhpType type) => type.Single is { } atom ? Of(atom) : null;

    public bool Equals(ArrayKey other) => Number == other.Number && Text == other.Text;

    public override int GetHashCode() => Text?.GetHashCode(StringComparison.Ordinal) ?? Number.GetHashCode();

    public override string ToString() => Text ?? Number.ToString(CultureInfo.InvariantCulture);
}

/// <summary>A known entry of an array or a known property of an object.</summary>
public readonly record struct Field(ArrayKey Key, PhpType Type, bool IsOptional = false);
