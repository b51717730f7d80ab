namespace Selah.Syntax;

/// <summary>A file's bytes. Lines and columns count from 1, and a column counts bytes.</summary>
public sealed class SourceFile(string path, byte[] bytes)
{
    private int[]? lineStarts;

    public string Path { get; } = path;
    public byte[] Bytes { get; } = bytes;

    /// <summary>For the PHP that stands for a template.</summary>
    public Translation? Translation { get; init; }

    private int[] LineStarts => lineStarts ??= FindLineStarts(Bytes);

    /// <summary>The text as a <see cref="ByteString"/>.</summary>
    public string Text(Span span) => ByteString.From(Bytes.AsSpan(span.Start, span.Length));

    public int LineOf(int offset)
    {
        var index = LineStarts.AsSpan().BinarySearch(offset);
        return index >= 0 ? index + 1 : ~index;
    }

    public int ColumnOf(int offset) => offset - LineStarts[LineOf(offset) - 1] + 1;

    /// <summary>A line without its ending.</summary>
    public Span SpanOfLine(int line)
    {
        var start = LineStarts[line - 1];
        var length = Bytes.AsSpan(start).IndexOfAny((byte)'\n', (byte)'\r');
        return new Span(start, length < 0 ? Bytes.Length : start + length);
    }

    private static int[] FindLineStarts(ReadOnlySpan<byte> text)
    {
        List<int> starts = [0];
        var position = 0;
        while (text[position..].IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var distance)
        {
            position += distance;
            position += text[position..].StartsWith("\r\n"u8) ? 2 : 1;
            starts.Add(position);
        }
        return [.. starts];
    }
}
