using System.Diagnostics;

namespace Selah.Workspace;

/// <summary>A stretch of a run in which the work was spread over the threads.</summary>
public sealed record Stretch(Phase Phase, TimeSpan Start, TimeSpan Length);

/// <summary>When each phase ran. What lies between the stretches ran on one thread.</summary>
public sealed class Timeline
{
    private readonly long origin = Stopwatch.GetTimestamp();
    private readonly List<Stretch> stretches = [];

    public IReadOnlyList<Stretch> Stretches => stretches;

    public TimeSpan Now => Stopwatch.GetElapsedTime(origin);

    internal void Add(Phase phase, TimeSpan start) => stretches.Add(new Stretch(phase, start, Now - start));
}
