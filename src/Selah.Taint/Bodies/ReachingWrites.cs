using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// What is known at one point of a body: for each variable's slot the assignments that may have set it, and what is known of other values
/// on every path to here.
/// </summary>
public sealed class ReachingWrites : SlotSets<FlowNode>
{
    internal ReachingWrites() { }

    internal ReachingWrites(ReachingWrites other)
        : base(other) => (Known, Tests, Verdicts) = (other.Known, other.Tests, other.Verdicts);

    internal Knowledge[] Known { get; set; } = [];

    /// <summary>The tests of parameters that every path to here has passed.</summary>
    internal ParameterTest[] Tests { get; set; } = [];

    internal Verdicts Verdicts { get; set; } = Verdicts.None;

    internal new ReachingWrites Copy() => new(this);

    internal Knowledge? About(Key subject)
    {
        foreach (Knowledge known in Known)
            if (known.Subject.Id == subject)
                return known;
        return null;
    }

    internal void Learn(Knowledge known) =>
        Known = [.. About(known.Subject.Id) is null ? Known : Besides(known.Subject.Id), known];

    /// <param name="part">The one part of the variable that changes, if only one does.</param>
    internal void Forget(Name variable, Key? part)
    {
        Verdicts = Verdicts.Forgetting(variable);
        for (int i = Known.Length - 1; i >= 0; i--)
            if (Known[i].Subject.DependsOn(variable, part))
                Known = [.. Known.AsSpan(..i), .. Known.AsSpan((i + 1)..)];
    }

    /// <summary>Makes this cover the other too; false if it already did.</summary>
    internal bool Absorb(ReachingWrites other)
    {
        bool changed = Known != other.Known && Known.Length > 0 && KeepCommonKnowledge(other);
        Verdicts = Verdicts.Meeting(other.Verdicts);
        changed |= Tests != other.Tests && Tests.Length > 0 && KeepCommonTests(other.Tests);
        return base.Absorb(other) | changed;
    }

    private Knowledge[] Besides(Key subject) => Array.FindAll(Known, each => each.Subject.Id != subject);

    private bool KeepCommonTests(ParameterTest[] others)
    {
        // Paths that meet mostly share their start.
        int shared = Tests.AsSpan().CommonPrefixLength(others),
            before = Tests.Length;
        if (shared < before)
            Tests = shared == others.Length ? others : Array.FindAll(Tests, others.Contains);
        return Tests.Length < before;
    }

    private bool KeepCommonKnowledge(ReachingWrites other)
    {
        List<Knowledge> common = [];
        foreach (Knowledge mine in Known)
        {
            if (
                other.About(mine.Subject.Id) is not { } theirs || (mine.Replacement ?? theirs.Replacement) != (theirs.Replacement ?? mine.Replacement)
            )
                continue;
            common.Add(new Knowledge(mine.Subject, mine.Kinds | theirs.Kinds, mine.Replacement ?? theirs.Replacement));
        }
        if (common.SequenceEqual(Known))
            return false;
        Known = [.. common];
        return true;
    }
}
