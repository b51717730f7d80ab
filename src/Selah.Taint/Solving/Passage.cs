using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>What has become of the part of a value that lies past the keys that were read from it.</summary>
internal enum Remainder : byte
{
    /// <summary>It is as it was.</summary>
    Intact,

    /// <summary>It was used as text, so there was none.</summary>
    Text,

    /// <summary>It was made into one text, without what lay inside objects.</summary>
    Mixed,

    /// <summary>It was made into one text, objects and all.</summary>
    Dumped,
}

/// <summary>What sort of object a value that is tainted as a whole may be. Any property of such an object is tainted.</summary>
internal enum Opacity : byte
{
    /// <summary>None: it is text, or an array of texts.</summary>
    None,

    /// <summary>One without a class of the project, as a built-in decodes it.</summary>
    Data,

    /// <summary>Whatever a library has made of it.</summary>
    Any,
}

/// <summary>How near input still is to where it came in. The call of a function that only fetches fresh input is a source itself.</summary>
internal enum Freshness : byte
{
    Used,

    /// <summary>One field of the request, which has not been put anywhere or joined to other text.</summary>
    Fetched,

    /// <summary>A superglobal as a whole, wherever it is kept.</summary>
    Bulk,
}

/// <summary>What has happened to a value on its way from a start to some vertex, apart from its kinds.</summary>
/// <remarks>
/// Taint at <c>Taken · rest</c> in the starting value now lies at <c>Put · rest</c>, or at <c>Put</c> if the remainder was made into
/// text. From a parameter that is a line of a summary, which holds for any argument. From a source nothing is taken and there is no
/// rest, so it says where the taint lies. Applying a summary replays its line as the operations that made it, which serves both.
/// Paths have at most <see cref="Longest"/> keys, so there are finitely many passages. Each operation gives false if no taint is left.
/// </remarks>
internal struct Passage
{
    public const int Longest = 4;

    private const int MostObjects = 2,
        MostDropped = 8;

    /// <summary>The keys that were read, the last one first.</summary>
    public KeyPath? Taken;

    /// <summary>The keys of the remainder that were overwritten while it was intact.</summary>
    public KeyPath? Skipped;

    /// <summary>The keys that it was put under, the outermost first.</summary>
    public KeyPath? Put;

    /// <summary>The keys that were overwritten since it is tainted as a whole.</summary>
    public KeyPath? Spared;

    public Premises? Premises;

    /// <summary>The key that it had when it was read at a local variable, and that variable.</summary>
    public (Key Key, Key Local) Carrying;

    public Remainder Remainder;

    public Opacity Opacity;

    /// <summary>It came in as an argument, so it returns to that call alone, by way of the summary.</summary>
    public bool IsFromCaller;

    public Freshness Freshness;

    public Doubt Doubt;

    public static Passage OfParameter => new() { Freshness = Freshness.Bulk };

    public readonly Key Hash =>
        new Key((ulong)Remainder | ((ulong)Opacity << 6) | (IsFromCaller ? 8UL : 0) | ((ulong)Freshness << 4) | ((ulong)Doubt << 8))
            .And(
                new Key((Taken?.Hash.Value ?? 0) + (3 * (Skipped?.Hash.Value ?? 0)) + (5 * (Put?.Hash.Value ?? 0)) + (7 * (Spared?.Hash.Value ?? 0)))
            )
            .And(new Key((Premises?.Hash ?? 0) + (11 * Carrying.Key.Value) + Carrying.Local.Value));

    public static Passage OfSource(Freshness freshness) => new() { Remainder = Remainder.Mixed, Freshness = freshness };

