using System.IO.Hashing;
using System.Runtime.InteropServices;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Workspace;

/// <param name="IsReadByAll">Any file may depend on it without having looked it up.</param>
internal sealed record StoredFile(string Path, SymbolOrigin Origin, UInt128 Content, Outline Outline, bool IsReadByAll, Exports Exports)
{
    public bool IsWellFormed { get; init; }

    /// <summary>What its check looked up.</summary>
    public Key[] Needs { get; init; } = [];

    public Mention[] Mentions { get; init; } = [];

    /// <summary>Empty for a file that is only read.</summary>
    public ReadOnlyMemory<byte> Result { get; init; }
}

internal readonly record struct Dependency(Key Dependent, Key Needed);

/// <summary>All that one run read, and all that it found.</summary>
/// <param name="Lookups">For each class that Composer was asked for, a hash of the file that it gave.</param>
/// <param name="Dependencies">Between names, files and sets of heirs.</param>
/// <param name="TaintKinds">In the order of the bits that the flows use.</param>
/// <param name="FlowShape">A hash of the flows that the trails lead through.</param>
internal sealed record Snapshot(
    StoredFile[] Files,
    (string Class, UInt128 Content)[] Lookups,
    Dependency[] Dependencies,
    string[] TaintKinds,
    UInt128 FlowShape,
    IReadOnlyList<Trail> Trails,
    ReadOnlyMemory<byte> Issues
)
{
    private const int HashBytes = 16;

    /// <summary>Null unless the file is whole and was written under this key.</summary>
    public static Snapshot? Read(string path, UInt128 key)
    {
        byte[] bytes;
        try
        {
            bytes = File.ReadAllBytes(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
        if (bytes.Length < 2 * HashBytes || MemoryMarshal.Read<UInt128>(bytes) != key)
            return null;
        if (MemoryMarshal.Read<UInt128>(bytes.AsSpan(^HashBytes)) != XxHash128.HashToUInt128(bytes.AsSpan(..^HashBytes)))
            return null;

        var packed = new Unpacker(bytes.AsMemory(HashBytes));
        var blocks = new Unpacker(bytes.AsMemory(HashBytes + sizeof(int) + packed.Value<int>()));
        return new Snapshot(
            packed.List(() =>
                new StoredFile(
                    packed.Text()!,
                    packed.Value<SymbolOrigin>(),
                    Hash(),
                    new Outline(Hash(), packed.Values<OutlinePart>()),
                    packed.Value<bool>(),
                    Exports.Read(packed)
                )
                {
                    IsWellFormed = packed.Value<bool>(),
                    Needs = packed.Values<Key>(),
                    Mentions = packed.Values<Mention>(),
                    Result = blocks.Take(packed.Number()),
                }
            ),
            packed.List(() => (packed.Text()!, Hash())),
            packed.Values<Dependency>(),
            packed.List(() => packed.Text()!),
            Hash(),
            packed.List(() => Trail.Read(packed)),
            blocks.Take(packed.Number())
        );

        UInt128 Hash() => packed.Value<UInt128>();
    }

    /// <summary>The key, an index, the blocks and a checksum. A cache that cannot be written is only a cache that is not there.</summary>
    public void Write(string path, UInt128 key)
    {
        var temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            var (index, checksum) = (Index(), new XxHash128());
            List<ReadOnlyMemory<byte>> blocks = [BytesOf(key), BytesOf(index.Length), index, .. Files.Select(file => file.Result), Issues];
            foreach (var block in blocks)
                checksum.Append(block.Span);
            blocks.Add(BytesOf(checksum.GetCurrentHashAsUInt128()));
            using (var handle = File.OpenHandle(temporary, FileMode.CreateNew, FileAccess.Write))
                RandomAccess.Write(handle, blocks, 0);
            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    private static byte[] BytesOf<T>(T value)
        where T : unmanaged => MemoryMarshal.AsBytes([value]).ToArray();

    private byte[] Index()
    {
        var packer = new Packer();
        packer.List(Files, file =>
        {
            packer.Text(file.Path);
            packer.Value(file.Origin);
            packer.Value(file.Content);
            packer.Value(file.Outline.Frame);
            packer.Values(file.Outline.Parts);
            packer.Value(file.IsReadByAll);
            file.Exports.Write(packer);
            packer.Value(file.IsWellFormed);
            packer.Values(file.Needs);
            packer.Values(file.Mentions);
            packer.Number(file.Result.Length);
        });
        packer.List(Lookups, lookup =>
        {
            packer.Text(lookup.Class);
            packer.Value(lookup.Content);
        });
        packer.Values(Dependencies);
        packer.List(TaintKinds, packer.Text);
        packer.Value(FlowShape);
        packer.List(Trails, trail => trail.Write(packer));
        packer.Number(Issues.Length);
        return packer.ToArray();
    }
}
