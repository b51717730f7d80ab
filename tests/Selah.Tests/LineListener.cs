namespace Selah.Tests;

internal sealed class LineListener(Action onLine) : StringWriter
{
    public override void WriteLine(string? value) => onLine();
}
