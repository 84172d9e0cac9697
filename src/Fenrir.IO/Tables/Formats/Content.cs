namespace Fenrir.IO;

/// <summary>The bytes of a file or pipe, unpacked. They can be read again and again, and are not held.</summary>
internal sealed record Content(string File, Func<Stream> Open, Extent Extent)
{
    public Format Format => Signatures.FormatOf(Extent.Start);

    /// <summary>A file. What it should hold is said in the refusal, if it cannot be opened.</summary>
    public static Content Of(string path, string what)
    {
        // Excel holds a file open for writing while it shows it.
        FileStream Open() =>
            new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        try
        {
            using FileStream file = Open();
            string name = Path.GetFileName(path);
            TableLimits.CheckBytes(name, file.CanSeek ? file.Length : 0);
            return file.CanSeek ? Packing.Unpack(new(name, Open, new Extent(name, file))) : Of(name, file);
        }
        catch (Exception error) when (InputFile.IsFailure(error))
        {
            throw InputFile.Refusal(path, what, error);
        }
    }

    /// <summary>A pipe can be read only once, so its bytes are kept.</summary>
    public static Content Of(string name, Stream pipe)
    {
        var kept = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int read = pipe.Read(buffer); read > 0; read = pipe.Read(buffer))
        {
            TableLimits.CheckBytes(name, kept.Length + read);
            kept.Write(buffer, 0, read);
        }

        Stream Open() => new MemoryStream(kept.GetBuffer(), 0, (int)kept.Length);
        return Packing.Unpack(new(name, Open, new Extent(name, Open())));
    }

    /// <summary>All of it, for the formats that are not read from start to end.</summary>
    public byte[] Bytes()
    {
        byte[] bytes = new byte[Extent.Bytes];
        using Stream stream = Open();
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>It as text, in the encoding of its byte-order mark, or else of the options.</summary>
    public StreamReader Text(TableOptions options) => DelimitedText.Decode(Open(), options);
}
