using Selah.Syntax;

namespace Selah.Fixer;

/// <summary>Edits a docblock by its lines, so that several fixes can share it and other lines keep their bytes.</summary>
public sealed class DocblockEditor
{
    private readonly SourceEditor editor;
    private readonly Span span;
    private readonly string margin;

    // Each line as written and, after its star, as it reads.
    private readonly List<(string Written, string Content)> lines = [];
    private bool isChanged;

    internal DocblockEditor(SourceEditor editor, Span span)
    {
        (this.editor, this.span, margin) = (editor, span, editor.IndentAt(span.Start) + " *");
        var written = span.Length == 0 ? [] : editor.Text[(span.Start + 3)..(span.End - 2)].Split(["\r\n", "\n", "\r"], StringSplitOptions.None);
        foreach (var (index, line) in written.Index())
        {
            var content = line.Trim().TrimStart('*').Trim();
            if (index > 0 && index < written.Length - 1)
                lines.Add((line, content));
            else if (content != "")
                lines.Add(Line(content));
        }
    }

    /// <summary>Adds a tag at the end, set off by a blank line unless it follows one of its own kind.</summary>
    public void Add(string tag)
    {
        if (!lines.Exists(line => line.Content == tag))
            InsertAt(lines.FindLastIndex(line => line.Content != "") + 1, tag);
    }

    /// <summary>Puts the tags in the place of the lines that match, or at the end if none does.</summary>
    public void Replace(Predicate<string> isOld, params IEnumerable<string> tags)
    {
        var first = lines.FindIndex(line => isOld(line.Content));
        isChanged |= lines.RemoveAll(line => isOld(line.Content)) > 0;
        foreach (var (index, tag) in tags.Index())
        {
            if (first < 0)
                Add(tag);
            else if (index == 0)
                lines.Insert(first++, Line(tag));
            else
                first = InsertAt(first, tag);
        }
    }

    internal void Commit()
    {
        if (!isChanged)
            return;
        var body = lines
            .SkipWhile(line => line.Content == "")
            .Reverse()
            .SkipWhile(line => line.Content == "")
            .Reverse()
            .Select(line => line.Written)
            .ToList();
        var text = string.Join(editor.NewLine, ["/**", .. body, margin + "/"]);
        if (body.Count == 0)
            editor.Remove(span);
        else if (span.Length == 0)
            editor.InsertLine(span.Start, text);
        else
            editor.Replace(span, text);
    }

    private int InsertAt(int index, string tag)
    {
        if (index > 0 && lines[index - 1].Content.Split(' ')[0] != tag.Split(' ')[0])
            lines.Insert(index++, Line(""));
        lines.Insert(index, Line(tag));
        isChanged = true;
        return index + 1;
    }

    private (string, string) Line(string content) => ($"{margin} {content}".TrimEnd(), content);
}
