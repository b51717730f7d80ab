using System.Collections.Concurrent;

namespace Selah.Workspace;

/// <summary>Runs a job for each file, on threads whose stacks suit a recursive analysis. A failure stays in its file.</summary>
internal sealed class Workers(int threadCount, ProgressHandler? progress)
{
    private const int StackBytes = 256 << 20;
    private readonly ConcurrentQueue<Fault> faults = new();

    // Once memory has run out no job is started, and nothing is allocated until the threads have ended.
    private volatile Exception? outOfMemory;

    public IReadOnlyList<Fault> Faults => [.. faults.DistinctBy(fault => fault.Message).OrderBy(fault => fault.Message, StringComparer.Ordinal)];

    public Timeline Timeline { get; } = new();

    public void Record(Fault fault) => faults.Enqueue(fault);

    /// <returns>The results of the jobs that succeeded, in the order of the items whatever order they ran in.</returns>
    public TResult[] Map<TItem, TResult>(
        Phase phase,
        IReadOnlyList<TItem> items,
        Func<TItem, (string Path, long Size)> describe,
        Func<TItem, TResult> job
    )
        where TResult : class
    {
        (string Path, long Size)[] files = [.. items.Select(describe)];

        // The largest go first, so that no thread is left alone with one at the end.
        int[] order = [.. Enumerable.Range(0, items.Count).OrderByDescending(index => files[index].Size)];
        var results = new TResult?[items.Count];
        int taken = 0,
            done = 0;
        Thread[] threads = [.. Enumerable.Range(0, Math.Min(threadCount, items.Count)).Select(_ => new Thread(Work, StackBytes))];
        var start = Timeline.Now;
        foreach (var thread in threads)
            thread.Start();
        foreach (var thread in threads)
            thread.Join();
        if (outOfMemory is { } cause)
            Record(new Fault("", cause));
        if (threads.Length > 0)
            Timeline.Add(phase, start);
        return [.. results.OfType<TResult>()];

        void Work()
        {
            while (outOfMemory is null && Interlocked.Increment(ref taken) is var position && position <= order.Length)
            {
                var index = order[position - 1];
                try
                {
                    results[index] = job(items[index]);
                }
                catch (Exception error) when (Fault.IsOutOfMemory(error))
                {
                    outOfMemory = error;
                    return;
                }
                catch (Exception error)
                {
                    Record(new Fault(files[index].Path, error));
                }
                progress?.Invoke(phase, files[index].Path, Interlocked.Increment(ref done), order.Length);
            }
        }
    }
}
