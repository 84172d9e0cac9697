using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Fenrir.IO;

/// <summary>Gives the bytes of a file or pipe, unpacked if they are gzip.</summary>
internal static class FileBytes
{
    private const int BufferLength = 1 << 16;

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    public static byte[] Read(string path)
    {
        byte[] bytes = ReadAll(path);
        return bytes.AsSpan().StartsWith(GzipSignature) ? Damage.Guard(path, "gzip", () => Gunzip(path, bytes)) : bytes;
    }

    private static byte[] ReadAll(string path)
    {
        try
        {
            // Excel holds a file open for writing while it shows it.
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0
            );
            long length = file.CanSeek ? file.Length : 0;
            if (length > TableLimits.Bytes)
            {
                throw TableLimits.TooManyBytes(path);
            }

            using var copy = new MemoryStream((int)length);
            Copy(path, file, copy);
            return copy.Length == copy.Capacity ? copy.GetBuffer() : copy.ToArray();
        }
        catch (Exception error) when (InputFile.IsFailure(error))
        {
            throw InputFile.Refusal(path, "table", error);
        }
    }

    private static byte[] Gunzip(string path, byte[] packed)
    {
        // A first pass only measures, so that nothing is allocated for a file past the limit.
        using var measured = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        byte[] bytes = new byte[Copy(path, measured, Stream.Null)];
        using var unpacked = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        unpacked.ReadExactly(bytes);

        // GZipStream ends quietly where a file was cut short, so the last member's trailer is checked here.
        uint checksum = BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^8));
        uint size = BinaryPrimitives.ReadUInt32LittleEndian(packed.AsSpan(^4));
        return size <= bytes.Length && Crc32.HashToUInt32(bytes.AsSpan(^(int)size)) == checksum
            ? bytes
            : throw new InvalidDataException("It ends too soon.");
    }

    private static long Copy(string path, Stream from, Stream to)
    {
        byte[] buffer = new byte[BufferLength];
        long total = 0;
        for (int read = from.Read(buffer); read > 0; read = from.Read(buffer))
        {
            total += read;
            if (total > TableLimits.Bytes)
            {
                throw TableLimits.TooManyBytes(path);
            }

            to.Write(buffer, 0, read);
        }

        return total;
    }
}
