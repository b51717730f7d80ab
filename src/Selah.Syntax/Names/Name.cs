using System.Text;

namespace Selah.Syntax;

/// <summary>An interned <see cref="ByteString"/>: two names with the same text are the same object.</summary>
public sealed class Name
{
    private static readonly NameTable Table = new();

    internal Name(string text, Key key, Name? folded)
    {
        Text = text;
        Key = key;
        Folded = folded ?? this;
    }

    public string Text { get; }

    public Key Key { get; }

    /// <summary>In ASCII lower case, as PHP compares classes, functions and methods.</summary>
    public Name Folded { get; }

    /// <summary>Without the namespace.</summary>
    public string ShortText => Text[(Text.LastIndexOf('\\') + 1)..];

    public static Name Of(string text) => Table.Intern(text);

    public static Name Of(ReadOnlySpan<char> text) => Table.Intern(text);

    public static Name Of(ReadOnlySpan<byte> bytes)
    {
        var text = bytes.Length <= 256 ? stackalloc char[bytes.Length] : new char[bytes.Length];
        Encoding.Latin1.GetChars(bytes, text);
        return Table.Intern(text);
    }

    /// <summary>Depends on the text alone, so that hashed collections behave alike in every run.</summary>
    public override int GetHashCode() => Key.GetHashCode();

    public override string ToString() => Text;
}
