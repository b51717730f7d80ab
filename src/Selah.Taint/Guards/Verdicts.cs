using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// The checks that every path to one point has passed, and those that have on every path where a flag has some truth. So a check still
/// counts if it only sets <c>$ok</c> or adds to <c>$errors</c>, and that is tested later. It is immutable, and empty for most bodies.
/// </summary>
internal sealed class Verdicts
{
    /// <param name="Root">The variable whose change makes it void.</param>
    public sealed record Passed(Name? Root, Vetting Check);

    /// <param name="Then">Null if the flag cannot have that truth here.</param>
    private readonly record struct Implication(Name Flag, bool Truth, Passed[]? Then);

    private readonly Passed[] _passed;
    private readonly Implication[] _implied;

    private Verdicts(Passed[] passed, Implication[] implied) => (_passed, _implied) = (passed, implied);

    public static Verdicts None { get; } = new([], []);

    public Verdicts After(Passed check) => Has(_passed, check) ? this : new([.. _passed, check], _implied);

    /// <param name="then">Null if the flag cannot have that truth.</param>
    public Verdicts Implying(Name flag, bool truth, Passed[]? then) =>
        new(_passed, [.. _implied.Where(each => (each.Flag, each.Truth) != (flag, truth)), new Implication(flag, truth, then)]);

    /// <summary>What has passed if the flag has this truth, beyond what has on every path; null if it cannot have it.</summary>
    public Passed[]? If(Name flag, bool truth) => IndexOf(flag, truth) is >= 0 and int index ? _implied[index].Then : [];

    public Verdicts Forgetting(Name variable) => Mentions(variable) ? Without(variable) : this;

    /// <summary>What holds where the paths of two meet.</summary>
    public Verdicts Meeting(Verdicts other)
    {
        if (this == other)
            return this;
        Passed[] passed = Common(_passed, other._passed);
        if (_implied is [] && other._implied is [])
            return passed == _passed ? this : passed == other._passed ? other : new(passed, []);
        List<Implication> implied = [];
        for (int i = 0; i < _implied.Length + other._implied.Length; i++)
        {
            (Name flag, bool truth, _) = i < _implied.Length ? _implied[i] : other._implied[i - _implied.Length];
            if (i >= _implied.Length && IndexOf(flag, truth) >= 0)
                continue;
            (Passed[]? mine, Passed[]? theirs) = (AllIf(flag, truth), other.AllIf(flag, truth));
            Passed[]? all = mine is null || theirs is null ? mine ?? theirs : Common(mine, theirs),
                both = all is null or [] ? all : all == passed ? [] : Except(all, passed);
            if (both is not [])
                implied.Add(new Implication(flag, truth, both));
        }
        return passed is [] && implied is [] ? None : new(passed, [.. implied]);
    }

    private static bool Has(Passed[] checks, Passed wanted)
    {
        foreach (Passed each in checks)
            if (ReferenceEquals(each, wanted) || (each.Check.Subject == wanted.Check.Subject && each == wanted))
                return true;
        return false;
    }

    /// <summary>Paths that meet mostly share their start, and then one list is the answer.</summary>
    private static Passed[] Common(Passed[] first, Passed[] second)
    {
        (Passed[] shorter, Passed[] longer) = first.Length <= second.Length ? (first, second) : (second, first);
        for (int i = 0; i < shorter.Length; i++)
            if (!ReferenceEquals(shorter[i], longer[i]))
                return [.. shorter.AsSpan(..i), .. Among(shorter[i..], longer)];
        return shorter;
    }

    private static Passed[] Among(Passed[] checks, Passed[] others) => Array.FindAll(checks, each => Has(others, each));

    private static bool HasRoot(Passed[] checks, Name variable)
    {
        foreach (Passed each in checks)
            if (each.Root == variable)
                return true;
        return false;
    }

    private static Passed[] Except(Passed[] checks, Passed[] others) => Array.FindAll(checks, each => !Has(others, each));

    private int IndexOf(Name flag, bool truth)
    {
        for (int i = 0; i < _implied.Length; i++)
            if (_implied[i].Flag == flag && _implied[i].Truth == truth)
                return i;
        return -1;
    }

    private Verdicts Without(Name variable)
    {
        Passed[] Others(Passed[] checks) => Array.FindAll(checks, each => each.Root != variable);
        return new(
            Others(_passed),
            [.. _implied.Where(each => each.Flag != variable).Select(each => each with { Then = each.Then is null ? null : Others(each.Then) })]
        );
    }

    private Passed[]? AllIf(Name flag, bool truth) => If(flag, truth) is { } then ? then is [] ? _passed : [.. _passed, .. then] : null;

    private bool Mentions(Name variable)
    {
        foreach (Implication each in _implied)
            if (each.Flag == variable || HasRoot(each.Then ?? [], variable))
                return true;
        return HasRoot(_passed, variable);
    }
}
