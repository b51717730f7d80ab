using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Where in a value taint sits. Paths are interned; the empty one is the whole value, with everything in it.</summary>
internal sealed class AccessPath
{
    private const int Longest = 3;

    private Dictionary<Name, AccessPath>? _wrapped;

    public AccessPath() => Rest = this;

    private AccessPath(Name first, AccessPath rest) => (First, Rest, Length) = (first, rest, rest.Length + 1);

    public Name? First { get; }
    public AccessPath Rest { get; }
    public int Length { get; }
    public bool EntersObject => First is not null && (PathKeys.IsInsideObject(First) || Rest.EntersObject);

    /// <summary>The same taint, once the value is put at a key. Past the limit the far end is dropped, which only taints more.</summary>
    public AccessPath Under(Name key)
    {
        if (Length == Longest) return WithoutLast().Under(key);
        if (!(_wrapped ??= []).TryGetValue(key, out AccessPath? longer)) _wrapped[key] = longer = new AccessPath(key, this);
        return longer;
    }

    private AccessPath WithoutLast() => Length == 1 ? Rest : Rest.WithoutLast().Under(First!);
}
