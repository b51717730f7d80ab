using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// What must hold of a function's arguments for a flow in it to happen: an immutable list of claims, all of which hold. A claim is
/// known if the flow came in from a call that made it true. Otherwise it is assumed, and tested at each call that the flow returns to.
/// </summary>
/// <param name="subject">A parameter, <see cref="Receiver"/> or <see cref="List"/>.</param>
/// <param name="isDenied">The subject is anything but the key. With <see cref="PathKeys.SomeElement"/>, a constant makes the flow a guess.</param>
internal sealed class Premises(int subject, Key key, bool isDenied, Premises? rest)
{
    /// <summary>The key is a class that <c>$this</c> is an instance of.</summary>
    public const int Receiver = 63;

    /// <summary>The key is the vertex of an <see cref="FlowOp.IfListed"/>, whose list must be tainted.</summary>
    public const int List = -1;

    // Forgetting a claim only lets more through.
    private const int Most = 32;

    public int Subject { get; } = subject;

    public Key Key { get; } = key;

    public bool IsDenied { get; } = isDenied;

    public Premises? Rest { get; } = rest;

    /// <summary>The same whatever the order of the claims.</summary>
    public ulong Hash { get; } = (rest?.Hash ?? 0) + key.And((2 * subject) + (isDenied ? 1 : 0)).Value;

    private int Count { get; } = 1 + (rest?.Count ?? 0);

    /// <summary>The latest thing that the subject is claimed to be; the default if there is none.</summary>
    public static Key About(Premises? claims, int subject)
    {
        while (claims is not null && (claims.Subject != subject || claims.IsDenied))
            claims = claims.Rest;
        return claims?.Key ?? default;
    }

    public static Key Latest(Premises? claims) => OnlyLatest(claims)?.Key ?? default;

    /// <summary>The latest claim that says what something is.</summary>
    public static Premises? OnlyLatest(Premises? claims)
    {
        while (claims is { IsDenied: true })
            claims = claims.Rest;
        return claims?.Rest is null ? claims : new Premises(claims.Subject, claims.Key, isDenied: false, null);
    }

    /// <summary>Whether an argument that is known to be one thing can be claimed to be, or not to be, another.</summary>
    public static bool Allows(Key known, Key claimed, bool isDenied) =>
        isDenied ? known != claimed : !PathKeys.AreOfOneSort(known, claimed) || PathKeys.MayBeSame(known, claimed);

    /// <summary>Adds a claim; false if it contradicts the others.</summary>
    public static bool Add(ref Premises? claims, int subject, Key key, bool isDenied, Heritage heritage)
    {
        for (Premises? each = claims; each is not null; each = each.Rest)
        {
            if (each.Subject != subject)
                continue;
            if (each.Key == key)
                return each.IsDenied == isDenied;
            if (subject == List || each.IsDenied)
                continue;
            if (subject == Receiver ? !heritage.Related(each.Key).Contains(key) : !Allows(each.Key, key, isDenied))
                return false;
            if (subject == Receiver ? heritage.IsA(each.Key, key) : PathKeys.IsExact(each.Key))
                return true;
        }
        if (claims is not { Count: Most })
            claims = new Premises(subject, key, isDenied, claims);
        return true;
    }

    public static Premises? Without(Premises? claims, int subject, Key key)
    {
        Recursion.Guard();
        return claims is null ? null
            : claims.Subject == subject && claims.Key == key ? claims.Rest
            : new Premises(claims.Subject, claims.Key, claims.IsDenied, Without(claims.Rest, subject, key));
    }
}
