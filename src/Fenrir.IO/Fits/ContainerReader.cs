using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text.Json;

namespace Fenrir.IO;

/// <summary>Fills a span with the next bytes of a file's arrays.</summary>
internal delegate void ByteSource(Span<byte> bytes);

/// <summary>Reads <see cref="Container"/>s from a stream that need not seek, and takes no byte beyond them.</summary>
/// <param name="format">What the stream should hold.</param>
/// <param name="stream">It is left open.</param>
/// <param name="name">What messages call the stream.</param>
internal sealed class ContainerReader(Container format, Stream stream, string name)
{
    private const int MostHeaderBytes = 1 << 30;

    private long bytesRead;
    private bool countsParts;

    /// <summary>The number of envelopes that follow the first, once that has been read.</summary>
    public int Parts { get; private set; }

    /// <summary>
    /// Reads the next envelope. The reader is given the header, the version, the length of the arrays and their bytes,
    /// and must take them all.
    /// </summary>
    public T Read<T>(Func<JsonPlace, int, long, ByteSource, T> read)
    {
        Preamble preamble = ReadPreamble();
        ReadOnlyMemory<byte> header = ReadHeader(preamble);
        var hash = new XxHash3();
        try
        {
            using var document = JsonDocument.Parse(header);
            T result = new JsonPlace(document.RootElement, name).Build(root =>
                read(root, (int)preamble.Version, preamble.ArrayBytes, Take)
            );
            return (ulong)ReadWord() == hash.GetCurrentHashAsUInt64()
                ? result
                : throw Damaged("its numbers do not match their checksum");
        }
        catch (JsonException)
        {
            throw Misdescribed();
        }

        void Take(Span<byte> bytes)
        {
            Fill(bytes);
            hash.Append(bytes);
        }
    }

    /// <summary>For a file, in which nothing may follow but a part that a kill has cut short.</summary>
    public void RequireEnd()
    {
        if (!countsParts && stream.ReadByte() >= 0)
        {
            throw NotAsSaid();
        }
    }

    public InputException Damaged(string cause) =>
        new($"{name}: The {format.What} is damaged: {cause}. Restore it from a copy, or make it again.");

    public InputException Misdescribed() => Damaged("its header does not describe its contents");

    private InputException NotAsSaid() => Damaged("its length or version is not what it says");

    private InputException Truncated(long length) =>
        new(
            $"{name}: The {format.What} is truncated: it ends after {Wording.Count(length, "byte")}. "
                + "Copy it again, or make it again."
        );

    private void Fill(Span<byte> bytes)
    {
        int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        bytesRead += length;
        if (length < bytes.Length)
        {
            throw Truncated(bytesRead);
        }
    }

    private long ReadWord()
    {
        Span<byte> word = stackalloc byte[sizeof(long)];
        Fill(word);
        return BinaryPrimitives.ReadInt64LittleEndian(word);
    }

    private Preamble ReadPreamble()
    {
        bool isFirst = bytesRead == 0;
        Span<byte> next = stackalloc byte[1];
        foreach (char letter in format.Signature)
        {
            Fill(next);
            if (next[0] != letter)
            {
                throw isFirst
                    ? new InputException($"{name}: It is not a {format.What} of Fenrir.Native. Check the path.")
                    : NotAsSaid();
            }
        }

        var preamble = new Preamble(ReadWord(), ReadWord(), ReadWord(), (ulong)ReadWord());
        if (preamble.Version > format.Version)
        {
            throw new InputException(
                $"{name}: It is a {format.What} of format version {preamble.Version}, newer than the version "
                    + $"{format.Version} that this release reads. Upgrade Fenrir.Native."
            );
        }

        if (isFirst && format.TakesParts && preamble.Version >= Container.FirstCheckedVersion)
        {
            countsParts = true;
            long word = ReadWord();
            Parts = (int)word >= 0 && word == Container.Checked((int)word) ? (int)word : throw NotAsSaid();
        }

        // Where the length is known, a short file is refused before memory is taken for it.
        if (stream.CanSeek && stream.Length - stream.Position < preamble.BytesToCome)
        {
            throw Truncated(bytesRead + stream.Length - stream.Position);
        }

        return preamble.IsPossible ? preamble : throw NotAsSaid();
    }

    /// <summary>Its room grows as its bytes come, since its length has not been checked.</summary>
    private byte[] ReadHeader(Preamble preamble)
    {
        const int FirstRoom = 1 << 20;
        byte[] header = [];
        while (header.Length < preamble.HeaderBytes)
        {
            int filled = header.Length;
            Array.Resize(ref header, (int)Math.Min(preamble.HeaderBytes, FirstRoom + (2L * filled)));
            Fill(header.AsSpan(filled));
        }

        return Container.HashOf(header, preamble.Version) == preamble.HeaderHash
            ? header
            : throw Damaged("its header does not match its checksum");
    }

    private readonly record struct Preamble(long Version, long HeaderBytes, long ArrayBytes, ulong HeaderHash)
    {
        public Int128 BytesToCome => (Int128)HeaderBytes + ArrayBytes + sizeof(ulong);

        /// <summary>No release wrote version 2.</summary>
        public bool IsPossible => Version is 1 or >= 3 && HeaderBytes is >= 0 and <= MostHeaderBytes && ArrayBytes >= 0;
    }
}
