namespace Selah.Taint;

/// <summary>
/// Visits marked vertices until none is marked. A visit may mark others, on any thread, after it has written what they are to read. The
/// facts that it spreads must only grow, so that the order does not matter.
/// </summary>
/// <remarks>Each thread settles one stretch of vertices at a time, with the flow or against it, which takes far fewer visits than a queue.</remarks>
internal sealed class Sweeps(int count, Crew crew)
{
    private const int StretchLength = 4096;

    private readonly bool[] _isMarked = new bool[count];

    public void Mark(int vertex) => Volatile.Write(ref _isMarked[vertex], true);

    public void Settle(bool isBackwards, Action<int> visit)
    {
        while (_isMarked.AsSpan().Contains(true))
            crew.ForStretches(count, StretchLength, rows =>
                Settle(isBackwards ? count - rows.First - rows.Count : rows.First, rows.Count, isBackwards, visit)
            );
    }

    private void Settle(int first, int length, bool isBackwards, Action<int> visit)
    {
        Span<bool> marks = _isMarked.AsSpan(first, length);
        for (int at = Next(marks, isBackwards ? length : 0, isBackwards); at >= 0; at = Next(marks, at, isBackwards))
        {
            Interlocked.Exchange(ref marks[at], false);
            visit(first + at);
        }
    }

    private static int Next(Span<bool> marks, int at, bool isBackwards) =>
        isBackwards
            ? marks[..at].LastIndexOf(true) is >= 0 and int lower
                ? lower
                : marks.LastIndexOf(true)
            : marks[at..].IndexOf(true) is >= 0 and int distance
                ? at + distance
                : marks.IndexOf(true);
}
