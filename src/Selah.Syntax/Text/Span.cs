namespace Selah.Syntax;

/// <summary>A range of byte offsets; <paramref name="End"/> is exclusive.</summary>
public readonly record struct Span(int Start, int End)
{
    public int Length => End - Start;

    public bool Contains(int offset) => offset >= Start && offset < End;
}
