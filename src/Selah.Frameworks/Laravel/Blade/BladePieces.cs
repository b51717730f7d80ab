using Selah.Syntax;

namespace Selah.Frameworks;

internal enum PieceKind : byte
{
    RawEcho,
    EscapedEcho,
    PhpBlock,
    PhpTags,
    ComponentTag,
    Directive,
}

/// <param name="Span">An echo's or a block's code, or a tag's or a directive's name.</param>
/// <param name="Name">A directive's, in lower case.</param>
/// <param name="Pattern">A directive's PHP, as <see cref="Directives"/> writes it. Null if it is not one of Blade's own.</param>
internal sealed record Piece(PieceKind Kind, Span Span, string Name = "", Span? Arguments = null, string? Pattern = null);

/// <summary>Lists the parts of a template that are not markup, with the precedence that Blade's successive passes give them.</summary>
internal sealed class BladePieces(BladeScanner scanner)
{
    private readonly List<Piece> _pieces = [];
    private int _endOfLiteralEcho,
        _endOfTag;

    public List<Piece> Read()
    {
        for (int offset = 0; offset < scanner.Text.Length;)
            offset = Next(offset);
        return _pieces;
    }

    /// <summary>Notes what starts at the offset, and returns where the next piece may start.</summary>
    private int Next(int at) =>
        scanner.At(at) switch
        {
            ' ' when scanner.PhpBlockAt(at) is { } code => Add(new Piece(PieceKind.PhpBlock, code), code.End),
            '{' when scanner.Sees(at, "{!!") => Echo(PieceKind.RawEcho, at + 3, "!!}"),
            '{' when at < _endOfLiteralEcho || IsRawEcho(at + 1) || (scanner.At(at + 1) == '{' && IsRawEcho(at + 2)) => at + 1,
            '{' when scanner.Sees(at, "{{{") && scanner.Find("}}}", at) >= 0 => Echo(PieceKind.EscapedEcho, at + 3, "}}}"),
            '{' when scanner.Sees(at, "{{") => Echo(PieceKind.EscapedEcho, at + 2, "}}"),
            '@' when scanner.Sees(at, "@{!!") => scanner.After("!!}", at + 4),
            '@' when scanner.Sees(at, "@{{") => LiteralEcho(at + 3),
            '@' when scanner.Sees(at, "@@") && BladeScanner.IsWord(scanner.At(at + 2)) => at + 2,
            '@' when !BladeScanner.IsWord(scanner.At(at - 1)) => Directive(at + 1),
            '<' when scanner.Sees(at, "<?=") || (scanner.Sees(at, "<?php") && !BladeScanner.IsWord(scanner.At(at + 5))) => PhpTags(at),
            '<' when scanner.Sees(at, "<x-") || scanner.Sees(at, "<x:") => ComponentTag(at + 3),
            _ => at + 1,
        };

    private bool IsRawEcho(int at) => scanner.Sees(at, "{!!") && scanner.Find("!!}", at) >= 0;

    private int Add(Piece piece, int next)
    {
        _pieces.Add(piece);
        return next;
    }

    private int Echo(PieceKind kind, int start, string closer)
    {
        if (scanner.Find(closer, start) is not (>= 0 and int end))
            return start;
        int length = scanner.Text.AsSpan(start, end - start).TrimEnd().TrimEnd(';').Length;
        return Add(new Piece(kind, new Span(start, start + length)), end + closer.Length);
    }

    // Directives and raw echoes are compiled first, so the @ does not protect those inside.
    private int LiteralEcho(int start)
    {
        _endOfLiteralEcho = scanner.After("}}", start);
        return start;
    }

    private int PhpTags(int start)
    {
        int end = scanner.EndOfPhp(start + 3);
        return Add(new Piece(PieceKind.PhpTags, new Span(start, end)), end);
    }

    private int ComponentTag(int start)
    {
        var tag = new ComponentTag(scanner, start);
        _endOfTag = tag.End;
        return Add(new Piece(PieceKind.ComponentTag, tag.Name), tag.Name.End);
    }

    private int Directive(int start)
    {
        int afterName = scanner.Skip(start, BladeScanner.IsWord);
        string name = scanner.Text[start..afterName].ToLowerInvariant();
        if (name == "" || scanner.Sees(afterName, "::"))
            return afterName;
        var piece = new Piece(PieceKind.Directive, new Span(start, afterName), name);

        // What follows an unknown name is markup, unless it turns out to be one of the application's conditions.
        // Many applications are older than Blade's @error, and have one of their own that opens no block.
        if (Directives.PhpOf(name, hasArguments: true) is null || (name == "error" && !scanner.Text.Contains("@enderror", StringComparison.Ordinal)))
            return Add(piece, afterName);
        Span? arguments = scanner.Arguments(afterName);
        bool isAttribute = start < _endOfTag && name is "class" or "style" && arguments is not null;
        string pattern = isAttribute ? Directives.Escaped : Directives.PhpOf(name, arguments is not null) ?? "";
        return Add(piece with { Arguments = arguments, Pattern = pattern }, arguments?.End + 1 ?? afterName);
    }
}
