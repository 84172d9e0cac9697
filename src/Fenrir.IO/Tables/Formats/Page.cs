namespace Fenrir.IO;

/// <summary>
/// The rows of a file or of one worksheet that are not blank. They can be gone through more than once.
/// </summary>
internal sealed record Page(Source Source, IEnumerable<Row> Rows)
{
    /// <summary>The number of rows, as far as the file shows it before they are read.</summary>
    public long Height { get; init; }

    /// <summary>Whether the first row is known to name the columns.</summary>
    public bool StartsWithHeader { get; init; }

    /// <summary>The pages of a file that is not BIOM.</summary>
    public static List<Page> Of(Content content, Reading reading) =>
        content.Format switch
        {
            Format.Text => [DelimitedText.Read(content, reading.Options)],
            Format.Zip => Damage.Guard(content.File, ".xlsx", () => Workbook.Read(content, reading.Options.Sheet)),
            Format.Parquet => [Parquet(content.File).Read(content, reading)],
            Format.Rds => throw Signatures.NotRead(
                content.File,
                "an .rds file",
                "In R: write.csv(readRDS(FILE), \"counts.csv\")"
            ),
            Format.Rda => throw Signatures.NotRead(
                content.File,
                "an .rda file",
                "In R: write.csv(get(load(FILE)[1]), \"counts.csv\")"
            ),
            Format.Json or Format.Hdf5 => throw Signatures.NotRead(
                content.File,
                "JSON or HDF5 in place of a table of text"
            ),
            _ => throw Signatures.NotRead(content.File, "an archive within an archive"),
        };

    /// <summary>The reader of Parquet has tens of megabytes of native code, so it is a package of its own.</summary>
    private static IPageReader Parquet(string file) =>
        Type.GetType("Fenrir.IO.ParquetPages, Fenrir.Parquet") is { } reader
            ? (IPageReader)Activator.CreateInstance(reader)!
            : throw TableCodes.BadFile.Refuse(
                "It is Parquet, whose reader is a package of its own.",
                "Add the package Fenrir.Native.Parquet. In a script: #r \"nuget: Fenrir.Native.Parquet\"",
                file
            );
}

/// <summary>The reader of a format that lives in another package.</summary>
internal interface IPageReader
{
    Page Read(Content content, Reading reading);
}
