namespace Selah.Taint;

/// <summary>What has happened to the kinds of taint since a context began: which survive, and which have been added.</summary>
internal readonly record struct KindChange(ulong Kept, ulong Added)
{
    public static KindChange None => new(TaintKinds.All, 0);

    public bool LeavesNothing => (Kept | Added) == 0;

    public ulong ApplyTo(ulong kinds) => (kinds & Kept) | Added;

    /// <summary>The kinds that must come in for any of these to come out.</summary>
    public ulong NeededFor(ulong afterwards) => (Added & afterwards) != 0 ? TaintKinds.All : Kept & afterwards;

    public KindChange Then(KindChange next) => new(Kept & next.Kept, next.ApplyTo(Added));
}
