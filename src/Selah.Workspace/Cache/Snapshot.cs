using System.Buffers.Binary;
using System.IO.Hashing;
using Selah.Syntax;

namespace Selah.Workspace;

/// <param name="Outline">A hash of what other files can see of this one.</param>
/// <param name="Result">Empty for a file that is only read.</param>
internal sealed record StoredFile(string Path, UInt128 Content, UInt128 Outline, ArraySegment<byte> Result);

/// <summary>All that one run read, and all that it found.</summary>
/// <param name="Lookups">For each class that Composer was asked for, a hash of the file that it gave.</param>
/// <param name="AbsentIncludes">Included paths at which there was no file.</param>
/// <param name="TaintKinds">In the order of the bits that the summaries use.</param>
internal sealed record Snapshot(StoredFile[] Files, (string Class, UInt128 Content)[] Lookups, string[] AbsentIncludes, string[] TaintKinds, ArraySegment<byte> Issues)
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
        if (bytes.Length < 2 * HashBytes || BinaryPrimitives.ReadUInt128LittleEndian(bytes) != key
            || BinaryPrimitives.ReadUInt128LittleEndian(bytes.AsSpan(^HashBytes)) != XxHash128.HashToUInt128(bytes.AsSpan(..^HashBytes))) return null;

        using var packed = new Unpacker(bytes);
        packed.BaseStream.Position = HashBytes;
        var indexLength = packed.ReadInt32();
        var nextBlock = (int)packed.BaseStream.Position + indexLength;
        return new Snapshot(
            packed.List(() => new StoredFile(packed.Text()!, Hash(), Hash(), Block())),
            packed.List(() => (packed.Text()!, Hash())),
            packed.List(() => packed.Text()!),
            packed.List(() => packed.Text()!),
            Block());

        UInt128 Hash() => new(packed.ReadUInt64(), packed.ReadUInt64());

        ArraySegment<byte> Block()
        {
            var block = new ArraySegment<byte>(bytes, nextBlock, packed.Number());
            nextBlock += block.Count;
            return block;
        }
    }

    /// <summary>The key, an index, the blocks and a checksum. A cache that cannot be written is only a cache that is not there.</summary>
    public void Write(string path, UInt128 key)
    {
        var temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 1 << 20))
            {
                var (index, checksum) = (Index(), new XxHash128());
                foreach (var block in Files.Select(file => file.Result).Prepend(index).Prepend(BitConverter.GetBytes(index.Length)).Prepend(BytesOf(key)).Append(Issues))
                {
                    checksum.Append(block);
                    stream.Write(block);
                }
                stream.Write(BytesOf(checksum.GetCurrentHashAsUInt128()));
            }
            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(temporary)) File.Delete(temporary);
        }
    }

    private static byte[] BytesOf(UInt128 hash)
    {
        var bytes = new byte[HashBytes];
        BinaryPrimitives.WriteUInt128LittleEndian(bytes, hash);
        return bytes;
    }

    private byte[] Index()
    {
        using var packer = new Packer();
        packer.List(Files, file =>
        {
            Entry(file.Path, file.Content);
            Hash(file.Outline);
            packer.Number(file.Result.Count);
        });
        packer.List(Lookups, lookup => Entry(lookup.Class, lookup.Content));
        packer.List(AbsentIncludes, packer.Text);
        packer.List(TaintKinds, packer.Text);
        packer.Number(Issues.Count);
        return packer.ToArray();

        void Entry(string name, UInt128 hash)
        {
            packer.Text(name);
            Hash(hash);
        }

        void Hash(UInt128 hash)
        {
            packer.Write((ulong)(hash >> 64));
            packer.Write((ulong)hash);
        }
    }
}
