namespace Selah.Syntax;

/// <summary>The position that the lexers share, and the classes of bytes that they both need.</summary>
internal sealed class SourceReader(byte[] bytes)
{
    // Most words are too short for a vectorised search to repay its start.
    private static readonly bool[] WordBytes = [.. Enumerable.Range(0, 256).Select(value => IsWordPart((byte)value))];

    public byte[] Bytes { get; } = bytes;
    public int Position { get; set; }
    public bool AtEnd => Position >= Bytes.Length;
    public ReadOnlySpan<byte> Rest => Bytes.AsSpan(Position);

    public static bool IsWordStart(byte value) => (uint)((value | 0x20) - 'a') < 26 || value == '_' || value >= 0x80;

    public static bool IsWordPart(byte value) => IsWordStart(value) || IsDigit(value);

    public static bool IsDigit(byte value) => (uint)(value - '0') < 10;

    public static bool IsSpace(byte value) => value is (byte)' ' or (byte)'\n' or (byte)'\t' or (byte)'\r';

    /// <summary>Zero past the end.</summary>
    public byte At(int offset) => (uint)offset < (uint)Bytes.Length ? Bytes[offset] : (byte)0;

    public byte Peek(int distance = 0) => At(Position + distance);

    public int EndOfWord(int offset)
    {
        var (text, isWord) = (Bytes, WordBytes);
        while ((uint)offset < (uint)text.Length && isWord[text[offset]])
            offset++;
        return offset;
    }

    public int AfterBlanks(int offset)
    {
        while (At(offset) is (byte)' ' or (byte)'\t')
            offset++;
        return offset;
    }

    /// <summary>The same offset if no line ends there.</summary>
    public int AfterLineEnding(int offset)
    {
        if (At(offset) == '\r')
            offset++;
        return At(offset) == '\n' ? offset + 1 : offset;
    }

    /// <summary>Moves by the result of a search in <see cref="Rest"/>, to the end if it found nothing.</summary>
    public bool MoveToMatch(int distance)
    {
        Position = distance < 0 ? Bytes.Length : Position + distance;
        return distance >= 0;
    }
}
