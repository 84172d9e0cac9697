using System.Buffers.Binary;
using System.IO.Compression;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;
using SharpCompress.Compressors.ZStandard;

namespace Fenrir.IO;

/// <summary>Undoes gzip, xz, zstd, bzip2 and the zip of a single file, which their first bytes show.</summary>
internal static class Packing
{
    /// <summary>A zip may hold a gzipped table, but an archive that holds itself must come to an end.</summary>
    private const int MostLayers = 3;

    public static bool IsPacked(ReadOnlySpan<byte> start) => FormatOf(start) is not null;

    public static byte[] Unpack(string source, byte[] bytes)
    {
        for (int layer = 0; layer < MostLayers && FormatOf(bytes) is { } format; layer++)
        {
            byte[] packed = bytes;
            bytes = Damage.Guard(source, format, () => UnpackOnce(source, format, packed));
            if (bytes == packed)
            {
                break;
            }
        }

        return bytes;
    }

    private static string? FormatOf(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0x1F, 0x8B, ..] => "gzip",
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "xz",

            // Parallel zstd starts with a frame to be skipped.
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [0x50, 0x2A, 0x4D, 0x18, ..] => "zstd",
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31 or 0x17, ..] => "bzip2",
            _ => ZipParts.IsZip(start) ? "zip" : null,
        };

    /// <summary>A zip of several files, such as a workbook, is given back as it is.</summary>
    private static byte[] UnpackOnce(string source, string format, byte[] packed)
    {
        if (format == "zip")
        {
            return ZipParts.OnlyFile(source, packed) ?? packed;
        }

        // A first pass only measures, so that nothing is allocated for a file past the limit.
        byte[] bytes = new byte[Expand(source, format, packed, Stream.Null)];
        Expand(source, format, packed, new MemoryStream(bytes));
        return format != "gzip" || EndsAsGzip(packed, bytes)
            ? bytes
            : throw new InvalidDataException("It ends too soon.");
    }

    private static long Expand(string source, string format, byte[] packed, Stream target)
    {
        var input = new MemoryStream(packed);
        long length = 0;
        do
        {
            using Stream expanded = Expander(format, input);
            length += FileBytes.Copy(source, expanded, target);
            if (length > TableLimits.Bytes)
            {
                throw TableLimits.TooManyBytes(source);
            }

            // Files may be joined end to end, and only the reader of xz stops after the first.
        } while (format == "xz" && SkipPadding(input, packed));

        return length;
    }

    private static Stream Expander(string format, Stream input) =>
        format switch
        {
            "gzip" => new GZipStream(input, CompressionMode.Decompress),
            "xz" => new XZStream(input),
            "zstd" => new DecompressionStream(input),
            _ => BZip2Stream.Create(
                input,
                SharpCompress.Compressors.CompressionMode.Decompress,
                decompressConcatenated: true
            ),
        };

    /// <summary>Whether more than zeros is left.</summary>
    private static bool SkipPadding(MemoryStream input, byte[] packed)
    {
        int zeros = packed.AsSpan((int)input.Position).IndexOfAnyExcept((byte)0);
        input.Position += Math.Max(0, zeros);
        return zeros >= 0;
    }

    /// <summary>GZipStream ends quietly where a file was cut short, so the last member's trailer is checked.</summary>
    private static bool EndsAsGzip(byte[] packed, byte[] bytes)
    {
        uint checksum = BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^8));
        uint size = BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^4));
        return size <= bytes.Length && System.IO.Hashing.Crc32.HashToUInt32(bytes.AsSpan(^(int)size)) == checksum;
    }
}
