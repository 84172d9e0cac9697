using System.Text;

namespace Fenrir.IO;

/// <summary>Names the formats that are not read, so that a sound file is never called damaged.</summary>
internal static class ForeignFormats
{
    public const string FromAnnData =
        "In Python: a = anndata.read_h5ad(FILE); a.obs.join(a.to_df()).to_csv(\"counts.csv\")";

    private const string FromRds = "In R: write.csv(readRDS(FILE), \"counts.csv\")";
    private const string FromRda = "In R: write.csv(get(load(FILE)[1]), \"counts.csv\")";
    private const string FromArrow = "In R: write.csv(arrow::read_feather(FILE), \"counts.csv\")";
    private const string Export = "Export the table as CSV.";
    private const string Unpack = "Unpack it, and give the table.";
    private const string Download = "Download the table itself.";

    /// <summary>A tar archive has its mark after the first file's name and sizes.</summary>
    private const int TarMarkAt = 257;

    /// <summary>Each signature is Latin-1, a letter for each byte.</summary>
    private static readonly Format[] Formats =
    [
        new("an R .rds file", FromRds, ["X\n\0\0\0", "A\n2\n", "A\n3\n"]),
        new("an R .rda file", FromRda, ["RDX2\n", "RDX3\n", "RDA2\n", "RDA3\n"]),
        new("an Arrow or Feather file", FromArrow, ["ARROW1\0", "FEA1\0"]),
        new(
            "an old .xls workbook, or one with a password",
            "Save it as .xlsx with no password, or as CSV.",
            ["\xD0\xCF\x11\xE0"]
        ),
        new(
            "a Python pickle",
            "In Python: pandas.read_pickle(FILE).to_csv(\"counts.csv\")",
            ["\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"]
        ),
        new("a NumPy array", Export, ["\u0093NUMPY"]),
        new("a SQLite database", Export, ["SQLite format 3\0"]),
        new("a Stata file", Export, ["<stata_dta>"]),
        new("an SPSS file", Export, ["$FL2", "$FL3"]),
        new("a SAS file", Export, ["HEADER RECORD*", new string('\0', 12) + "\xC2\xEA\x81\x60"]),
        new("a MATLAB file", Export, ["MATLAB 5.0 MAT", "MATLAB 7.3 MAT"]),
        new("a netCDF file", Export, ["CDF\x01", "CDF\x02", "CDF\x05"]),
        new("a Matrix Market file", "Export it with its names, as BIOM or as a long table.", ["%%MatrixMarket"]),
        new("a PDF document", Export, ["%PDF-"]),
        new("an XML document", Export, ["<?xml "]),
        new("a JSON list", Export, ["[{", "[\n", "[\r"]),
        new("a web page", Download, ["<!DOCTYPE html", "<!doctype html", "<html"]),
        new("a Git LFS pointer", Download, ["version https://git-lfs"]),
        new("a 7z archive", Unpack, ["7z\xBC\xAF"]),
        new("a RAR archive", Unpack, ["Rar!\x1A"]),
        new("an LZ4 file", Unpack, ["\x04\x22\x4D\x18"]),
        new("a tar archive", Unpack, ["ustar\0", "ustar  \0"], TarMarkAt),
    ];

    public static bool IsKnown(ReadOnlySpan<byte> start) => Find(start) is not null;

    public static void Refuse(string source, ReadOnlySpan<byte> bytes)
    {
        if (Find(bytes) is { } format)
        {
            throw Refusal(source, format.Name, format.Mend);
        }
    }

    public static InputException Refusal(string source, string format, string mend = Export) =>
        new($"{source} is {format}, which is not read. {mend}");

    private static Format? Find(ReadOnlySpan<byte> bytes)
    {
        foreach (Format format in Formats)
        {
            foreach (string signature in format.Signatures)
            {
                if (bytes.Length > format.At && bytes[format.At..].StartsWith(Encoding.Latin1.GetBytes(signature)))
                {
                    return format;
                }
            }
        }

        return null;
    }

    private sealed record Format(string Name, string Mend, string[] Signatures, int At = 0);
}
