using System.Text;
using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>
/// Finds the declarations in the stub files without parsing them, which their layout allows. A declaration starts in the first column,
/// below an optional line <c>/* PHP 8.0-8.2 */</c> and an optional docblock. It ends with its first line if that ends in <c>}</c> or
/// <c>;</c>, and otherwise with the next line that has one of <c>}</c> and <c>)</c> in the first column.
/// </summary>
internal sealed class StubIndex
{
    private readonly Dictionary<string, Entry>[] entriesByKind =
    [
        [],
        [],
        [],
    ];

    public StubIndex(IEnumerable<byte[]> files)
    {
        foreach (var file in files)
            AddFile(file);
    }

    private static ReadOnlySpan<byte> RangeOpening => "/* PHP "u8;

    private static ReadOnlySpan<byte> RangeClosing => " */\n"u8;

    public byte[]? Find(ImportKind kind, string name, PhpVersion version)
    {
        for (var entry = entriesByKind[(int)kind].GetValueOrDefault(name); entry is not null; entry = entry.OtherVariant)
        {
            if (!entry.Versions.Contains(version))
                continue;
            return [.. Encoding.Latin1.GetBytes(entry.Namespace.Length == 0 ? "<?php " : $"<?php namespace {entry.Namespace}; "), .. entry.Text.Span];
        }
        return null;
    }

    private static int After(byte[] file, int offset, ReadOnlySpan<byte> text) => offset + file.AsSpan(offset).IndexOf(text) + text.Length;

    private static (ImportKind Kind, string Name) ReadName(ReadOnlySpan<byte> line)
    {
        while (true)
        {
            var keyword = line[..line.IndexOf((byte)' ')];
            line = line[(keyword.Length + 1)..];
            if (keyword.SequenceEqual("final"u8) || keyword.SequenceEqual("abstract"u8))
                continue;
            var kind =
                keyword.SequenceEqual("function"u8) ? ImportKind.Function
                : keyword.SequenceEqual("const"u8) ? ImportKind.Constant
                : ImportKind.Class;
            return (kind, ByteString.From(line[..line.IndexOfAny((byte)' ', (byte)'(')]));
        }
    }

    private void AddFile(byte[] file)
    {
        var space = "";
        for (var start = After(file, 0, "\n"u8); start < file.Length;)
        {
            var rest = file.AsSpan(start);
            if (rest[0] == '\n')
            {
                start++;
                continue;
            }
            if (rest.StartsWith("namespace "u8))
                space = ByteString.From(rest["namespace ".Length..rest.IndexOf((byte)';')]);
            var declares = !rest.StartsWith("//"u8) && !rest.StartsWith("namespace "u8);
            start = declares ? AddDeclaration(file, start, space) : After(file, start, "\n"u8);
        }
    }

    private int AddDeclaration(byte[] file, int start, string space)
    {
        VersionRange versions = default;
        if (file.AsSpan(start).StartsWith(RangeOpening))
        {
            var afterRange = After(file, start, RangeClosing);
            versions = VersionRange.Parse(file.AsSpan((start + RangeOpening.Length)..(afterRange - RangeClosing.Length)));
            start = afterRange;
        }
        var keyword = file[start] == '/' ? After(file, start, "*/"u8) + 1 : start;
        var end = After(file, keyword, "\n"u8);
        var (kind, name) = ReadName(file.AsSpan(keyword..end));
        if (file[end - 2] == '(')
            end = After(file, After(file, end - 1, "\n)"u8), "\n"u8);
        else if (file[end - 2] == '{')
            end = After(file, end - 1, "\n}\n"u8);

        var key = space.Length == 0 ? name : $"{space}\\{name}";
        if (kind != ImportKind.Constant)
            key = key.ToLowerInvariant();
        var entries = entriesByKind[(int)kind];
        entries[key] = new Entry(space, file.AsMemory(start..end), versions, entries.GetValueOrDefault(key));
        return end;
    }

    private sealed record Entry(string Namespace, ReadOnlyMemory<byte> Text, VersionRange Versions, Entry? OtherVariant);
}
