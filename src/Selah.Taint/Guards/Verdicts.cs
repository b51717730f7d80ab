using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// The checks that every path to one point has passed, and those that have on every path where a flag has some truth. So a check still
/// counts if it only sets <c>$ok</c> or adds to <c>$errors</c>, and that is tested later. It is immutable, and empty for most bodies.
/// </summary>
internal sealed class Verdicts
{
    /// <param name="Root">The variable whose change makes it void.</param>
    public readonly record struct Passed(Name? Root, Vetting Check);

    /// <param name="Then">Null if the flag cannot have that truth here.</param>
    private readonly record struct Implication(Name Flag, bool Truth, Passed[]? Then);

    private readonly Passed[] _passed;
    private readonly Implication[] _implied;

    private Verdicts(Passed[] passed, Implication[] implied) => (_passed, _implied) = (passed, implied);

    public static Verdicts None { get; } = new([], []);

    public Verdicts After(Passed check) => _passed.Contains(check) ? this : new([.. _passed, check], _implied);

    /// <param name="then">Null if the flag cannot have that truth.</param>
    public Verdicts Implying(Name flag, bool truth, Passed[]? then) =>
        new(_passed, [.. _implied.Where(each => (each.Flag, each.Truth) != (flag, truth)), new Implication(flag, truth, then)]);

    /// <summary>What has passed if the flag has this truth, beyond what has on every path; null if it cannot have it.</summary>
    public Passed[]? If(Name flag, bool truth)
    {
        foreach (Implication each in _implied)
            if (each.Flag == flag && each.Truth == truth)
                return each.Then;
        return [];
    }

    public Verdicts Forgetting(Name variable)
    {
        Passed[] Others(Passed[] checks) => Array.FindAll(checks, each => each.Root != variable);
        return this == None ? this
            : new(
                Others(_passed),
                [.. _implied.Where(each => each.Flag != variable).Select(each => each with { Then = each.Then is null ? null : Others(each.Then) })]
            );
    }

    /// <summary>What holds where the paths of two meet.</summary>
    public Verdicts Meeting(Verdicts other)
    {
        if (this == other)
            return this;
        Passed[] passed = [.. _passed.Intersect(other._passed)];
        List<Implication> implied = [];
        foreach ((Name flag, bool truth) in _implied.Concat(other._implied).Select(each => (each.Flag, each.Truth)).Distinct())
        {
            (IEnumerable<Passed>? mine, IEnumerable<Passed>? theirs) =
                (If(flag, truth)?.Concat(_passed), other.If(flag, truth)?.Concat(other._passed));
            Passed[]? both = (mine is null || theirs is null ? mine ?? theirs : mine.Intersect(theirs))?.Except(passed).ToArray();
            if (both is not [])
                implied.Add(new Implication(flag, truth, both));
        }
        return passed is [] && implied is [] ? None : new(passed, [.. implied]);
    }
}
