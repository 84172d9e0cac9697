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

    public static void CheckBytes(string place, double bytes)
    {
        if (bytes > Bytes)
        {
            const string Text = "It holds or unpacks to more than 1 GiB, the limit.";
            throw TableCodes.TooLarge.Refuse(Text, "Split it, or save it as sparse BIOM.", place);
        }
    }

    public static InputException LineTooLong(string place) =>
        TableCodes.TooLarge.Refuse(
            $"The line is longer than {Wording.Count(LineLength, "byte")}, the limit.",
            words => $"Check its line ends and quotes, or give a long table with {words(Setting.Category)}.",
            place
        );

    public static void CheckTable(string place, long samples, long categories, string about = "")
    {
        if (samples * categories > TableCells)
        {
            throw TableCodes.TooLarge.Refuse(
                $"{about}{Wording.Count(samples, "sample")} of {Wording.Show(categories, "N0")} categories are more "
                    + $"than the limit of {Wording.Count(TableCells, "cell")}.",
                words => $"Keep fewer with {words(Setting.Top)} or {words(Setting.WhereColumn)}.",
                place
            );
        }
    }

    public static void CheckFile(string place, double rows, double cells)
    {
        if (rows > Rows || cells > FileCells)
        {
            string limit = rows > Rows ? Wording.Count(Rows, "row") : Wording.Count(FileCells, "cell");
            const string Remedy = "Split it, or leave the zeros out, as BIOM and long tables do.";
            throw TableCodes.TooLarge.Refuse($"It has more than {limit}, the limit.", Remedy, place);
        }
    }
}
