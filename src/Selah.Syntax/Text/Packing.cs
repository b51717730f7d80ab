using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Selah.Syntax;

/// <summary>Writes compactly: numbers take as few bytes as they need, and a string that has been written before is only referred to.</summary>
public sealed class Packer
{
    private readonly ArrayBufferWriter<byte> buffer = new(4096);
    private readonly Dictionary<string, int> written = [];

    public byte[] ToArray() => buffer.WrittenSpan.ToArray();

    public void Number(int value)
    {
        var (bytes, length, rest) = (buffer.GetMemory(5), 0, (uint)value);
        for (; rest >= 0x80; rest >>= 7)
            bytes.Span[length++] = (byte)(rest | 0x80);
        bytes.Span[length] = (byte)rest;
        buffer.Advance(length + 1);
    }

    public void Value<T>(T value)
        where T : unmanaged => buffer.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    public void Values<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Number(values.Length);
        buffer.Write(MemoryMarshal.AsBytes(values));
    }

    public void Span(Span span)
    {
        Number(span.Start);
        Number(span.Length);
    }

    public void Name(Name name) => Text(name.Text);

    public void Text(string? text)
    {
        if (text is null)
            Number(0);
        else if (written.TryGetValue(text, out var number))
            Number(number);
        else
        {
            Number(written[text] = written.Count + 1);
            Number(Encoding.UTF8.GetByteCount(text));
            Encoding.UTF8.GetBytes(text, buffer);
        }
    }

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Number(items.Count);
        foreach (var item in items)
            write(item);
    }
}

/// <summary>Reads what a <see cref="Packer"/> wrote.</summary>
public sealed class Unpacker(ReadOnlyMemory<byte> bytes)
{
    private readonly List<string> read = [];
    private int position;

    public int Number()
    {
        var rest = bytes.Span;
        for (var (value, shift) = (0, 0); ; shift += 7)
        {
            value |= (rest[position] & 0x7F) << shift;
            if (rest[position++] < 0x80)
                return value;
        }
    }

    public T Value<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()).Span);

    public T[] Values<T>()
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(Take(Number() * Unsafe.SizeOf<T>()).Span).ToArray();

    /// <summary>The next bytes, which are not copied.</summary>
    public ReadOnlyMemory<byte> Take(int count) => bytes[position..(position += count)];

    public Span Span()
    {
        var start = Number();
        return new Span(start, start + Number());
    }

    public Name Name() => Syntax.Name.Of(Text()!);

    public string? Text()
    {
        var index = Number() - 1;
        if (index == read.Count)
            read.Add(Encoding.UTF8.GetString(Take(Number()).Span));
        return index < 0 ? null : read[index];
    }

    public T[] List<T>(Func<T> readItem)
    {
        var items = new T[Number()];
        for (var i = 0; i < items.Length; i++)
            items[i] = readItem();
        return items;
    }
}
