using System.Text;
using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>
/// A generated file, searched in place. Each entry is a line <c># name versions</c> and then a declaration; entries are
/// sorted by name, so their offsets are all the index that it needs.
/// </summary>
internal sealed class ReflectedTable(byte[] text)
{
    // Enough of a declaration to hold its name.
    private const int LongestHead = 400;

    private readonly int[] entries = OffsetsIn(text);

    private static ReadOnlySpan<byte> Marker => "\n# "u8;

    public byte[]? Find(string name, PhpVersion version, out bool inAnyVersion)
    {
        byte[] key = [.. Marker, .. Encoding.Latin1.GetBytes(name), (byte)' '];
        inAnyVersion = false;
        for (var entry = FirstEntryNotBefore(key); text.AsSpan(entry).StartsWith(key); entry = NextEntry(entry + 1))
        {
            inAnyVersion = true;
            var rest = text.AsSpan((entry + key.Length)..NextEntry(entry + 1));
            var headerEnd = rest.IndexOf((byte)'\n');
            if (VersionRange.Parse(rest[..headerEnd]).Contains(version))
                return [.. "<?php"u8, .. rest[headerEnd..]];
        }
        return null;
    }

    /// <summary>As their declarations spell them.</summary>
    public IEnumerable<string> Names(PhpVersion version)
    {
        for (var i = 0; i < entries.Length - 1; i++)
            if (NameIn(text.AsSpan((entries[i] + Marker.Length)..entries[i + 1]), version) is { } name)
                yield return name;
    }

    private static string? NameIn(ReadOnlySpan<byte> entry, PhpVersion version)
    {
        var (space, headerEnd) = (entry.IndexOf((byte)' '), entry.IndexOf((byte)'\n'));
        if (!VersionRange.Parse(entry[(space + 1)..headerEnd]).Contains(version))
            return null;
        var declaration = entry[headerEnd..];
        var head = Encoding.Latin1.GetString(declaration[..Math.Min(declaration.Length, LongestHead)]);
        var parts = Encoding.Latin1.GetString(entry[..space]).Split('\\');
        foreach (ref var part in parts.AsSpan())
            if (head.IndexOf(part, StringComparison.OrdinalIgnoreCase) is >= 0 and var at)
                part = head.Substring(at, part.Length);
        return string.Join('\\', parts);
    }

    private static int[] OffsetsIn(byte[] text)
    {
        List<int> offsets = [];
        foreach (var part in text.AsSpan().Split(Marker))
            offsets.Add(part.End.Value);
        return [.. offsets];
    }

    private int FirstEntryNotBefore(ReadOnlySpan<byte> key)
    {
        var (low, high) = (0, entries.Length - 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = text.AsSpan(entries[middle]).SequenceCompareTo(key) < 0 ? (middle + 1, high) : (low, middle);
        }
        return entries[low];
    }

    private int NextEntry(int offset) => text.AsSpan(offset).IndexOf(Marker) is >= 0 and var distance ? offset + distance : text.Length;
}
