using Selah.Syntax;

namespace Selah.Reports;

/// <summary>A span with the lines around it, cut short where they are very long.</summary>
internal readonly record struct Excerpt(SourceFile File, Span Selection)
{
    private const int MaxContext = 200;

    public int Line => File.LineOf(Selection.Start);
    public int EndLine => File.LineOf(Selection.End);
    public int Column => File.ColumnOf(Selection.Start);
    public int EndColumn => File.ColumnOf(Selection.End);
    public int Start => Math.Max(File.SpanOfLine(Line).Start, Selection.Start - MaxContext);
    public int End => Math.Clamp(File.SpanOfLine(EndLine).End, Selection.End, Selection.End + MaxContext);
    public string Before => TextOf(Start, Selection.Start);
    public string Selected => TextOf(Selection.Start, Selection.End);
    public string After => TextOf(Selection.End, End);
    public string Snippet => TextOf(Start, End);

    /// <summary>Only the first line of a span is worth showing: the rest of a function or class says nothing more.</summary>
    public Excerpt FirstLine =>
        this with
        {
            Selection = new Span(Selection.Start, Math.Clamp(File.SpanOfLine(Line).End, Selection.Start, Selection.End)),
        };

    private string TextOf(int start, int end) => ByteString.ToText(File.Text(new Span(start, end)));
}
