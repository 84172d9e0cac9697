namespace Fenrir.IO;

/// <summary>The rows of a file or worksheet that are not blank. They can be gone through more than once.</summary>
internal sealed record Page(Source Source, IEnumerable<Row> Rows, long Height, bool StartsWithHeader = false)
{
    /// <summary>The pages of a file that is not BIOM.</summary>
    public static List<Page> Of(Content content, Reading reading)
    {
        InputException NotRead(string what, string remedy = Signatures.WhatIsRead) =>
            Signatures.NotRead(content.File, what, remedy);
        return content.Format switch
        {
            Format.Text => [DelimitedText.Read(content, reading.Options)],
            Format.Zip => Damage.Guard(content.File, ".xlsx", () => Workbook.Read(content, reading.Options.Sheet)),
            Format.Parquet => [Parquet(content.File)(content, reading)],
            Format.Rds => throw NotRead("an .rds file", "In R: write.csv(readRDS(FILE), \"counts.csv\")"),
            Format.Rda => throw NotRead("an .rda file", "In R: write.csv(get(load(FILE)[1]), \"counts.csv\")"),
            Format.Json or Format.Hdf5 => throw NotRead("JSON or HDF5 in place of a table of text"),
            _ => throw NotRead("an archive within an archive"),
        };
    }

    /// <summary>The reader of Parquet has tens of megabytes of native code, so it is a package of its own.</summary>
    private static Func<Content, Reading, Page> Parquet(string file)
    {
        var read = Type.GetType("Fenrir.IO.ParquetPages, Fenrir.Parquet")?.GetMethod("Read");
        Remedy remedy = $"Add the package Fenrir.Native.Parquet. In a script: #r \"nuget: Fenrir.Native.Parquet\"";
        return read?.CreateDelegate<Func<Content, Reading, Page>>()
            ?? throw BadFile.At(file, "It is Parquet, whose reader is a package of its own.", remedy);
    }
}