    /// <summary>Does what a vertex does, unless that takes more than the vertex to know.</summary>
    public bool Pass(in Vertex vertex, int number, Heritage heritage)
    {
        switch (vertex.Op)
        {
            case FlowOp.Mix or FlowOp.Sink or FlowOp.Probe:
                return Collapse(Remainder.Mixed, Opacity.None);
            case FlowOp.Land:
                Freshness = Freshness.Used;
                return Collapse(Remainder.Text, Opacity.None);
            case FlowOp.Objects:
                return Put is null ? Remainder != Remainder.Intact ? Opacity != Opacity.None : KeepObjects() : PathKeys.IsInsideObject(Put.First);
            case FlowOp.Convert:
                return Collapse(Remainder.Mixed, (Opacity)vertex.Value);
            case FlowOp.Dump:
                return Collapse(Remainder.Dumped, Opacity.Data);
            case FlowOp.Read:
                return Read(vertex.Key, heritage);
            case FlowOp.Wrap:
                return Wrap(vertex.Key);
            case FlowOp.Kill:
                return Kill(vertex.Key);
            case FlowOp.Doubt:
                Lower((Doubt)vertex.Value);
                return true;
            case FlowOp.Stored:
                // What is stored reaches other clients too.
                Doubt = Doubt == Doubt.OwnClient ? Doubt.None : Doubt;
                return true;
            case FlowOp.If or FlowOp.Unless:
                return Premises.Add(ref Premises, vertex.Index, vertex.Key, vertex.Op == FlowOp.Unless, heritage);
            case FlowOp.IfConstant:
                return Premises.About(Premises, vertex.Index) is var known && PathKeys.SaysSomething(known);
            case FlowOp.IfListed:
                return Premises.Add(ref Premises, Premises.List, new Key((ulong)number), isDenied: false, heritage);
            default:
                return true;
        }
    }

    /// <summary>The first reason stays.</summary>
    public void Lower(Doubt reason) => Doubt = Doubt == Doubt.None ? reason : Doubt;

    public bool Collapse(Remainder how, Opacity opacity)
    {
        if (how == Remainder.Text ? Put is not null : how == Remainder.Mixed && Put is { Objects: > 0 })
            return false;
        (Put, Spared, Opacity, Remainder) = (null, null, opacity, Remainder == Remainder.Intact ? how : Remainder);
        return true;
    }

    public bool Read(Key key, Heritage heritage)
    {
        Key local = PathKeys.IsLocal(key) ? key : default,
            found = default;
        key = local == default ? Resolved(key) : PathKeys.AnyLike(key);
        if (Put is { } put)
        {
            (Put, found) = (put.Rest, put.First);
            if (!Meets(found, key, heritage))
                return false;
        }
        else if (Remainder != Remainder.Intact)
        {
            if (!ReadText(key))
                return false;
        }
        else
        {
            found = local == default || KeyPath.Has(Taken, PathKeys.Carried) || Taken is { Length: Longest } ? default : PathKeys.Carried;
            if (!Take(found == default ? key : found))
                return false;
        }
        if (local != default)
            Carrying = found == default ? default : (found, local);
        return true;
    }

    public bool Wrap(Key key)
    {
        // What was crowded out of its keys stays a whole and goes into no object, or it would multiply again.
        if (Doubt == Doubt.Crowded)
            return Put is null && !PathKeys.IsInsideObject(key);
        if (PathKeys.IsLocal(key))
            (key, Carrying) = (KeyIn(key), Carrying.Local == key ? default : Carrying);
        if (!Shorten(Longest - 1) || (PathKeys.IsInsideObject(key) && Put is { Objects: MostObjects }))
            return false;
        Put = new KeyPath(Resolved(key), Put);
        Freshness = Freshness == Freshness.Bulk ? Freshness : Freshness.Used;
        return true;
    }

    public bool Kill(Key key)
    {
        key = Resolved(key);
        if (!PathKeys.IsExact(key) && key != PathKeys.Keys)
            return true;
        if (Put is not null)
            return Put.First != key;
        ref KeyPath? dropped = ref Remainder == Remainder.Intact ? ref Skipped : ref Spared;
        if (
            dropped is not { Length: MostDropped }
            && !KeyPath.Has(dropped, key)
            && (Remainder == Remainder.Intact || Opacity != Opacity.None || !PathKeys.IsInsideObject(key))
        )
            dropped = new KeyPath(key, dropped);
        return true;
    }

