using System.Text;

namespace Selah.Syntax;

/// <summary>Writes compactly: numbers take as few bytes as they need, and a string that has been written before is only referred to.</summary>
public sealed class Packer() : BinaryWriter(new MemoryStream(), Encoding.UTF8)
{
    private readonly Dictionary<string, int> written = [];

    public byte[] ToArray() => ((MemoryStream)BaseStream).ToArray();

    public void Number(int value) => Write7BitEncodedInt(value);

    public void Bits(ulong value) => Write7BitEncodedInt64((long)value);

    public void Span(Span span)
    {
        Number(span.Start);
        Number(span.Length);
    }

    public void Name(Name? name) => Text(name?.Text);

    public void Text(string? text)
    {
        if (text is null) Number(0);
        else if (written.TryGetValue(text, out var number)) Number(number);
        else
        {
            Number(written[text] = written.Count + 1);
            Write(text);
        }
    }

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Number(items.Count);
        foreach (var item in items) write(item);
    }
}

/// <summary>Reads what a <see cref="Packer"/> wrote.</summary>
public sealed class Unpacker(ArraySegment<byte> bytes) : BinaryReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), Encoding.UTF8)
{
    private readonly List<(string Text, Name? Name)> read = [];

    public int Number() => Read7BitEncodedInt();

    public ulong Bits() => (ulong)Read7BitEncodedInt64();

    public Span Span()
    {
        var start = Number();
        return new Span(start, start + Number());
    }

    public string? Text() => Next() is >= 0 and var index ? read[index].Text : null;

    public Name? Name()
    {
        if (Next() is not (>= 0 and var index)) return null;
        return read[index].Name ?? (read[index] = (read[index].Text, Syntax.Name.Of(read[index].Text))).Name;
    }

    public T[] List<T>(Func<T> readItem)
    {
        var items = new T[Number()];
        for (var i = 0; i < items.Length; i++) items[i] = readItem();
        return items;
    }

    private int Next()
    {
        var index = Number() - 1;
        if (index == read.Count) read.Add((ReadString(), null));
        return index;
    }
}
