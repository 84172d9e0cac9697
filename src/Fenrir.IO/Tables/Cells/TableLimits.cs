namespace Fenrir.IO;

/// <summary>
/// Bounds that keep a damaged or mistaken file from taking all memory. docs/table-formats.md lists them.
/// </summary>
internal static class TableLimits
{
    public const int Bytes = 1 << 30;
    public const int LineLength = 16_000_000;
    public const int Rows = 20_000_000;
    public const int FileCells = 250_000_000;
    public const int TableCells = 50_000_000;
    public const int JsonDepth = 64;

    public static void CheckBytes(string place, double bytes)
    {
        if (bytes > Bytes)
        {
            const string Text = "It holds or unpacks to more than 1 GiB, the limit.";
            throw TooLarge.At(place, Text, $"Split it, or save it as sparse BIOM.");
        }
    }

    public static InputException LineTooLong(string place)
    {
        Remedy remedy = $"Check its line ends and quotes, or give a long table with {Setting.Category}.";
        return TooLarge.At(place, $"The line is longer than {Count(LineLength, "byte")}, the limit.", remedy);
    }

    public static void CheckTable(string place, long samples, long categories, string about = "")
    {
        if (samples * categories > TableCells)
        {
            string size = $"{about}{Count(samples, "sample")} of {Show(categories, "N0")} categories";
            Remedy remedy = $"Keep fewer with {Setting.Top} or {Setting.WhereColumn}.";
            throw TooLarge.At(place, $"{size} are more than the limit of {Count(TableCells, "cell")}.", remedy);
        }
    }

    public static void CheckFile(string place, double rows, double cells)
    {
        if (rows > Rows || cells > FileCells)
        {
            string limit = rows > Rows ? Count(Rows, "row") : Count(FileCells, "cell");
            Remedy remedy = $"Split it, or leave the zeros out, as BIOM and long tables do.";
            throw TooLarge.At(place, $"It has more than {limit}, the limit.", remedy);
        }
    }
}
