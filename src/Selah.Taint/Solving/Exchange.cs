using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>The offers that one member of the crew makes in a round, and those that it made in the last.</summary>
internal sealed class Outbox
{
    private List<Offer> _filling = [],
        _sent = [];

    /// <summary>For each offer of this round, the group that is to get it.</summary>
    public List<int> Groups { get; } = [];

    public ref readonly Offer Sent(int index) => ref AsSpan(_sent)[index];

    public void Add(int group, in Offer offer)
    {
        _filling.Add(offer);
        Groups.Add(group);
    }

    public void Send()
    {
        (_filling, _sent) = (_sent, _filling);
        _filling.Clear();
        Groups.Clear();
    }
}

/// <summary>Carries offers from one round to the next, and has the crew work on each group of vertices that has got any.</summary>
/// <remarks>
/// A group gets its offers in the order of the groups that made them, and from each of those in the order in which it did. Neither the
/// threads nor the way that groups are put together into jobs can change that.
/// </remarks>
internal sealed class Exchange(int groupCount, Crew crew)
{
    // Fewer offers are done sooner than another thread could be woken.
    private const int SmallestJob = 32,
        JobsForEach = 32;

    public delegate void GroupHandler(int member, int group, ReadOnlySpan<(int Member, int Index)> offers);

    private readonly int[] _cursors = new int[groupCount];
    private readonly List<int> _groups = [];
    private readonly List<(int Member, int Index)> _sorted = [];

    public Outbox[] Outboxes { get; } = [.. Enumerable.Range(0, crew.Size).Select(_ => new Outbox())];

    /// <summary>Goes on until a round makes no offer. The first ones are in the first outbox.</summary>
    public void Run(GroupHandler handle)
    {
        (int Member, Rows Offers)[] made = [(0, new Rows(0, Outboxes[0].Groups.Count))];
        while (Sort(made) is [_, ..] inboxes)
        {
            List<Rows> jobs = JobsOf(inboxes);
            made = new (int, Rows)[jobs.Count];
            crew.For(
                jobs.Count,
                (job, member) =>
                {
                    int before = Outboxes[member].Groups.Count;
                    foreach ((int group, Rows offers) in inboxes.AsSpan(jobs[job].First, jobs[job].Count))
                        handle(member, group, AsSpan(_sorted).Slice(offers.First, offers.Count));
                    made[job] = (member, new Rows(before, Outboxes[member].Groups.Count - before));
                }
            );
        }
    }

    private (int Group, Rows Offers)[] Sort((int Member, Rows Offers)[] made)
    {
        foreach (Outbox outbox in Outboxes)
            foreach (int group in AsSpan(outbox.Groups))
                if (_cursors[group]++ == 0)
                    _groups.Add(group);
        _groups.Sort();

        var inboxes = new (int Group, Rows Offers)[_groups.Count];
        int total = 0;
        for (int i = 0; i < inboxes.Length; i++)
        {
            inboxes[i] = (_groups[i], new Rows(total, _cursors[_groups[i]]));
            (_cursors[_groups[i]], total) = (total, total + inboxes[i].Offers.Count);
        }

        SetCount(_sorted, total);
        Span<(int, int)> sorted = AsSpan(_sorted);
        foreach ((int member, Rows offers) in made)
        {
            ReadOnlySpan<int> groups = AsSpan(Outboxes[member].Groups);
            for (int i = offers.First; i < offers.First + offers.Count; i++)
                sorted[_cursors[groups[i]]++] = (member, i);
        }

        _groups.ForEach(group => _cursors[group] = 0);
        _groups.Clear();
        Array.ForEach(Outboxes, outbox => outbox.Send());
        return inboxes;
    }

    private List<Rows> JobsOf((int Group, Rows Offers)[] inboxes)
    {
        int size = Math.Max(SmallestJob, _sorted.Count / (JobsForEach * crew.Size));
        List<Rows> jobs = [];
        for (int first = 0, end = 0; first < inboxes.Length; first = end)
        {
            while (end < inboxes.Length && inboxes[end].Offers.First - inboxes[first].Offers.First < size)
                end++;
            jobs.Add(new Rows(first, end - first));
        }

        return jobs;
    }
}
