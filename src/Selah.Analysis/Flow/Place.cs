using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal enum PlaceKind : byte
{
    Variable,
    Static,
    Property,
    Element,
    ElementAt,
    MethodResult,

    /// <summary>Bound where a test has shown that its parent has the method of this name.</summary>
    HasMethod,

    /// <summary>Bound while its parent holds the name of the type or class of its index.</summary>
    Description,
}

/// <summary>Something whose type the flow can know better than its declaration: <c>$a</c>, <c>$a->b['c']</c>, <c>A::$d</c>.</summary>
internal sealed class Place(int slot, PlaceKind kind, Place? parent, Name? name, ArrayKey key, Place? index)
{
    public int Slot { get; } = slot;
    public PlaceKind Kind { get; } = kind;
    public Place? Parent { get; } = parent;
    public Name? Name { get; } = name;
    public ArrayKey Key { get; } = key;
    public Place? Index { get; } = index;

    /// <summary>The places that mean something else once this one is assigned: its parts, and what it is the index of.</summary>
    public List<Place>? Dependents { get; set; }

    /// <summary>For an element: the body reads it somewhere, and so takes it to exist.</summary>
    public bool WasRead { get; set; }

    public bool DependsOn(Place other)
    {
        // A place comes after those that it is made of.
        if (Slot <= other.Slot || Parent is null)
            return this == other;
        Recursion.Guard();
        return Parent.DependsOn(other) || Index?.DependsOn(other) == true;
    }

    public override string ToString() =>
        Kind switch
        {
            PlaceKind.Variable => $"${Name}",
            PlaceKind.Static => $"{Name}",
            PlaceKind.Property => $"{Parent}->{Name}",
            PlaceKind.Element => $"{Parent}[{Key.Atom}]",
            PlaceKind.ElementAt => $"{Parent}[{Index}]",
            _ => $"{Parent}->{Name}()",
        };
}

/// <summary>Gives each place in a body its slot in the flow state.</summary>
internal sealed class PlaceTable
{
    private readonly NameMap<Place> _variables = [];
    private NameMap<Place>? _statics;
    private readonly List<Place> _all = [];

    /// <summary>The parts of the places that have many; a few are quicker to scan.</summary>
    private Dictionary<(Place, PlaceKind, Name?, ArrayKey, Place?), Place>? _further;

    public List<Place> All => _all;
    public bool HasStatics => _statics is not null;

    public Place Variable(Name name) => Root(_variables, PlaceKind.Variable, name);

    /// <summary>A static property or a constant, named with its class.</summary>
    public Place Static(string name) => Root(_statics ??= [], PlaceKind.Static, Name.Of(name));

    public Place Part(Place parent, PlaceKind kind, Name? name = null, ArrayKey key = default, Place? index = null)
    {
        const int mostScanned = 16;
        List<Place> parts = parent.Dependents ??= [];
        for (int i = 0; i < Math.Min(parts.Count, mostScanned); i++)
        {
            if (parts[i] is var part && part.Name == name && part.Kind == kind && part.Parent == parent && part.Index == index && part.Key == key)
                return part;
        }
        if (parts.Count > mostScanned && _further?.GetValueOrDefault((parent, kind, name, key, index)) is { } known)
            return known;
        var added = new Place(_all.Count, kind, parent, name, key, index);
        _all.Add(added);
        parts.Add(added);
        if (parts.Count > mostScanned)
            (_further ??= [])[(parent, kind, name, key, index)] = added;
        if (index is not null)
            (index.Dependents ??= []).Add(added);
        return added;
    }

    private Place Root(NameMap<Place> roots, PlaceKind kind, Name name)
    {
        if (roots.TryGetValue(name, out Place? known))
            return known;
        _all.Add(roots[name] = new Place(_all.Count, kind, null, name, default, null));
        return _all[^1];
    }
}
