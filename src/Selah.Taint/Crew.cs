using System.Runtime.ExceptionServices;

namespace Selah.Taint;

/// <summary>
/// The threads that solve together. The solver hands them hundreds of short batches and recurses along chains of calls, so they stay
/// alive between batches and have deep stacks, neither of which the thread pool offers.
/// </summary>
internal sealed class Crew : IDisposable
{
    private const int StackBytes = 256 << 20;

    private sealed class Batch(int count, Action<int, int> job)
    {
        private int _taken;

        public CountdownEvent Left { get; } = new(count);
        public ExceptionDispatchInfo? Failure { get; private set; }

        public void Work(int member)
        {
            while (Interlocked.Increment(ref _taken) is var taken && taken <= count)
            {
                try
                {
                    if (Failure is null)
                        job(taken - 1, member);
                }
                catch (Exception error)
                {
                    Failure ??= ExceptionDispatchInfo.Capture(error);
                }

                Left.Signal();
            }
        }
    }

    private readonly SemaphoreSlim _called = new(0);
    private readonly Thread[] _helpers;
    private volatile Batch? _current;

    /// <param name="threads">With the caller's own. More than there are cores would only wait for each other.</param>
    public Crew(int threads)
    {
        Size = Math.Min(threads, Environment.ProcessorCount);
        _helpers = [.. Enumerable.Range(1, Size - 1).Select(member => new Thread(() => Help(member), StackBytes) { IsBackground = true })];
        Array.ForEach(_helpers, helper => helper.Start());
    }

    public int Size { get; }

    /// <summary>Runs the jobs and waits for them. Each is given its number, and that of the member who runs it.</summary>
    public void For(int count, Action<int, int> job)
    {
        var batch = new Batch(count, job);
        _current = batch;
        if (Math.Min(count, Size) > 1)
            _called.Release(Math.Min(count, Size) - 1);
        batch.Work(0);
        batch.Left.Wait();
        batch.Failure?.Throw();
    }

    /// <summary>Runs a job for each stretch of the numbers below a count.</summary>
    public void ForStretches(int count, int length, Action<Rows> job) =>
        For((count + length - 1) / length, (number, _) => job(new Rows(number * length, Math.Min(length, count - (number * length)))));

    public void Dispose()
    {
        _current = null;
        _called.Release(Size);
        Array.ForEach(_helpers, helper => helper.Join());
        _called.Dispose();
    }

    private void Help(int member)
    {
        for (_called.Wait(); _current is { } batch; _called.Wait())
            batch.Work(member);
    }
}
