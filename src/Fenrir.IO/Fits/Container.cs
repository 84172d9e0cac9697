using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text.Json;

namespace Fenrir.IO;

/// <summary>Receives the next bytes of a file's arrays.</summary>
internal delegate void ByteSink(ReadOnlySpan<byte> bytes);

/// <summary>
/// The envelope of saved fits and trackers: a signature, the version, the lengths of a JSON header and of the arrays,
/// the header's XXH3, then those two, then the arrays' XXH3. Numbers are little-endian, as .NET's platforms are.
/// </summary>
/// <param name="Signature">Eight ASCII characters.</param>
/// <param name="Version">The newest version, which is the one written.</param>
/// <param name="What">What such a file is called in messages.</param>
/// <param name="TakesParts">
/// Whether further envelopes may be appended. From version 4 on, the first then counts them just before its header.
/// </param>
internal sealed record Container(string Signature, int Version, string What, bool TakesParts = false)
{
    public const int PreambleLength = 40;

    /// <summary>From this version on, the header's checksum covers the version too, and there may be parts.</summary>
    public const int FirstCheckedVersion = 4;

    public static ulong HashOf(ReadOnlySpan<byte> header, long version) =>
        XxHash3.HashToUInt64(header, seed: version >= FirstCheckedVersion ? version : 0);

    /// <summary>
    /// Makes appended parts count. It is one aligned write of eight bytes, so a kill leaves the old number or the new.
    /// </summary>
    public static void CountParts(FileStream file, int parts)
    {
        Span<byte> word = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(word, Checked(parts));
        RandomAccess.Write(file.SafeFileHandle, word, PreambleLength);
    }

    /// <summary>A number of parts, with its complement above it.</summary>
    public static long Checked(int parts) => (uint)parts | ((long)~parts << 32);

    public static byte[] Header(Action<Utf8JsonWriter> write)
    {
        using var header = new MemoryStream();
        JsonWriting.WriteObject(header, indented: false, write);
        return header.ToArray();
    }

    public void Write(Stream stream, byte[] header, long arrayBytes, Action<ByteSink> writeArrays, bool isPart = false)
    {
        using var writer = new BinaryWriter(stream, System.Text.Encoding.ASCII, leaveOpen: true);
        writer.Write(Signature.AsSpan());
        writer.Write((long)Version);
        writer.Write(header.LongLength);
        writer.Write(arrayBytes);
        writer.Write(HashOf(header, Version));
        if (TakesParts && !isPart)
        {
            writer.Write(Checked(0));
        }

        stream.Write(header);
        var hash = new XxHash3();
        writeArrays(bytes =>
        {
            hash.Append(bytes);
            stream.Write(bytes);
        });
        writer.Write(hash.GetCurrentHashAsUInt64());
    }
}
