using System.Diagnostics;
using Selah.Workspace;

namespace Selah.Cli;

/// <summary>Appears only once a run has taken long enough to need it, and leaves no trace.</summary>
internal sealed class ProgressBar(TextWriter terminal, Stopwatch clock) : IDisposable
{
    private const int Width = 30;
    private const int FirstDrawMilliseconds = 300;
    private const int RedrawMilliseconds = 80;
    private const string ClearLine = "\r\e[K";
    private readonly Lock gate = new();
    private long nextDraw = FirstDrawMilliseconds;

    public void Update(Phase phase, string path, int done, int total)
    {
        lock (gate)
        {
            if (clock.ElapsedMilliseconds < nextDraw || phase == Phase.WholeProgram)
                return;
            nextDraw = clock.ElapsedMilliseconds + RedrawMilliseconds;
            terminal.Write($"{ClearLine}{phase,-9} {new string('█', Width * done / total).PadRight(Width, '░')} {done}/{total}");
        }
    }

    public void Dispose()
    {
        if (nextDraw != FirstDrawMilliseconds)
            terminal.Write(ClearLine);
    }
}
