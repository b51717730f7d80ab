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
        added.Length == 0 ? clauses : [.. clauses.Concat(added).TakeLast(MostClauses)];

    public static Fact[][] Forget(Fact[][] clauses, Place place)
    {
        foreach (Fact[] clause in clauses)
        {
            if (Mentions(clause, place))
                return [.. clauses.Where(each => !Mentions(each, place))];
        }
        return clauses;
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
        List<Fact[]> joined = [],
            onlyA = [];
        foreach (Fact[] clause in a)
            (IndexOf(b, clause) >= 0 ? joined : onlyA).Add(clause);
        if (onlyA.Count == 0)
            return a;
        // One more operand of a wide condition multiplies by one clause, and so is always taken.
        if (onlyA.Count > 1 && b.Length - joined.Count > 1 && onlyA.Count * (b.Length - joined.Count) > MostProducts)
            return [.. joined];
        foreach (Fact[] right in b.Reverse())
        {
            if (IndexOf(a, right) >= 0)
                continue;
            foreach (Fact[] left in onlyA)
                if (joined.Count < MostClauses && Either(left, right) is { } product)
                    joined.Add(product);
        }
        return [.. joined];
    }

    private static int IndexOf(Fact[][] clauses, Fact[] clause)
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
            if (!Array.Exists(left, fact.SameAs))
                facts = [.. facts, fact];
        return facts.Length <= MostFacts ? facts : null;
    }
}
