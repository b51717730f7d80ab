using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Where in a value taint sits. Paths are interned; the empty one is the whole value, with everything in it.</summary>
internal sealed class AccessPath
{
    private const int Longest = 3;

    private readonly AccessPath _whole;
    private Dictionary<Name, AccessPath>? _wrapped;
    private int _lastId;

    public AccessPath() => Rest = _whole = this;

    private AccessPath(Name first, AccessPath rest) =>
        (_whole, Id, First, Rest, Length, ObjectKey) = (rest._whole, ++rest._whole._lastId, first, rest, rest.Length + 1, PathKeys.IsInsideObject(first) ? first : rest.ObjectKey);

    public int Id { get; }
    public Name? First { get; }
    public AccessPath Rest { get; }
    public int Length { get; }

    /// <summary>The first key that leads into an object, if any.</summary>
    public Name? ObjectKey { get; }
    public bool EntersObject => ObjectKey is not null;

    /// <summary>The same taint, once the value is put at a key.</summary>
    public AccessPath? Under(Name key)
    {
        if (Length == Longest) return Shortened(Longest - 1)?.Under(key);
        if (!(_wrapped ??= []).TryGetValue(key, out AccessPath? longer)) _wrapped[key] = longer = new AccessPath(key, this);
        return longer;
    }

    /// <summary>
    /// Cutting off array keys only taints more. Cutting into an object would taint all that it can reach, so then the path is
    /// given up: what lies that deep is still found through the cell of its class.
    /// </summary>
    public AccessPath? Shortened(int length) => Length <= length ? this
        : length > 0 ? Rest.Shortened(length - 1)?.Under(First!) : EntersObject ? null : Rest.Shortened(0);
}
