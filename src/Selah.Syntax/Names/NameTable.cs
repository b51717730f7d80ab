namespace Selah.Syntax;

/// <summary>
/// An append-only hash set with open addressing. A reader takes no lock: a slot is written once, and a reader that
/// misses in an outgrown array looks again under the lock.
/// </summary>
internal sealed class NameTable
{
    private readonly Lock gate = new();
    private volatile Name?[] slots = new Name?[4096];
    private int count;

    public Name Intern(ReadOnlySpan<char> text)
    {
        Recursion.Guard();
        var key = Key.Of(text);
        return Find(slots, text, key, out _) ?? Add(text, key);
    }

    private static Name? Find(Name?[] table, ReadOnlySpan<char> text, Key key, out int slot)
    {
        var mask = table.Length - 1;
        for (slot = key.GetHashCode() & mask; table[slot] is { } name; slot = (slot + 1) & mask)
            if (name.Key == key && text.SequenceEqual(name.Text))
                return name;
        return null;
    }

    private Name Add(ReadOnlySpan<char> text, Key key)
    {
        var folded = text.ContainsAnyInRange('A', 'Z') ? InternFolded(text) : null;
        lock (gate)
        {
            if (count * 2 > slots.Length)
                Grow();
            if (Find(slots, text, key, out var slot) is { } existing)
                return existing;
            var name = new Name(text.ToString(), key, folded);
            Volatile.Write(ref slots[slot], name);
            count++;
            return name;
        }
    }

    private Name InternFolded(ReadOnlySpan<char> text)
    {
        var lower = text.Length <= 256 ? stackalloc char[text.Length] : new char[text.Length];
        for (var i = 0; i < text.Length; i++)
            lower[i] = char.IsAsciiLetterUpper(text[i]) ? (char)(text[i] | 0x20) : text[i];
        return Intern(lower);
    }

    private void Grow()
    {
        var larger = new Name?[slots.Length * 4];
        foreach (var name in slots)
        {
            if (name is null)
                continue;
            Find(larger, name.Text, name.Key, out var slot);
            larger[slot] = name;
        }
        slots = larger;
    }
}
