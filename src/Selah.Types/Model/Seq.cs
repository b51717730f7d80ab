using System.Collections;
using System.Runtime.CompilerServices;

namespace Selah.Types;

/// <summary>An immutable array that compares by content, so that records which hold one do too. The default is empty.</summary>
[CollectionBuilder(typeof(Seq), nameof(Seq.Create))]
public readonly struct Seq<T>(T[] items) : IEquatable<Seq<T>>, IReadOnlyList<T>
    where T : IEquatable<T>
{
    private readonly T[]? _items = items;

    public int Count => _items?.Length ?? 0;
    public ReadOnlySpan<T> Span => new(_items);
    public T this[int index] => _items![index];

    public static implicit operator Seq<T>(T[] items) => new(items);

    public static bool operator ==(Seq<T> left, Seq<T> right) => left.Equals(right);

    public static bool operator !=(Seq<T> left, Seq<T> right) => !left.Equals(right);

    public ReadOnlySpan<T>.Enumerator GetEnumerator() => Span.GetEnumerator();

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => ((IEnumerable<T>)(_items ?? [])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => (_items ?? []).GetEnumerator();

    public Seq<T> Map(Func<T, T> change) => Count == 0 ? this : Array.ConvertAll(_items!, item => change(item));

    public bool Equals(Seq<T> other) => _items == other._items || Span.SequenceEqual(other.Span);

    public override bool Equals(object? obj) => obj is Seq<T> other && Equals(other);

    public override int GetHashCode()
    {
        int hash = 0;
        foreach (T item in this)
            hash = (hash * 31) + item.GetHashCode();
        return hash;
    }
}

public static class Seq
{
    public static Seq<T> Create<T>(ReadOnlySpan<T> items)
        where T : IEquatable<T> => new(items.ToArray());
}
