namespace Selah.Syntax;

/// <summary>Builds the PHP that stands for a template, and remembers which parts of it are the template's own text.</summary>
public sealed class Translation(SourceFile template)
{
    private readonly List<byte> php = [];
    private readonly List<int> starts = [];
    private readonly List<Span> copied = [];
    private readonly List<SyntaxError> errors = [];

    public SourceFile Template { get; } = template;

    /// <summary>What is wrong with the template's own syntax. The spans are in the PHP.</summary>
    public IReadOnlyList<SyntaxError> Errors => errors;

    public Translation Write(string glue)
    {
        foreach (var character in glue)
            php.Add((byte)character);
        return this;
    }

    public Translation Copy(Span span)
    {
        starts.Add(php.Count);
        copied.Add(span);
        php.AddRange(Template.Bytes.AsSpan(span.Start, span.Length));
        return this;
    }

    /// <summary>Notes a syntax error at an offset of the template.</summary>
    public Translation Fail(int offset, string message)
    {
        Write(" ").Copy(new Span(offset, offset));
        errors.Add(new SyntaxError(new Span(php.Count, php.Count), message));
        return Write(" ");
    }

    public SourceFile Finish() => new(Template.Path, [.. php]) { Translation = this };

    /// <summary>Where a span of the PHP lies in the template. Glue lies at the end of the text before it.</summary>
    public Span InTemplate(Span span) => new(InTemplate(span.Start), Math.Max(InTemplate(span.Start), InTemplate(span.End)));

    private int InTemplate(int offset)
    {
        var index = starts.BinarySearch(offset) is var found && found >= 0 ? found : ~found - 1;
        return index < 0 ? 0 : Math.Min(copied[index].Start + offset - starts[index], copied[index].End);
    }
}
