namespace Selah.Taint;

/// <summary>The flows into the list of one <see cref="FlowOp.IfListed"/>, and those that pass it with only the kinds that the list holds.</summary>
internal sealed class AllowList
{
    private readonly Lock _gate = new();
    private readonly Stride _stride = new(new KindChange(0));

    public List<Offer> Waiting { get; } = [];

    /// <summary>The sightings at its <see cref="FlowOp.Probe"/>.</summary>
    public List<int> Probes { get; } = [];

    public void Wait(in Offer offer, Spreader spreader)
    {
        Waiting.Add(offer);
        if (Probes is not [])
            spreader.Send(spreader.Released(offer, _stride));
    }

    public void Fill(int probe, Spreader spreader)
    {
        Probes.Add(probe);
        foreach (Offer offer in Probes is [_] ? Waiting : [])
            spreader.Send(spreader.Released(offer, _stride));
    }

    /// <summary>False if it held these kinds already.</summary>
    public bool Hold(ulong kinds)
    {
        lock (_gate)
        {
            ulong before = _stride.Change.Kept;
            _stride.Change = new KindChange(before | kinds);
            return (kinds & ~before) != 0;
        }
    }
}
