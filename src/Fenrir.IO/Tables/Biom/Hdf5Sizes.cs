using System.Buffers.Binary;

namespace Fenrir.IO;

/// <summary>
/// Checks the sizes inside HDF5 structures, which PureHDF allocates before it finds that the file is too short for
/// them.
/// </summary>
internal static class Hdf5Sizes
{
    /// <summary>A heap, and each object of a global one, has its size after eight bytes of other fields.</summary>
    private const int SizeOffset = 8;

    /// <summary>The header of a global heap, and of each of its objects, ends with that size.</summary>
    private const int HeapHeaderLength = SizeOffset + sizeof(ulong);

    /// <summary>Objects and messages are padded to whole words of this many bytes.</summary>
    private const int Word = 8;

    /// <summary>
    /// Whether the structure whose four-byte signature or size is about to be read declares no more than the file
    /// holds.
    /// </summary>
    public static bool Fit(ReadOnlySpan<byte> file, int at) =>
        !HasEightByteSizes(file)
        || file[at..] switch
        {
            [(byte)'H', (byte)'E', (byte)'A', (byte)'P', ..] => Long(file, at + SizeOffset) <= (ulong)file.Length,
            [(byte)'G', (byte)'C', (byte)'O', (byte)'L', ..] => GlobalHeapFits(file, at),
            [(byte)'T', (byte)'R', (byte)'E', (byte)'E', 1, ..] => ChunksFit(file, at),
            _ => !FollowsFillValueHeader(file[..at])
                || BinaryPrimitives.ReadInt32LittleEndian(file[at..]) <= file.Length,
        };

    /// <summary>
    /// Whether the bytes are the header of an attribute message: type 12, a length in whole words, flags, three spare
    /// bytes and a version.
    /// </summary>
    public static bool StartsAttribute(ReadOnlySpan<byte> bytes) =>
        bytes is [12, 0, var low, var high, _, 0, 0, 0, 1 or 2 or 3, ..] && low % Word == 0 && low + high > 0;

    // The superblock gives the widths of offsets and of lengths, in a place that depends on its version.
    private static bool HasEightByteSizes(ReadOnlySpan<byte> file)
    {
        const int VersionOffset = 8;
        const int LeastLength = 17;
        if (file.Length < LeastLength)
        {
            return false;
        }

        int widthsOffset = file[VersionOffset] < 2 ? 13 : 9;
        return file[widthsOffset..] is [sizeof(ulong), sizeof(ulong), ..];
    }

    // Each object is an index, six more bytes, a size, and its data padded to eight. Index 0 is the free space at the
    // end.
    private static bool GlobalHeapFits(ReadOnlySpan<byte> file, int start)
    {
        ulong size = Long(file, start + SizeOffset);
        if (size > (ulong)(file.Length - start))
        {
            return false;
        }

        ReadOnlySpan<byte> objects = file.Slice(start, (int)size)[HeapHeaderLength..];
        while (objects.Length >= HeapHeaderLength && objects is not [0, 0, ..])
        {
            ulong length = Long(objects, SizeOffset);
            if (length > (ulong)(objects.Length - HeapHeaderLength))
            {
                return false;
            }

            int padded = ((int)length + Word - 1) / Word * Word;
            objects = objects[Math.Min(objects.Length, HeapHeaderLength + padded)..];
        }

        return true;
    }

    // In the index of a one-dimensional dataset, each entry starts with its chunk's size.
    private static bool ChunksFit(ReadOnlySpan<byte> file, int start)
    {
        const int CountOffset = 6;
        const int HeaderLength = 24;
        const int EntryLength = 32;
        int entries = BinaryPrimitives.ReadUInt16LittleEndian(file[(start + CountOffset)..]);
        for (int entry = 0; entry < entries; entry++)
        {
            int at = start + HeaderLength + (EntryLength * entry);
            if (BinaryPrimitives.ReadUInt32LittleEndian(file[at..]) > file.Length)
            {
                return false;
            }
        }

        return true;
    }

    // A header message starts with its type, its length, its flags and three spare bytes. Types 4 and 5 are the old and
    // new fill values.
    private static bool FollowsFillValueHeader(ReadOnlySpan<byte> before) =>
        before is [.., 4, 0, > 0, 0, _, 0, 0, 0] or [.., 5, 0, > 0, 0, _, 0, 0, 0, 1 or 2, _, _, _];

    private static ulong Long(ReadOnlySpan<byte> file, int at) => BinaryPrimitives.ReadUInt64LittleEndian(file[at..]);
}
