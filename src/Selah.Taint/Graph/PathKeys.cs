using System.Globalization;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>The steps of an access path. The lowest two bits of a key tell its sort, and a key that is only a sort stands for any of it.</summary>
public static class PathKeys
{
    private const ulong Sort = 3,
        OfElement = 0,
        OfKeys = 1,
        OfProperty = 2,
        OfCall = 3,
        Inexact = 4;

    /// <summary>No step at all.</summary>
    public static Key Whole => default;

    public static Key AnyElement => new(Inexact | OfElement);

    public static Key AnyProperty => new(Inexact | OfProperty);

    public static Key Keys => new(Inexact | OfKeys);

    public static Key CallResult => CallArgument(-1);

    public static Key Element(ReadOnlySpan<char> key) => Exact(Key.Of(key), OfElement);

    public static Key Element(long index)
    {
        Span<char> digits = stackalloc char[20];
        index.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        return Element(digits[..length]);
    }

    public static Key Element(PhpType? offset) =>
        offset is null || ArrayKey.Of(offset) is not { } key ? AnyElement
        : key.IsInt ? Element(key.Number)
        : Element(key.Text);

    public static Key Property(Name? name) => name is null ? AnyProperty : Exact(name.Key, OfProperty);

    public static Key CallArgument(int index) => Exact(new Key(1).And(index), OfCall);

    public static bool IsExact(Key key) => key.Value > (Inexact | Sort);

    /// <summary>Converting an array to a string, or passing it on, carries what is in it; an object keeps its contents to itself.</summary>
    public static bool IsInsideObject(Key key) => (key.Value & Sort) >= OfProperty;

    public static bool MayBeSame(Key a, Key b) => a == b || (((a.Value ^ b.Value) & Sort) == 0 && !(IsExact(a) && IsExact(b)));

    private static Key Exact(Key key, ulong sort) => new((key.Value & ~Sort) | sort);
}
