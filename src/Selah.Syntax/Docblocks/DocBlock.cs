using System.Runtime.CompilerServices;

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

    // A bit for each tag's name. Most questions are about tags that are not there, and this answers nearly all of those.
    private readonly ulong _names;

    private DocBlock(string text, int offset, NameScope scope, DocTag[] tags)
    {
        (_text, _offset, Scope, Tags) = (text, offset, scope, tags);
        foreach (DocTag tag in tags)
            _names |= BitOf(tag.Name);
    }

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(string name) => (_names & BitOf(name)) != 0 && Find(name) is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasPsalms(string name) => (_names & BitOf(name)) != 0 && Find(name) is { Prefix: TagPrefix.Psalm };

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
    public IEnumerable<DocTag> All(string name) => Has(name) ? Named(name) : [];

    public string Text(Span span) => _text.Substring(span.Start - _offset, span.Length);

    public DocReader Read(DocTag tag) => new(_text, _offset, tag.Body);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong BitOf(string name) => name.Length == 0 ? 1 : 1UL << ((5 * name.Length) + name[0]);

    private List<DocTag> Named(string name)
    {
        List<DocTag> named = [];
        for (TagPrefix prefix = TagPrefix.None; prefix <= TagPrefix.Psalm; prefix++)
            foreach (DocTag tag in Tags)
                if (tag.Prefix == prefix && tag.Name == name)
                    named.Add(tag);
        return named;
    }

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
