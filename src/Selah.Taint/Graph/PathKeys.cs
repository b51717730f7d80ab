using System.Globalization;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>The steps of a path into a value: an element, the keys, a property, or what a callable takes or gives.</summary>
/// <remarks>
/// A key that is not exact stands for several. Each key holds five bits of each of its first eight characters, so that a constant prefix
/// can be compared without any text. From the lowest bit: sort (2), inexact (1), numeric (1), length (4), characters (40), hash (16).
/// </remarks>
public static class PathKeys
{
    private const ulong Sort = 3,
        OfElement = 0,
        OfKeys = 1,
        OfProperty = 2,
        OfCall = 3,
        Inexact = 4,
        Numeric = 8,
        Single = 1UL << 48;

    // As a length, Variable says that the characters are the number of a parameter, or from FirstLocal on that of a local variable.
    private const int Longest = 8,
        Variable = 15,
        FirstLocal = 64;

    public static Key AnyElement => new(Inexact | OfElement);

    /// <summary>One element whose key is not known. That it is the one which is read by name is a guess.</summary>
    public static Key SomeElement => AsSome(AnyElement);

    /// <summary>A part of a path such as <c>'db.host'</c>. It names an element, though which is not known here.</summary>
    internal static Key Step => new(Inexact | OfElement | (Single << 1));

    /// <summary>Any integer.</summary>
    public static Key AnyIndex => new(Inexact | Numeric | OfElement);

    public static Key AnyProperty => new(Inexact | OfProperty);

    public static Key Keys => new(Inexact | OfKeys);

    public static Key CallResult => CallArgument(-1);

    /// <summary>In a summary's paths: whichever key the value had, which it keeps.</summary>
    internal static Key Carried => Local(0);

    public static Key Element(ReadOnlySpan<char> key) => Exact(key, Key.Of(key), OfElement);

    public static Key Element(long index)
    {
        Span<char> digits = stackalloc char[20];
        index.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        return Element(digits[..length]);
    }

    public static Key Element(PhpType? offset) =>
        offset is null ? AnyElement
        : ArrayKey.Of(offset) is { } key ? key.IsInt ? Element(key.Number) : Element(key.Text)
        : offset is { Kinds: Kinds.Int, FromDocblock: false } ? AnyIndex
        : AnyElement;

    public static Key Property(Name? name) => name is null ? AnyProperty : Exact(name.Text, Key.Of(name.Text), OfProperty);

    public static Key CallArgument(int index) => Exact("", new Key(1).And(index), OfCall);

    public static bool IsExact(Key key) => key != default && (key.Value & Inexact) == 0;

    /// <summary>Converting an array to a string, or passing it on, carries what is in it; an object keeps its contents to itself.</summary>
    public static bool IsInsideObject(Key key) => (key.Value & Sort) >= OfProperty;

    public static bool MayBeSame(Key a, Key b)
    {
        if (a == b)
            return true;
        if (((a.Value ^ b.Value) & Sort) != 0 || (IsExact(a) && IsExact(b)))
            return false;
        (Key narrow, Key wide) = IsExact(b) ? (b, a) : (a, b);
        if (LengthOf(narrow) == Variable || LengthOf(wide) == Variable)
            return true;
        if (IsExact(narrow) && (wide == AnyIndex ? (narrow.Value & Numeric) == 0 : LengthOf(narrow) < LengthOf(wide)))
            return false;
        return (((a.Value ^ b.Value) >> 8) & ((1UL << (5 * Math.Min(LengthOf(a), LengthOf(b)))) - 1)) == 0;
    }

    /// <summary>What a call passes for a flag.</summary>
    internal static Key Truth(bool value) => CallArgument(value ? -2 : -3);

    /// <summary>Any element whose key starts like this.</summary>
    internal static Key StartingWith(ReadOnlySpan<char> prefix) => new(Inexact | OfElement | Characters(prefix));

    /// <summary>The element that each caller names by its argument.</summary>
    internal static Key Parameter(int index) => new(Inexact | OfElement | (Variable << 4) | ((ulong)index << 8));

    /// <summary>The element that a local variable names: what is read at it and then written at it keeps its key.</summary>
    internal static Key Local(int number) => Parameter(FirstLocal + number);

    internal static int? ParameterOf(Key key) => LengthOf(key) == Variable && (int)(key.Value >> 8) is < FirstLocal and int index ? index : null;

    internal static bool IsLocal(Key key) => LengthOf(key) == Variable && (int)(key.Value >> 8) >= FirstLocal;

    /// <summary>It is a constant, or starts with one.</summary>
    internal static bool SaysSomething(Key key) => IsExact(key) || LengthOf(key) is not (0 or Variable);

    internal static bool AreOfOneSort(Key a, Key b) => ((a.Value ^ b.Value) & Sort) == 0;

    /// <summary>The element or the property of the same name, whichever <paramref name="like"/> is; any of them if the name is none.</summary>
    internal static Key AsSortOf(Key name, Key like) =>
        name == default || (name.Value & Sort) == OfCall ? AnyLike(like) : new((name.Value & ~Sort) | (like.Value & Sort));

    internal static Key AnyLike(Key key) => new(Inexact | (key.Value & Sort));

    /// <summary>An inexact key that stands for one key, where it would otherwise stand for each that fits.</summary>
    internal static Key AsSome(Key key) => new(key.Value | Single);

    internal static bool IsSome(Key key) => (key.Value & (Single | Inexact)) == (Single | Inexact);

    /// <summary>Where a value is put whose key was that of a variable.</summary>
    internal static Key Unnamed(Key variable) => new(Inexact | (variable.Value & (Sort | Single)));

    /// <summary>Where a value is put whose key was a parameter, given what was passed for that.</summary>
    internal static Key Named(Key passed, Key parameter) => passed == default ? AsSome(AnyLike(parameter)) : AsSortOf(passed, parameter);

    private static int LengthOf(Key key) => (int)(key.Value >> 4) & 15;

    private static Key Exact(ReadOnlySpan<char> text, Key hash, ulong sort) =>
        new(((hash.Value | 1) << 48) | Characters(text) | (text is ['-' or (>= '0' and <= '9'), ..] ? Numeric : 0) | sort);

    private static ulong Characters(ReadOnlySpan<char> text)
    {
        int length = Math.Min(text.Length, Longest);
        ulong bits = (ulong)length << 4;
        for (int i = 0; i < length; i++)
            bits |= (ulong)(text[i] & 31) << (8 + (5 * i));
        return bits;
    }
}
