using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text.Json;

namespace Fenrir.IO;

/// <summary>Receives the next bytes of a file's arrays.</summary>
internal delegate void ByteSink(ReadOnlySpan<byte> bytes);

/// <summary>Fills a span with the next bytes of a file's arrays.</summary>
internal delegate void ByteSource(Span<byte> bytes);

/// <summary>
/// The envelope of saved fits and trackers: a signature, the version, the lengths of a JSON header and of the arrays, the
/// header's XXH3, then those two, then the arrays' XXH3. Numbers are little-endian, as .NET's platforms are.
/// </summary>
/// <param name="Signature">Eight ASCII characters.</param>
/// <param name="Version">The newest version, which is the one written.</param>
/// <param name="What">What such a file is called in messages.</param>
internal sealed record Container(string Signature, int Version, string What)
{
    private const int PreambleLength = 40;
    private const int MostHeaderBytes = 1 << 30;

    public void Write(Stream stream, Action<Utf8JsonWriter> writeHeader, long arrayBytes, Action<ByteSink> writeArrays)
    {
        using var header = new MemoryStream();
        JsonWriting.WriteObject(header, indented: false, writeHeader);
        using var writer = new BinaryWriter(stream, System.Text.Encoding.ASCII, leaveOpen: true);
        writer.Write(Signature.AsSpan());
        writer.Write((long)Version);
        writer.Write(header.Length);
        writer.Write(arrayBytes);
        writer.Write(XxHash3.HashToUInt64(header.GetBuffer().AsSpan(0, (int)header.Length)));
        header.WriteTo(stream);
        var hash = new XxHash3();
        writeArrays(bytes =>
        {
            hash.Append(bytes);
            stream.Write(bytes);
        });
        writer.Write(hash.GetCurrentHashAsUInt64());
    }

    /// <summary>Reads a file. The reader is given the header, the length of the arrays and their bytes, and must take them all.</summary>
    public T Read<T>(string path, Func<JsonPlace, long, ByteSource, T> read)
    {
        using FileStream stream = InputFile.Open(path, What);
        (long headerBytes, long arrayBytes, ulong headerHash) = ReadPreamble(path, stream);
        byte[] header = new byte[headerBytes];
        stream.ReadExactly(header);
        try
        {
            using JsonDocument document =
                XxHash3.HashToUInt64(header) == headerHash
                    ? JsonDocument.Parse(header)
                    : throw Damaged(path, "its header does not match its checksum");
            var hash = new XxHash3();
            T result = new JsonPlace(document.RootElement, path).Build(root => read(root, arrayBytes, bytes =>
                {
                    stream.ReadExactly(bytes);
                    hash.Append(bytes);
                }));
            Span<byte> trailer = stackalloc byte[sizeof(ulong)];
            stream.ReadExactly(trailer);
            return BinaryPrimitives.ReadUInt64LittleEndian(trailer) == hash.GetCurrentHashAsUInt64()
                ? result
                : throw Damaged(path, "its numbers do not match their checksum");
        }
        catch (Exception error) when (error is JsonException or EndOfStreamException)
        {
            throw Damaged(path, "its header does not describe its contents");
        }
    }

    public InputException Damaged(string path, string cause) =>
        new($"{path}: The {What} is damaged: {cause}. Restore it from a copy, or make it again.");

    private (long Header, long Arrays, ulong HeaderHash) ReadPreamble(string path, FileStream stream)
    {
        byte[] preamble = new byte[PreambleLength];
        int length = stream.CanSeek
            ? stream.ReadAtLeast(preamble, PreambleLength, throwOnEndOfStream: false)
            : throw new InputException($"{path}: A {What} cannot be read from a pipe. Give a file.");
        if (
            !Signature.StartsWith(
                System.Text.Encoding.ASCII.GetString(preamble, 0, Math.Min(length, Signature.Length)),
                StringComparison.Ordinal
            )
        )
        {
            throw new InputException($"{path}: It is not a {What} of Fenrir.Native. Check the path.");
        }

        long Field(int index) => BinaryPrimitives.ReadInt64LittleEndian(preamble.AsSpan(8 * index));
        if (length == PreambleLength && Field(1) > Version)
        {
            throw new InputException(
                $"{path}: It is a {What} of format version {Field(1)}, newer than the version {Version} that this release reads. Upgrade Fenrir.Native."
            );
        }

        Int128 expected = (Int128)PreambleLength + Field(2) + Field(3) + sizeof(ulong);
        return length < PreambleLength || stream.Length < expected
                ? throw new InputException(
                    $"{path}: The {What} is truncated: it ends after {Wording.Count(stream.Length, "byte")}. Copy it again, or make it again."
                )
            : Field(1) < 1 || Field(2) is < 0 or > MostHeaderBytes || Field(3) < 0 || stream.Length > expected
                ? throw Damaged(path, "its length or version is not what it says")
            : (Field(2), Field(3), (ulong)Field(4));
    }
}
