using System.Runtime.CompilerServices;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>An assertion about a place, with the type that the place had before it.</summary>
internal sealed record Fact(Place Place, Assertion Assertion, PhpType Before)
{
    public bool SameAs(Fact other) => Place == other.Place && Assertion == other.Assertion;

    public bool Contradicts(Fact other) => Place == other.Place && Assertion.Contradicts(other.Assertion);
}

/// <summary>
/// What types alone cannot hold, such as "$a or $b is set": clauses that all hold, in each of which some fact holds.
/// Forgetting a clause is always safe, and the limits here forget freely.
/// </summary>
internal static class Clauses
{
    private const int MostClauses = 24,
        MostFacts = 64,
        MostProducts = 16;

    /// <summary>When there are too many, the oldest single fact goes first, as the types hold most of what it says.</summary>
    public static Fact[][] Add(Fact[][] clauses, Fact fact)
    {
        if (clauses.Length < MostClauses)
            return [.. clauses, [fact]];
        int dropped = Math.Max(0, Array.FindIndex(clauses, clause => clause.Length == 1));
        return [.. clauses.AsSpan(0, dropped), .. clauses.AsSpan(dropped + 1), [fact]];
    }

    public static Fact[][] Add(Fact[][] clauses, Fact[][] added) =>
        added.Length == 0 ? clauses : (Fact[][])[.. clauses, .. added] is var all && all.Length > MostClauses ? all[^MostClauses..] : all;

    public static Fact[][] Forget(Fact[][] clauses, Place place)
    {
        foreach (Fact[] clause in clauses)
        {
            if (Mentions(clause, place))
                return Without(clauses, place);
        }

        return clauses;
    }

    public static bool HasFactAbout(Fact[][] clauses, Place place)
    {
        foreach (Fact[] clause in clauses)
            if (clause is [var fact] && fact.Place == place)
                return true;
        return false;
    }

    /// <summary>Whether a clause of one fact says the same as this one, or with <paramref name="isOpposite"/> contradicts it.</summary>
    public static bool Settle(Fact[][] clauses, Fact fact, bool isOpposite)
    {
        foreach (Fact[] clause in clauses)
            if (clause is [var known] && (isOpposite ? known.Contradicts(fact) : known.SameAs(fact)))
                return true;
        return false;
    }

    /// <summary>After one element of an array has changed: clauses about the others, by their keys, still hold.</summary>
    public static Fact[][] ForgetWhole(Fact[][] clauses, Place array)
    {
        foreach (Fact[] clause in clauses)
        {
            if (Mentions(clause, array))
                return Array.FindAll(clauses, each => !Array.Exists(each, IsStale));
        }

        return clauses;

        bool IsStale(Fact fact) => fact.Place.DependsOn(array) && (fact.Place.Kind != PlaceKind.Element || fact.Place.Parent != array);
    }

    public static bool Mentions(Fact[] clause, Place place)
    {
        foreach (Fact fact in clause)
            if (fact.Place.DependsOn(place))
                return true;
        return false;
    }

    /// <summary>What holds when one side's clauses hold or the other's: those they share, and the products of the rest.</summary>
    public static Fact[][] Join(Fact[][] a, Fact[][] b)
    {
        if (a == b || a.Length == 0)
            return a;
        if (b.Length == 0)
            return b;
        Shelf shared = default,
            own = default;
        (int count, int ownCount) = (0, 0);
        foreach (Fact[] clause in a)
            (IndexOf(b, clause) >= 0 ? ref shared[count++] : ref own[ownCount++]) = clause;
        if (ownCount == 0)
            return a;

        // One more operand of a wide condition multiplies by one clause, and so is always taken.
        bool hasTooMany = ownCount > 1 && b.Length - count > 1 && ownCount * (b.Length - count) > MostProducts;
        for (int right = b.Length - 1; right >= 0 && !hasTooMany; right--)
        {
            if (IndexOf(a, b[right]) >= 0)
                continue;
            foreach (Fact[] left in own[..ownCount])
                if (count < MostClauses && Either(left, b[right]) is { } product)
                    shared[count++] = product;
        }

        return [.. shared[..count]];
    }

    private static Fact[][] Without(Fact[][] clauses, Place place)
    {
        Shelf kept = default;
        int count = 0;
        foreach (Fact[] clause in clauses)
            if (!Mentions(clause, place))
                kept[count++] = clause;
        return [.. kept[..count]];
    }

    public static int IndexOf(Fact[][] clauses, Fact[] clause)
    {
        for (int i = 0; i < clauses.Length; i++)
            if (clauses[i] == clause)
                return i;
        return -1;
    }

    private static Fact[]? Either(Fact[] left, Fact[] right)
    {
        foreach (Fact x in left)
            foreach (Fact y in right)
                if (x.Contradicts(y))
                    return null;
        Fact[] facts = left;
        foreach (Fact fact in right)
            if (!Has(left, fact))
                facts = [.. facts, fact];
        return facts.Length <= MostFacts ? facts : null;
    }

    private static bool Has(Fact[] clause, Fact wanted)
    {
        foreach (Fact fact in clause)
            if (fact.SameAs(wanted))
                return true;
        return false;
    }

    /// <summary>Room on the stack for as many clauses as a state has.</summary>
    [InlineArray(MostClauses)]
    private struct Shelf
    {
        private Fact[] _first;
    }
}
