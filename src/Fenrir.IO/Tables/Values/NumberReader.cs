namespace Fenrir.IO;

/// <summary>Reads the numbers of a grid. One such as 1,234 is settled by the rest of the file, or refused.</summary>
internal sealed class NumberReader(Grid grid, TableRequest request)
{
    public const long Missing = -1;

    public const string WhyCounts =
        "Counts are whole numbers, 0 or more, because the model takes its uncertainty from how many were counted. "
        + $"Give raw counts. For proportions or percentages, name each sample's size with {Shares.Option}.";

    private const string Option = "--decimal-mark point or comma (TableOptions.DecimalMark)";

    private bool surveyed;
    private bool sawPoint;
    private bool sawComma;
    private bool noted;

    public static bool IsCount(double value) => double.IsInteger(value) && value is >= 0 and <= CountRow.LargestTotal;

    public static string WhyNotCount(double value) =>
        value > CountRow.LargestTotal
            ? "It is past 2^53, which cannot be held exactly. Check that it is a count."
            : WhyCounts;

    /// <summary>A count or, in a table with totals, a share. It may be <see cref="Missing"/>.</summary>
    public double Value(int row, int column, string otherMend = "") =>
        request.Total is null ? Count(row, column, otherMend) : Share(row, column, otherMend);

    /// <summary>A count, or <see cref="Missing"/>.</summary>
    /// <param name="row">The row.</param>
    /// <param name="column">The column.</param>
    /// <param name="otherMend">What else to suggest if the cell is refused.</param>
    public long Count(int row, int column, string otherMend = "")
    {
        ReadOnlySpan<char> cell = grid[row, column];
        if (NumberText.TryDigits(cell, out long count))
        {
            return count;
        }

        if (!TryNumber(row, column, out double value))
        {
            const string Why = "It is not a number. Correct it, or remove its row if that is not a sample.";
            const string WhySuppressed =
                "It was suppressed, and is not a number. Put a count in its place, or NA with --missing-as-unasked.";
            string why =
                cell.EndsWith('%') ? WhyCounts
                : NumberText.IsBound(cell) ? WhySuppressed
                : Why;
            return CellText.IsMissingAmount(cell) ? Missing : throw NotCount(row, column, why + otherMend);
        }

        // 2^53 + 1 rounds to 2^53, so the boundary itself must be spelled out.
        if (value == CountRow.LargestTotal && !cell.EndsWith('2'))
        {
            value = double.MaxValue;
        }

        if (IsCount(value))
        {
            return (long)value;
        }

        bool mayBeGrouped = grid.Source.Separator is not null && cell is [not '0', ..] and [.., '.' or ',', _, _, _];
        string markMend = mayBeGrouped ? $" If the mark separates thousands, give {Option}." : "";
        throw NotCount(row, column, WhyNotCount(value) + otherMend + markMend);
    }

    public bool TryNumber(int row, int column, out double value) => TryNumber(row, column, isShare: false, out value);

    private double Share(int row, int column, string otherMend)
    {
        if (TryNumber(row, column, isShare: true, out double share) && share >= 0)
        {
            return share;
        }

        return CellText.IsMissingAmount(grid[row, column])
            ? Missing
            : throw new InputException(
                $"{grid.Place(row, column)}: {CellText.Quote(grid[row, column])} is not a share. "
                    + $"Give a proportion or a percentage.{otherMend}"
            );
    }

    private bool TryNumber(int row, int column, bool isShare, out double value)
    {
        ReadOnlySpan<char> cell = isShare ? grid[row, column].TrimEnd('%') : grid[row, column];
        bool byPoint = NumberText.TryRead(cell, '.', out value);
        if (!cell.ContainsAny('.', ',') || !NumberText.TryRead(cell, ',', out double byComma))
        {
            return byPoint;
        }

        // No share is in the thousands, so its mark is a decimal one.
        if (!byPoint || !(isShare ? cell.Contains('.') : MarkIsPoint(row, column, value, byComma)))
        {
            value = byComma;
        }

        return true;
    }

    private InputException NotCount(int row, int column, string why) =>
        new($"{grid.Place(row, column)}: {CellText.Quote(grid[row, column])} is not a count. {why}");

    /// <summary>
    /// Settles a cell that either decimal mark could explain. docs/tables.md has the rule as a table.
    /// </summary>
    private bool MarkIsPoint(int row, int column, double byPoint, double byComma)
    {
        bool hasPoint = grid[row, column].Contains('.');
        char? separator = grid.Source.Separator;
        if (hasPoint && separator is null)
        {
            // Its cells were numbers in the file, and were written here with a point.
            return true;
        }

        if (request.DecimalMark is { } given)
        {
            return given == "point";
        }

        if (hasPoint && separator == ',')
        {
            return true;
        }

        // Semicolons go with either mark. Other files have a decimal point unless they show otherwise.
        Survey();
        bool point = !sawComma && (sawPoint || separator != ';');
        bool comma = sawComma && !sawPoint && (!hasPoint || separator == ';');
        if (!point && !comma)
        {
            throw new InputException(
                $"{grid.Place(row, column)}: {CellText.Quote(grid[row, column])} could be "
                    + $"{Wording.Show(byPoint, "R")} or {Wording.Show(byComma, "R")}. Give {Option}."
            );
        }

        if (point != hasPoint && !noted)
        {
            noted = true;
            string reading = Wording.Show(point ? byPoint : byComma, "R");
            request.Say(
                TableCodes.ReadAs,
                $"{grid.Place(row, column)}: read {CellText.Quote(grid[row, column])} as {reading}, "
                    + $"and others like it. If that is wrong, give {Option}."
            );
        }

        return point;
    }

    /// <summary>Looks, once, for cells that only one of the marks explains.</summary>
    private void Survey()
    {
        for (int row = 0; row < grid.RowCount && !surveyed; row++)
        {
            for (int column = 0; column < grid.Columns.Length; column++)
            {
                ReadOnlySpan<char> cell = grid[row, column];
                if (cell.ContainsAny('.', ','))
                {
                    bool byPoint = NumberText.TryRead(cell, '.', out _);
                    bool byComma = NumberText.TryRead(cell, ',', out _);
                    sawPoint |= byPoint && !byComma;
                    sawComma |= byComma && !byPoint;
                }
            }
        }

        surveyed = true;
    }
}
