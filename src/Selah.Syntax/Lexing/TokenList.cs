using System.Buffers;

namespace Selah.Syntax;

/// <summary>A file's tokens in a pooled array, and its docblocks, each with the index of the token after it.</summary>
internal sealed class TokenList(int sourceLength) : IDisposable
{
    private bool followsDoc;

    public Token[] Items { get; private set; } = ArrayPool<Token>.Shared.Rent(sourceLength / 6 + 16);
    public int Count { get; private set; }
    public List<Span> Docs { get; } = [];
    public List<int> TokenAfterDoc { get; } = [];
    public TokenKind LastKind => Count == 0 ? TokenKind.EndOfFile : Items[Count - 1].Kind;

    public void Add(TokenKind kind, int start, int end, ushort detail = 0)
    {
        if (Count == Items.Length)
            Grow();
        Items[Count++] = new Token
        {
            Kind = kind,
            Start = start,
            End = end,
            Detail = detail,
            HasDoc = followsDoc,
        };
        followsDoc = false;
    }

    public void AddDoc(Span span)
    {
        Docs.Add(span);
        TokenAfterDoc.Add(Count);
        followsDoc = true;
    }

    public void Dispose() => ArrayPool<Token>.Shared.Return(Items);

    private void Grow()
    {
        var larger = ArrayPool<Token>.Shared.Rent(Count * 2);
        Items.CopyTo(larger, 0);
        ArrayPool<Token>.Shared.Return(Items);
        Items = larger;
    }
}
