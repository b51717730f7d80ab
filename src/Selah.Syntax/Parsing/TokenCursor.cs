using System.Text;

namespace Selah.Syntax;

/// <summary>
/// The parsers' place in the tokens. A node's start is held as a token index until <see cref="Finish"/>. After an error
/// the cursor stays quiet until <see cref="Recover"/>, so one mistake gives one error.
/// </summary>
internal sealed class TokenCursor(byte[] bytes, TokenList list, List<SyntaxError> errors)
{
    private readonly Token[] tokens = list.Items;
    private readonly int last = list.Count - 1;
    private readonly DocComment?[] docs = new DocComment?[list.Docs.Count];
    private (DocComment? Doc, int Token) carried = (null, -1);
    private int depth;
    private bool failed;

    public int Index { get; private set; }
    public TokenKind Kind { get; private set; } = list.Items[0].Kind;
    public ref readonly Token Current => ref tokens[Index];
    public ReadOnlySpan<byte> Text => TextAt(Index);
    public NameScope Scope { get; set; } = NameScope.Global;
    public FileOutline Outline { get; } = new();
    public NodeStack Pending { get; } = new();
    public bool AtWord => Kind >= TokenKind.Identifier;
    public bool AtName => Kind is TokenKind.Identifier or TokenKind.QualifiedName;

    public TokenKind Peek(int distance = 1) => tokens[Math.Min(Index + distance, last)].Kind;

    public ReadOnlySpan<byte> TextAt(int index) => bytes.AsSpan(tokens[index].Start..tokens[index].End);

    public bool IsWord(int distance, ReadOnlySpan<byte> word) =>
        Peek(distance) >= TokenKind.Identifier && Ascii.EqualsIgnoreCase(TextAt(Index + distance), word);

    /// <returns>The index of the token that was passed.</returns>
    public int Advance()
    {
        var passed = Index;
        if (tokens[passed].HasDoc)
            DocsAt(passed);
        Skip(1);
        return passed;
    }

    /// <summary>Moves on without recording docblocks.</summary>
    public void Skip(int count)
    {
        Index = Math.Min(Index + count, last);
        Kind = tokens[Index].Kind;
    }

    public bool Accept(TokenKind kind)
    {
        if (Kind != kind)
            return false;
        Advance();
        return true;
    }

    public bool Expect(TokenKind kind, string description)
    {
        if (Accept(kind))
            return true;
        Expected(description);
        return false;
    }

    public void Expected(string description)
    {
        if (failed)
            return;
        failed = true;
        var found =
            Kind == TokenKind.EndOfFile ? "the end of the file" : $"'{ByteString.From(Text[..Math.Min(Text.Length, 30)]).ReplaceLineEndings(" ")}'";
        Report(Current.Span, $"Expected {description} but found {found}");
    }

    /// <summary>An error after which the parser still knows where it is.</summary>
    public void Report(Span span, string message) => errors.Add(new SyntaxError(span, message));

    /// <summary>If the statement or member that began at <paramref name="start"/> failed, moves to where the next may begin.</summary>
    public void Recover(int start)
    {
        if (!failed)
            return;
        if (Index == start)
            Advance();
        for (var open = 0; Kind != TokenKind.EndOfFile; Advance())
        {
            if (open == 0 && (Kind == TokenKind.CloseBrace || AtBoundary()))
                break;
            if (Kind is TokenKind.OpenBrace or TokenKind.DollarBrace)
                open++;
            else if (Kind == TokenKind.CloseBrace)
                open--;
        }
        failed = Kind == TokenKind.EndOfFile;
    }

    public void Descend()
    {
        if (++depth > SyntaxTree.MaxNesting)
            throw new NestingTooDeepException(Current.Start);
    }

    public void Ascend() => depth--;

    /// <summary>Finishes the next operation of a chain, and counts it.</summary>
    public Expr FinishLink(Expr link, int start, ref int chainLength) =>
        ++chainLength > SyntaxTree.MaxChainLength ? throw new NestingTooDeepException(Current.Start) : FinishExpr(link, start);

    /// <summary>Gives a node its span, from a token index to the last token passed, and the docblocks before it.</summary>
    public T Finish<T>(T node, int start)
        where T : Node
    {
        node.Start = tokens[start].Start;
        node.End = Index > start ? tokens[Index - 1].End : node.Start;
        if (tokens[start].HasDoc)
            foreach (var doc in DocsAt(start))
                doc!.Owner = node;
        return node;
    }

    public Expr FinishExpr(Expr node, int start)
    {
        node.Id = Outline.ExpressionCount++;
        return Finish(node, start);
    }

    public DocComment[] DocsHere() => Current.HasDoc ? (DocComment[])DocsAt(Index).ToArray()! : [];

    /// <summary>The docblock before a token, or the one carried to it.</summary>
    public DocComment? DocFor(int index) =>
        tokens[index].HasDoc ? DocsAt(index)[^1]
        : carried.Token == index ? carried.Doc
        : null;

    /// <summary>The last docblock among a declaration's attributes and modifiers.</summary>
    public DocComment? DocSince(int start)
    {
        for (var index = Index; index > start; index--)
            if (tokens[index].HasDoc)
                return DocsAt(index)[^1];
        return DocFor(start);
    }

    /// <summary>Lets a closure or anonymous class that starts here take the docblock of the construct that it is the value of.</summary>
    public void CarryDocFrom(int start)
    {
        if (DocFor(start) is { } doc)
            carried = (doc, Index);
    }

    private bool AtBoundary() =>
        tokens[Index - 1].Kind is TokenKind.Semicolon or TokenKind.CloseBrace
        || Kind
            is TokenKind.Public
                or TokenKind.Protected
                or TokenKind.Private
                or TokenKind.Return
                or TokenKind.If
                or TokenKind.Foreach
                or TokenKind.Echo;

    // A docblock is made when first asked for, which is after any use statement above it has taken effect.
    private ReadOnlySpan<DocComment?> DocsAt(int index)
    {
        var owners = list.TokenAfterDoc;
        var first = owners.BinarySearch(index);
        while (first > 0 && owners[first - 1] == index)
            first--;
        var end = first;
        for (; end < docs.Length && owners[end] == index; end++)
            if (docs[end] is null)
                Outline.DocComments.Add(docs[end] = new DocComment(list.Docs[end], Scope));
        return docs.AsSpan(first..end);
    }
}
