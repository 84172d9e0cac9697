using System.Buffers.Binary;

namespace Fenrir.IO;

/// <summary>Checks the sizes inside HDF5 structures, which PureHDF allocates before it finds that the file is too short for them.</summary>
internal static class Hdf5Sizes
{
    /// <summary>Whether the structure whose four-byte signature or size is about to be read declares no more than the file holds.</summary>
    public static bool Fit(ReadOnlySpan<byte> file, int at) =>
        !HasEightByteSizes(file)
        || file[at..] switch
        {
            [(byte)'H', (byte)'E', (byte)'A', (byte)'P', ..] => Long(file, at + 8) <= (ulong)file.Length,
            [(byte)'G', (byte)'C', (byte)'O', (byte)'L', ..] => GlobalHeapFits(file, at),
            [(byte)'T', (byte)'R', (byte)'E', (byte)'E', 1, ..] => ChunksFit(file, at),
            _ => !FollowsFillValueHeader(file[..at])
                || BinaryPrimitives.ReadInt32LittleEndian(file[at..]) <= file.Length,
        };

    /// <summary>Whether the bytes are the header of an attribute message: type 12, a length in whole words, flags, three spare bytes and a version.</summary>
    public static bool StartsAttribute(ReadOnlySpan<byte> bytes) =>
        bytes is [12, 0, var low, var high, _, 0, 0, 0, 1 or 2 or 3, ..] && low % 8 == 0 && low + high > 0;

    private static bool HasEightByteSizes(ReadOnlySpan<byte> file) =>
        file.Length > 16 && file.Slice(file[8] < 2 ? 13 : 9, 2) is [8, 8];

    // Each object is an index, six more bytes, a size, and its data padded to eight. Index 0 is the free space at the end.
    private static bool GlobalHeapFits(ReadOnlySpan<byte> file, int start)
    {
        ulong size = Long(file, start + 8);
        if (size > (ulong)(file.Length - start))
        {
            return false;
        }

        ReadOnlySpan<byte> objects = file.Slice(start, (int)size)[16..];
        while (objects.Length >= 16 && objects is not [0, 0, ..])
        {
            ulong length = Long(objects, 8);
            if (length > (ulong)(objects.Length - 16))
            {
                return false;
            }

            objects = objects[Math.Min(objects.Length, 16 + (((int)length + 7) & ~7))..];
        }

        return true;
    }

    // In the index of a one-dimensional dataset, entries of 32 bytes follow a header of 24, and each starts with its chunk's size.
    private static bool ChunksFit(ReadOnlySpan<byte> file, int start)
    {
        int entries = BinaryPrimitives.ReadUInt16LittleEndian(file[(start + 6)..]);
        for (int entry = 0; entry < entries; entry++)
        {
            if (BinaryPrimitives.ReadUInt32LittleEndian(file[(start + 24 + (32 * entry))..]) > file.Length)
            {
                return false;
            }
        }

        return true;
    }

    // A header message starts with its type, its length, its flags and three spare bytes. Types 4 and 5 are the old and new fill values.
    private static bool FollowsFillValueHeader(ReadOnlySpan<byte> before) =>
        before is [.., 4, 0, > 0, 0, _, 0, 0, 0] or [.., 5, 0, > 0, 0, _, 0, 0, 0, 1 or 2, _, _, _];

    private static ulong Long(ReadOnlySpan<byte> file, int at) => BinaryPrimitives.ReadUInt64LittleEndian(file[at..]);
}
