using Selah.Syntax;

namespace Selah.Taint;

/// <summary>An immutable list of <see cref="PathKeys"/>; the empty one is null. Lists with one hash count as equal.</summary>
internal sealed class KeyPath(Key first, KeyPath? rest)
{
    public Key First { get; } = first;

    public KeyPath? Rest { get; } = rest;

    public Key Hash { get; } = (rest?.Hash ?? new Key(1)).And(first);

    public int Length { get; } = 1 + (rest?.Length ?? 0);

    /// <summary>How many of its keys lead into an object.</summary>
    public int Objects { get; } = (PathKeys.IsInsideObject(first) ? 1 : 0) + (rest?.Objects ?? 0);

    public static bool Has(KeyPath? path, Key key)
    {
        while (path is not null && path.First != key)
            path = path.Rest;
        return path is not null;
    }

    /// <summary>The default for the empty path.</summary>
    public static Key Last(KeyPath? path)
    {
        while (path?.Rest is not null)
            path = path.Rest;
        return path?.First ?? default;
    }

    public static KeyPath? Take(KeyPath? path, int count)
    {
        Recursion.Guard();
        return path is null || count == 0 ? null
            : path.Length <= count ? path
            : new KeyPath(path.First, Take(path.Rest, count - 1));
    }

    public static KeyPath? Map<T>(KeyPath? path, T state, Func<Key, T, Key> change)
    {
        Recursion.Guard();
        if (path is null)
            return null;
        (Key key, KeyPath? tail) = (change(path.First, state), Map(path.Rest, state, change));
        return key == path.First && tail == path.Rest ? path : new KeyPath(key, tail);
    }

    /// <summary>Writes the keys into a buffer, last first, and gives the part that they fill.</summary>
    public static Span<Key> Reversed(KeyPath? path, Span<Key> buffer)
    {
        Span<Key> keys = buffer[..(path?.Length ?? 0)];
        for (; path is not null; path = path.Rest)
            keys[path.Length - 1] = path.First;
        return keys;
    }
}
