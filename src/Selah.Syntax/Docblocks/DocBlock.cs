namespace Selah.Syntax;

/// <summary>In rising order of precedence.</summary>
public enum TagPrefix : byte
{
    None,
    Phpstan,
    Psalm,
}

/// <summary>The name has neither the <c>@</c> nor the prefix. The span runs from the <c>@</c> to the end of the body.</summary>
public readonly record struct DocTag(string Name, TagPrefix Prefix, Span Span, Span Body);

/// <summary>A docblock split into tags. Its text has the decoration blanked out, so offsets stay those of the file.</summary>
public sealed class DocBlock
{
    public static readonly DocBlock Empty = new("", 0, NameScope.Global, []);

    private readonly string _text;
    private readonly int _offset;

    private DocBlock(string text, int offset, NameScope scope, DocTag[] tags) => (_text, _offset, Scope, Tags) = (text, offset, scope, tags);

    public NameScope Scope { get; }
    public DocTag[] Tags { get; }

    /// <param name="tagsShareLines">A tag may also start in the middle of a line, as in the built-in stubs.</param>
    public static DocBlock Parse(SourceFile file, DocComment? comment, bool tagsShareLines = false)
    {
        if (comment is null)
            return Empty;
        ReadOnlySpan<byte> bytes = file.Bytes.AsSpan(comment.Span.Start, comment.Span.Length);
        if (!bytes.Contains((byte)'@'))
            return Empty;

        char[] text = System.Buffers.ArrayPool<char>.Shared.Rent(bytes.Length);
        int end = bytes.Length - 2;
        while (end > 3 && bytes[end - 1] == '*')
            end--;
        var starts = new List<int>();
        bool lineIsBlank = true;
        for (int i = 0; i < end; i++)
        {
            char c = i < 3 || (lineIsBlank && bytes[i] == '*') ? ' ' : (char)bytes[i];
            if (c == '@' && (lineIsBlank || (tagsShareLines && text[i - 1] == ' ')))
                starts.Add(i);
            lineIsBlank = c is '\n' or '\r' || (lineIsBlank && c is ' ' or '\t');
            text[i] = c;
        }
        string cleaned = new(text, 0, end);
        System.Buffers.ArrayPool<char>.Shared.Return(text);

        var tags = new DocTag[starts.Count];
        for (int i = 0; i < tags.Length; i++)
            tags[i] = ReadTag(cleaned, starts[i], i + 1 < tags.Length ? starts[i + 1] : end, comment.Span.Start);
        return new DocBlock(cleaned, comment.Span.Start, comment.Scope, tags);
    }

    public bool Has(string name) => Find(name) is not null;

    public bool HasPsalms(string name) => Find(name) is { Prefix: TagPrefix.Psalm };

    /// <summary>The first tag of that name among those with the strongest prefix.</summary>
    public DocTag? Find(string name)
    {
        DocTag? best = null;
        foreach (DocTag tag in Tags)
            if (tag.Name == name && (best is null || tag.Prefix > best.Value.Prefix))
                best = tag;
        return best;
    }

    /// <summary>Weakest prefix first, so that a later one overrides an earlier one.</summary>
    public IEnumerable<DocTag> All(string name) => Has(name) ? Tags.Where(tag => tag.Name == name).OrderBy(tag => tag.Prefix) : [];

    public string Text(Span span) => _text.Substring(span.Start - _offset, span.Length);

    public DocReader Read(DocTag tag) => new(_text, _offset, tag.Body);

    private static DocTag ReadTag(string text, int start, int end, int offset)
    {
        int nameEnd = start + 1;
        while (nameEnd < end && (char.IsAsciiLetterOrDigit(text[nameEnd]) || text[nameEnd] is '-' or '_' or '\\' or ':'))
            nameEnd++;
        int body = nameEnd;
        while (body < end && char.IsWhiteSpace(text[body]))
            body++;
        while (end > body && char.IsWhiteSpace(text[end - 1]))
            end--;

        ReadOnlySpan<char> name = text.AsSpan(start + 1, nameEnd - start - 1);
        TagPrefix prefix =
            name.StartsWith("psalm-") ? TagPrefix.Psalm
            : name.StartsWith("phpstan-") ? TagPrefix.Phpstan
            : TagPrefix.None;
        if (prefix != TagPrefix.None)
            name = name[(name.IndexOf('-') + 1)..];
        return new DocTag(Name.Of(name).Text, prefix, new Span(start + offset, end + offset), new Span(body + offset, end + offset));
    }
}
