using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text.Json;

namespace Fenrir.IO;

/// <summary>Receives the next bytes of a file's arrays.</summary>
internal delegate void ByteSink(ReadOnlySpan<byte> bytes);

/// <summary>Fills a span with the next bytes of a file's arrays.</summary>
internal delegate void ByteSource(Span<byte> bytes);

/// <summary>
/// The envelope of saved fits and trackers: a signature, the version, the lengths of a JSON header and of the arrays,
/// the header's XXH3, then those two, then the arrays' XXH3. Numbers are little-endian, as .NET's platforms are.
/// </summary>
/// <param name="Signature">Eight ASCII characters.</param>
/// <param name="Version">The newest version, which is the one written.</param>
/// <param name="What">What such a file is called in messages.</param>
internal sealed record Container(string Signature, int Version, string What)
{
    private const int PreambleLength = 40;
    private const int MostHeaderBytes = 1 << 30;

    /// <summary>From this version on, the header's checksum covers the version too.</summary>
    private const int FirstCheckedVersion = 4;

    public void Write(Stream stream, Action<Utf8JsonWriter> writeHeader, long arrayBytes, Action<ByteSink> writeArrays)
    {
        using var header = new MemoryStream();
        JsonWriting.WriteObject(header, indented: false, writeHeader);
        using var writer = new BinaryWriter(stream, System.Text.Encoding.ASCII, leaveOpen: true);
        writer.Write(Signature.AsSpan());
        writer.Write((long)Version);
        writer.Write(header.Length);
        writer.Write(arrayBytes);
        writer.Write(HashOf(header.GetBuffer().AsSpan(0, (int)header.Length), Version));
        header.WriteTo(stream);
        var hash = new XxHash3();
        writeArrays(bytes =>
        {
            hash.Append(bytes);
            stream.Write(bytes);
        });
        writer.Write(hash.GetCurrentHashAsUInt64());
    }

    /// <summary>
    /// Reads a file. The reader is given the header, the version, the length of the arrays and their bytes, and must
    /// take them all.
    /// </summary>
    public T Read<T>(string path, Func<JsonPlace, int, long, ByteSource, T> read)
    {
        using FileStream stream = InputFile.Open(path, What);
        Preamble preamble = ReadPreamble(path, stream);
        byte[] header = new byte[preamble.HeaderBytes];
        stream.ReadExactly(header);
        if (HashOf(header, preamble.Version) != preamble.HeaderHash)
        {
            throw Damaged(path, "its header does not match its checksum");
        }

        var hash = new XxHash3();
        try
        {
            using var document = JsonDocument.Parse(header);
            T result = new JsonPlace(document.RootElement, path).Build(root =>
                read(root, (int)preamble.Version, preamble.ArrayBytes, Take)
            );
            Span<byte> trailer = stackalloc byte[sizeof(ulong)];
            stream.ReadExactly(trailer);
            bool sound = BinaryPrimitives.ReadUInt64LittleEndian(trailer) == hash.GetCurrentHashAsUInt64();
            return sound ? result : throw Damaged(path, "its numbers do not match their checksum");
        }
        catch (Exception error) when (error is JsonException or EndOfStreamException)
        {
            throw Damaged(path, "its header does not describe its contents");
        }

        void Take(Span<byte> bytes)
        {
            stream.ReadExactly(bytes);
            hash.Append(bytes);
        }
    }

    public InputException Damaged(string path, string cause) =>
        new($"{path}: The {What} is damaged: {cause}. Restore it from a copy, or make it again.");

    private static ulong HashOf(ReadOnlySpan<byte> header, long version) =>
        XxHash3.HashToUInt64(header, seed: version >= FirstCheckedVersion ? version : 0);

    private Preamble ReadPreamble(string path, FileStream stream)
    {
        if (!stream.CanSeek)
        {
            throw new InputException($"{path}: A {What} cannot be read from a pipe. Give a file.");
        }

        byte[] bytes = new byte[PreambleLength];
        int length = stream.ReadAtLeast(bytes, PreambleLength, throwOnEndOfStream: false);
        string signature = System.Text.Encoding.ASCII.GetString(bytes, 0, Math.Min(length, Signature.Length));
        if (!Signature.StartsWith(signature, StringComparison.Ordinal))
        {
            throw new InputException($"{path}: It is not a {What} of Fenrir.Native. Check the path.");
        }

        long Field(int index) => BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(sizeof(long) * index));

        var preamble = new Preamble(
            Version: Field(1),
            HeaderBytes: Field(2),
            ArrayBytes: Field(3),
            HeaderHash: (ulong)Field(4)
        );
        if (length == PreambleLength && preamble.Version > Version)
        {
            throw new InputException(
                $"{path}: It is a {What} of format version {preamble.Version}, newer than the version {Version} "
                    + "that this release reads. Upgrade Fenrir.Native."
            );
        }

        if (length < PreambleLength || stream.Length < preamble.FileBytes)
        {
            throw new InputException(
                $"{path}: The {What} is truncated: it ends after {Wording.Count(stream.Length, "byte")}. "
                    + "Copy it again, or make it again."
            );
        }

        return preamble.IsPossible && stream.Length == preamble.FileBytes
            ? preamble
            : throw Damaged(path, "its length or version is not what it says");
    }

    private readonly record struct Preamble(long Version, long HeaderBytes, long ArrayBytes, ulong HeaderHash)
    {
        public Int128 FileBytes => (Int128)PreambleLength + HeaderBytes + ArrayBytes + sizeof(ulong);

        /// <summary>No release wrote version 2.</summary>
        public bool IsPossible => Version is 1 or >= 3 && HeaderBytes is >= 0 and <= MostHeaderBytes && ArrayBytes >= 0;
    }
}
