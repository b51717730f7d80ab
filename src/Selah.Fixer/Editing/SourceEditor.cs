using Selah.Syntax;

namespace Selah.Fixer;

/// <param name="Text">A <see cref="ByteString"/>, so that the file's encoding does not matter.</param>
public sealed record Edit(Span Span, string Text)
{
    /// <param name="edits">In order, and not overlapping.</param>
    public static byte[] Apply(byte[] source, IReadOnlyList<Edit> edits)
    {
        var (result, position) = (new List<byte>(source.Length), 0);
        foreach (var (span, text) in edits)
        {
            result.AddRange(source.AsSpan(position..span.Start));
            result.AddRange(System.Text.Encoding.Latin1.GetBytes(text));
            position = span.End;
        }
        result.AddRange(source.AsSpan(position));
        return [.. result];
    }
}

/// <summary>Gathers the edits of one file, in that file's line endings and indentation.</summary>
public sealed class SourceEditor(SourceFile file)
{
    private readonly List<Edit> edits = [];
    private readonly Dictionary<int, DocblockEditor> docblocks = [];

    public string Text { get; } = ByteString.From(file.Bytes);

    public string NewLine =>
        Text.AsSpan().IndexOfAny('\r', '\n') is >= 0 and var at && Text[at] == '\r' ? (Text.AsSpan(at).StartsWith("\r\n") ? "\r\n" : "\r") : "\n";

    public void Replace(Span span, string text) => edits.Add(new Edit(span, text));

    public void Insert(int position, string text) => Replace(new Span(position, position), text);

    /// <summary>Puts a line of its own above what starts at the position.</summary>
    public void InsertLine(int position, string text) => Insert(position, text + NewLine + IndentAt(position));

    public string IndentAt(int position)
    {
        var line = file.Text(file.SpanOfLine(file.LineOf(position)));
        return line[..^line.TrimStart(' ', '\t').Length];
    }

    /// <summary>Removes the text, with its lines if it has them to itself.</summary>
    public void Remove(Span span)
    {
        var start = Text.AsSpan(0, span.Start).TrimEnd(" \t").Length;
        var end = Text.Length - Text.AsSpan(span.End).TrimStart(" \t").Length;
        var ownsLines = start > 0 && Text[start - 1] is '\n' or '\r' && Text.AsSpan(end).StartsWith(NewLine);
        Replace(ownsLines ? new Span(start, end + NewLine.Length) : new Span(span.Start, end), "");
    }

    /// <summary>The next such character that is not in a comment.</summary>
    public int Find(char wanted, int from)
    {
        while (Text[from] != wanted)
        {
            from = Text.AsSpan(from) switch
            {
                ['/', '*', ..] => Text.IndexOf("*/", from + 2, StringComparison.Ordinal) + 2,
                ['/', '/', ..] or ['#', not '[', ..] => Text.IndexOfAny(['\r', '\n'], from),
                _ => from + 1,
            };
        }
        return from;
    }

    /// <summary>The docblock of what starts at the position, which is made if there is none.</summary>
    public DocblockEditor Docblock(DocComment? existing, int ownerStart)
    {
        var span = existing?.Span ?? new Span(ownerStart, ownerStart);
        return docblocks.GetValueOrDefault(span.Start) ?? (docblocks[span.Start] = new DocblockEditor(this, span));
    }

    /// <summary>Where edits overlap, the one that starts first wins, so that a removal takes with it the edits inside it.</summary>
    public IReadOnlyList<Edit> Edits()
    {
        var others = edits.ToArray();
        edits.Clear();
        foreach (var docblock in docblocks.Values)
            docblock.Commit();
        List<Edit> kept = [];
        foreach (var edit in edits.Concat(others).Distinct().OrderBy(each => each.Span.Start).ThenByDescending(each => each.Span.Length))
        {
            if (kept is not [.., var last] || last.Span.End <= edit.Span.Start)
                kept.Add(edit);
        }
        return kept;
    }
}
