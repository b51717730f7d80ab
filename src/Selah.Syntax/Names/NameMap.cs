using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace Selah.Syntax;

/// <summary>
/// Values by name, in the order in which the names were added. Names are compared as references, where a dictionary would make two
/// calls through an interface for each lookup; and most maps are so small that they need no index at all.
/// </summary>
[SuppressMessage("Naming", "CA1710", Justification = "It is named for what sets it apart from a dictionary.")]
public sealed class NameMap<T> : IReadOnlyDictionary<Name, T>
{
    private const int MostScanned = 8;

    private struct Entry
    {
        public Name Name;
        public T Value;
    }

    private Entry[]? entries;

    // By hash, one more than the position of an entry, with open addressing.
    private int[]? index;

    public int Count { get; private set; }

    public IEnumerable<Name> Keys => this.Select(each => each.Key);
    public ValueList Values => new(this);

    IEnumerable<T> IReadOnlyDictionary<Name, T>.Values => Values;

    public T this[Name name]
    {
        get => PositionOf(name) is >= 0 and var position ? entries![position].Value : throw new KeyNotFoundException(name.Text);
        set => Slot(name) = value;
    }

    /// <summary>Among the names in their order; negative if it is none of them.</summary>
    public int PositionOf(Name name)
    {
        var all = entries;
        if (index is not { } table)
        {
            for (var i = 0; i < Count; i++)
                if (all![i].Name == name)
                    return i;
            return -1;
        }

        for (var at = name.Key.GetHashCode(); table[at &= table.Length - 1] > 0; at++)
            if (all![table[at] - 1].Name == name)
                return table[at] - 1;
        return -1;
    }

    public bool ContainsKey(Name key) => PositionOf(key) >= 0;

    public T? GetValueOrDefault(Name name) => PositionOf(name) is >= 0 and var position ? entries![position].Value : default;

    public bool TryGetValue(Name key, [MaybeNullWhen(false)] out T value)
    {
        var position = PositionOf(key);
        value = position < 0 ? default : entries![position].Value;
        return position >= 0;
    }

    public bool TryAdd(Name name, T value)
    {
        if (ContainsKey(name))
            return false;
        Append(name) = value;
        return true;
    }

    /// <summary>A new name's holds the default. The reference is good until the next name is added.</summary>
    public ref T Slot(Name name) => ref PositionOf(name) is >= 0 and var position ? ref entries![position].Value : ref Append(name);

    public IEnumerator<KeyValuePair<Name, T>> GetEnumerator()
    {
        for (var i = 0; i < Count; i++)
            yield return new(entries![i].Name, entries[i].Value);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private ref T Append(Name name)
    {
        if (Count == (entries?.Length ?? 0))
            Grow();
        entries![Count++].Name = name;
        if (index is not null)
            Enter(Count - 1);
        return ref entries[Count - 1].Value;
    }

    private void Grow()
    {
        var larger = new Entry[Math.Max(4, 2 * Count)];
        entries.AsSpan().CopyTo(larger);
        entries = larger;
        if (larger.Length <= MostScanned)
            return;
        index = new int[2 * larger.Length];
        for (var i = 0; i < Count; i++)
            Enter(i);
    }

    private void Enter(int position)
    {
        var at = entries![position].Name.Key.GetHashCode();
        while (index![at &= index.Length - 1] > 0)
            at++;
        index[at] = position + 1;
    }

    /// <summary>A <c>foreach</c> over it allocates nothing.</summary>
    public struct ValueList(NameMap<T> map) : IEnumerable<T>, IEnumerator<T>
    {
        private int next;

        public readonly T Current => map.entries![next - 1].Value;

        readonly object? IEnumerator.Current => Current;

        public bool MoveNext() => next++ < map.Count;

        public void Reset() => next = 0;

        public readonly void Dispose() { }

        public readonly ValueList GetEnumerator() => this;

        readonly IEnumerator<T> IEnumerable<T>.GetEnumerator() => this;

        readonly IEnumerator IEnumerable.GetEnumerator() => this;
    }
}
