namespace Fenrir.IO;

/// <summary>Bounds that keep a damaged or mistaken file from taking all memory. docs/tables.md lists them.</summary>
internal static class TableLimits
{
    public const int Bytes = 1 << 30;
    public const int LineLength = 16_000_000;
    public const int Rows = 20_000_000;
    public const int FileCells = 250_000_000;
    public const int TableCells = 50_000_000;
    public const int JsonDepth = 64;

    public static InputException TooManyBytes(string source) =>
        new(
            $"{source} holds or unpacks to more than 1 GiB, the limit. "
                + "Split it. Or save it as sparse BIOM, and read that with --top."
        );

    public static InputException LineTooLong(string place) =>
        new(
            $"{place}: the line is longer than {Wording.Count(LineLength, "byte")}, the limit. "
                + "Check its line ends and quotes. Or give a long table with --category and --count."
        );

    public static void CheckTable(string source, long samples, long categories, string about = "")
    {
        if (samples * categories > TableCells)
        {
            throw new InputException(
                $"{source}: {about}{Wording.Count(samples, "sample")} of "
                    + $"{Wording.Count(categories, "category", "categories")} "
                    + $"are more than the limit of {Wording.Count(TableCells, "cell")}. "
                    + "Keep the commonest categories with --top (TableOptions.Top), or fewer samples with --where."
            );
        }
    }

    public static void CheckFile(string source, long rows, long cells)
    {
        if (rows > Rows || cells > FileCells)
        {
            string limit = rows > Rows ? Wording.Count(Rows, "row") : Wording.Count(FileCells, "cell");
            throw new InputException(
                $"{source} has more than {limit}, the limit. "
                    + "Split it. Or leave the zeros out, as BIOM or as a long table with --category and --count."
            );
        }
    }
}
