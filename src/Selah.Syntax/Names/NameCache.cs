namespace Selah.Syntax;

/// <summary>What has been worked out for each name, for any thread to read without a lock or a call. The first answer stays.</summary>
public sealed class NameCache<T>
    where T : class?
{
    private sealed class Entry(Name name, T value)
    {
        public Name Name { get; } = name;
        public T Value { get; } = value;
    }

    private readonly Lock gate = new();

    // With open addressing. A reader that misses in an outgrown array looks again under the lock.
    private volatile Entry?[] slots = new Entry?[256];
    private int count;

    public T GetOrAdd<TState>(Name name, Func<Name, TState, T> find, TState state) =>
        SlotOf(slots, name) is { } known && known.Name == name ? known.Value : Add(name, find(name, state));

    private static ref Entry? SlotOf(Entry?[] table, Name name)
    {
        var at = name.Key.GetHashCode();
        while (table[at &= table.Length - 1] is { } entry && entry.Name != name)
            at++;
        return ref table[at];
    }

    private T Add(Name name, T value)
    {
        lock (gate)
        {
            if (2 * ++count > slots.Length)
            {
                var larger = new Entry?[4 * slots.Length];
                foreach (var entry in slots.OfType<Entry>())
                    SlotOf(larger, entry.Name) = entry;
                slots = larger;
            }

            return (SlotOf(slots, name) ??= new Entry(name, value)).Value;
        }
    }
}
