namespace Selah.Taint;

/// <summary>What a stretch of a flow does to the kinds of taint: some survive, and others are added if any of a third set came in.</summary>
internal readonly record struct KindChange(ulong Kept, ulong Added = 0, ulong Trigger = 0)
{
    public static KindChange None => new(TaintKinds.All);

    public bool LeavesNothing => (Kept | Added) == 0;

    public ulong ApplyTo(ulong kinds) => (kinds & Kept) | ((kinds & Trigger) == 0 ? 0 : Added);

    /// <summary>The kinds that must come in for any of these to come out.</summary>
    public ulong NeededFor(ulong afterwards) => (Kept & afterwards) | ((Added & afterwards) == 0 ? 0 : Trigger);

    /// <summary>Exact unless both add kinds; then either trigger adds them all.</summary>
    public KindChange Then(in KindChange next)
    {
        ulong carried = next.ApplyTo(Added),
            nextTrigger = Kept & next.Trigger;
        return new(Kept & next.Kept, carried | (nextTrigger == 0 ? 0 : next.Added), (carried == 0 ? 0 : Trigger) | nextTrigger);
    }

    public KindChange Or(in KindChange other) => new(Kept | other.Kept, Added | other.Added, Trigger | other.Trigger);
}
