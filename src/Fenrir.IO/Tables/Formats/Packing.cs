using System.Buffers.Binary;
using System.IO.Compression;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;
using SharpCompress.Compressors.ZStandard;
using Direction = SharpCompress.Compressors.CompressionMode;

namespace Fenrir.IO;

/// <summary>Undoes gzip, xz, zstd, bzip2 and the zip of a single file.</summary>
internal static class Packing
{
    /// <summary>A sound file may use a method that the library lacks, so no failure is called damage.</summary>
    private const string Remedy = "Unpack it first, and give the table. If that fails too, copy it again.";

    public static Content Unpack(Content packed) =>
        packed.Format is Format.Gzip or Format.Xz or Format.Zstd or Format.Bzip2 or Format.Zip
            ? Damage.Guard(packed.File, packed.Format.ToString().ToLowerInvariant(), () => Expand(packed), Remedy)
            : packed;

    public static ZipArchive OpenZip(Content content) => new(new MemoryStream(content.Bytes()), ZipArchiveMode.Read);

    /// <summary>A file of an archive, once its checksum holds. The framework takes that on trust.</summary>
    public static Content Entry(string file, ZipArchiveEntry entry)
    {
        TableLimits.CheckBytes(file, (ulong)entry.Length);
        using Stream stream = entry.Open();
        var content = new Content(file, entry.Open, new Extent(file, stream));
        bool holds = Checksum(content, entry.Length) == entry.Crc32;
        return holds ? content : throw new InvalidDataException($"'{entry.Name}' fails its checksum.");
    }

    private static Content Expand(Content packed)
    {
        if (packed.Format == Format.Zip)
        {
            // What macOS adds does not count. An archive of several files may be a workbook or an artifact.
            var files = OpenZip(packed).Entries.Filter(file => file.Name is not ("" or ".DS_Store" or ['.', '_', ..]));
            return files is [ZipArchiveEntry only] ? Entry(packed.File, only) : packed;
        }

        byte[] bytes = packed.Bytes();
        var input = new MemoryStream(bytes);
        using Stream expanded = Expander(packed.Format, input);
        Stream Open() => Expander(packed.Format, new MemoryStream(bytes));
        var content = new Content(packed.File, Open, new(packed.File, expanded));

        // Two readers end quietly: that of xz after its first stream, and that of gzip where a file was cut short.
        bool hasMore = packed.Format == Format.Xz && bytes.AsSpan((int)input.Position).ContainsAnyExcept((byte)0);
        return hasMore ? throw new InvalidDataException("It has several streams.")
            : packed.Format != Format.Gzip || EndsAsGzip(bytes, content) ? content
            : throw new InvalidDataException("It ends too soon.");
    }

    private static Stream Expander(Format format, Stream input) =>
        format switch
        {
            Format.Gzip => new GZipStream(input, CompressionMode.Decompress),
            Format.Xz => new XZStream(input),
            Format.Zstd => new DecompressionStream(input),
            _ => BZip2Stream.Create(input, Direction.Decompress, decompressConcatenated: true),
        };

    /// <summary>Whether the last eight bytes are the checksum and the size of the last member.</summary>
    private static bool EndsAsGzip(byte[] packed, Content content)
    {
        uint size = BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^4));
        return size == content.Extent.Bytes
            || Checksum(content, size) == BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^8));
    }

    /// <summary>The checksum of the last so many bytes, or null if there are fewer.</summary>
    private static uint? Checksum(Content content, long length)
    {
        using Stream stream = content.Open();
        byte[] skipped = new byte[1 << 16];
        for (long before = content.Extent.Bytes - length; before > 0; before -= skipped.Length)
        {
            stream.ReadExactly(skipped, 0, (int)Math.Min(before, skipped.Length));
        }

        var checksum = new System.IO.Hashing.Crc32();
        checksum.Append(stream);
        return length <= content.Extent.Bytes ? checksum.GetCurrentHashAsUInt32() : null;
    }
}
