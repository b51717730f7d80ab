using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// Where in a value taint sits. Paths are interned. One ends either in text, or in something opaque: a value that unseen
/// code has made of the text, any property of which may be tainted.
/// </summary>
internal sealed class AccessPath
{
    private const int Longest = 3;

    private Dictionary<Key, AccessPath>? _wrapped;
    private readonly List<AccessPath> _all;

    private AccessPath(List<AccessPath> all, bool isOpaque)
    {
        (Rest, _all, Id, IsOpaque) = (this, all, all.Count, isOpaque);
        all.Add(this);
    }

    private AccessPath(Key first, AccessPath rest)
    {
        (_all, Id, First, Rest, Length) = (rest._all, rest._all.Count, first, rest, rest.Length + 1);
        ObjectKey = PathKeys.IsInsideObject(first) ? first : rest.ObjectKey;
        _all.Add(this);
    }

    public int Id { get; }

    /// <summary><see cref="PathKeys.Whole"/> for an empty path.</summary>
    public Key First { get; }
    public AccessPath Rest { get; }
    public int Length { get; }

    public bool IsOpaque { get; }

    /// <summary>The first key that leads into an object, if any.</summary>
    public Key? ObjectKey { get; }
    public bool EntersObject => ObjectKey is not null;

    /// <summary>The two empty paths, from which all others are made.</summary>
    public static (AccessPath Text, AccessPath Opaque) Roots()
    {
        List<AccessPath> all = [];
        return (new AccessPath(all, false), new AccessPath(all, true));
    }

    /// <summary>What is left of the taint in the part at a key. Text has no properties.</summary>
    public AccessPath? At(Key key) => (Length == 0 ? IsOpaque || !PathKeys.IsInsideObject(key) : PathKeys.MayBeSame(First, key)) ? Rest : null;

    public AccessPath WithId(int id) => _all[id];

    /// <summary>The same taint, once the value is put at a key.</summary>
    public AccessPath? Under(Key key)
    {
        Recursion.Guard();
        if (Length == Longest)
            return Shortened(Longest - 1)?.Under(key);
        if (!(_wrapped ??= []).TryGetValue(key, out AccessPath? longer))
            _wrapped[key] = longer = new AccessPath(key, this);
        return longer;
    }

    /// <summary>
    /// Cutting off array keys only taints more. Cutting into an object would taint all that it can reach, so then the path is
    /// given up: what lies that deep is still found through the cell of its class.
    /// </summary>
    public AccessPath? Shortened(int length)
    {
        Recursion.Guard();
        return Length <= length ? this
            : length > 0 ? Rest.Shortened(length - 1)?.Under(First)
            : EntersObject ? null
            : Rest.Shortened(0);
    }
}