    /// <summary>
    /// Cutting off array keys only taints more. Cutting into an object would taint all that it can reach, so then the passage is given
    /// up: what lies that deep is still found through the cell of its class.
    /// </summary>
    public bool Shorten(int length)
    {
        if (Put is null || Put.Length <= length)
            return true;
        (int objects, Put, Spared) = (Put.Objects, KeyPath.Take(Put, length), null);
        Remainder = Remainder == Remainder.Intact ? Remainder.Mixed : Remainder;
        return (Put?.Objects ?? 0) == objects;
    }

    /// <summary>What a local variable stands for as a key of this value.</summary>
    public readonly Key KeyIn(Key local) => Carrying.Local == local ? Carrying.Key : PathKeys.Unnamed(local);

    /// <summary>Forgets what is said in terms of the function that the value is leaving.</summary>
    public void LeaveFunction()
    {
        Put = KeyPath.Map(Put, Premises, static (key, claims) =>
            PathKeys.ParameterOf(key) is { } parameter ? PathKeys.Named(Premises.About(claims, parameter), key) : key
        );
        (Premises, Carrying, IsFromCaller) = (null, default, false);
        Freshness = Freshness == Freshness.Bulk ? Freshness : Freshness.Used;
    }

    private readonly Key Resolved(Key key) =>
        PathKeys.ParameterOf(key) is { } parameter && Premises.About(Premises, parameter) is var known && known != default
            ? PathKeys.AsSortOf(known, key)
            : key;

    /// <summary>Whether reading at a key can give what was put at another. If one is a parameter, that takes a premise.</summary>
    private bool Meets(Key put, Key read, Heritage heritage)
    {
        if (!PathKeys.MayBeSame(put, read))
            return false;
        if (put == PathKeys.Carried && PathKeys.IsExact(read))
        {
            static Key Pin(Key key, Key to) => key == PathKeys.Carried ? to : key;
            (Taken, Put, Carrying) = (KeyPath.Map(Taken, read, Pin), KeyPath.Map(Put, read, Pin), default);
            return true;
        }
        if (PathKeys.IsSome(put) && !PathKeys.IsLocal(put))
        {
            if (PathKeys.SaysSomething(read) || read == PathKeys.Step)
                Lower(Doubt.Unnamed);
            return PathKeys.ParameterOf(read) is not { } name || Premises.Add(ref Premises, name, PathKeys.SomeElement, isDenied: true, heritage);
        }
        (Key variable, Key other) = PathKeys.ParameterOf(read) is null ? (put, read) : (read, put);
        return PathKeys.ParameterOf(variable) is not { } parameter
            || !PathKeys.SaysSomething(other)
            || Premises.Add(ref Premises, parameter, PathKeys.AsSortOf(other, PathKeys.AnyElement), isDenied: false, heritage);
    }

    /// <summary>Text has no properties.</summary>
    private bool ReadText(Key key)
    {
        if ((PathKeys.IsInsideObject(key) && (Opacity == Opacity.None || key == StoredColumns.Rows)) || KeyPath.Has(Spared, key))
            return false;
        Spared = null;
        if (Freshness == Freshness.Bulk && key != PathKeys.AnyLike(key))
            Freshness = Freshness.Fetched;
        return true;
    }

    /// <summary>Of a value that is not known yet, that means any of its properties.</summary>
    private bool KeepObjects() => Take(PathKeys.AnyProperty) && Wrap(PathKeys.AnyProperty);

    private bool Take(Key key)
    {
        if (KeyPath.Has(Skipped, key) || (PathKeys.IsInsideObject(key) && Taken is { Objects: MostObjects }))
            return false;
        Skipped = null;
        if (Taken is { Length: Longest })
            (Remainder, Opacity) = (Remainder.Mixed, PathKeys.IsInsideObject(key) ? Opacity.Data : Opacity.None);
        else
            Taken = new KeyPath(key, Taken);
        return true;
    }
}
