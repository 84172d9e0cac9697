using System.IO.Compression;
using System.IO.Hashing;

namespace Fenrir.IO;

/// <summary>Opens the zip archives that workbooks and QIIME 2 artifacts are, within the limit on size.</summary>
internal static class ZipParts
{
    private const int BufferLength = 1 << 16;

    /// <summary>Whether the bytes start with an archive's first entry, or with the end of an empty one.</summary>
    public static bool IsZip(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    public static ZipArchive Open(byte[] bytes) => new(new MemoryStream(bytes), ZipArchiveMode.Read);

    /// <summary>The content of an archive's one file, or null if it has more. What macOS adds does not count.</summary>
    public static byte[]? OnlyFile(string source, byte[] bytes)
    {
        using ZipArchive zip = Open(bytes);
        ZipArchiveEntry[] files =
        [
            .. zip.Entries.Where(entry => entry.Name is not ("" or ".DS_Store" or ['.', '_', ..])),
        ];
        if (files is [{ IsEncrypted: true }])
        {
            throw new InputException($"{source} is a zip archive with a password. Unpack it, and give the table.");
        }

        return files is [ZipArchiveEntry only] ? Unpack(source, only) : null;
    }

    public static byte[] Unpack(string source, ZipArchiveEntry entry)
    {
        Verify(source, [entry]);
        byte[] bytes = new byte[entry.Length];
        using Stream stream = entry.Open();
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>
    /// Checks sizes and checksums, which <see cref="ZipArchive"/> takes on trust, without keeping the content.
    /// </summary>
    public static void Verify(string source, IReadOnlyCollection<ZipArchiveEntry> entries)
    {
        if (entries.Sum(entry => (double)(ulong)entry.Length) > TableLimits.Bytes)
        {
            throw TableLimits.TooManyBytes(source);
        }

        byte[] buffer = new byte[BufferLength];
        foreach (ZipArchiveEntry entry in entries)
        {
            var checksum = new Crc32();
            long left = entry.Length;
            using Stream stream = entry.Open();
            while (left >= 0)
            {
                int read = stream.Read(buffer);
                if (read == 0)
                {
                    break;
                }

                checksum.Append(buffer.AsSpan(0, read));
                left -= read;
            }

            if (left != 0 || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            {
                throw new InvalidDataException($"'{entry.FullName}' fails its checksum.");
            }
        }
    }
}
