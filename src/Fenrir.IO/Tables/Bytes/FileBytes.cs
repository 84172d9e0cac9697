namespace Fenrir.IO;

/// <summary>Gives the bytes of a file or pipe, unpacked, within the limit on size.</summary>
internal static class FileBytes
{
    private const int BufferLength = 1 << 16;

    public static byte[] Read(string path) => Open(path, ReadAll(path));

    /// <summary>Unpacks bytes, and refuses those of a format that is known but not read.</summary>
    public static byte[] Open(string source, byte[] bytes)
    {
        byte[] unpacked = Packing.Unpack(source, bytes);
        ForeignFormats.Refuse(source, unpacked);
        return unpacked;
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

    public static long Copy(string path, Stream from, Stream to)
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
