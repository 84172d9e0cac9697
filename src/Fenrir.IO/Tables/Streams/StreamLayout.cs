using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>Which cell of a streamed line holds what.</summary>
/// <param name="header">The columns' names.</param>
/// <param name="occasion">The columns of the time, series and covariates.</param>
/// <param name="columnOf">The column of each category, or <see cref="NoColumn"/> if it only gathers others.</param>
/// <param name="gathered">The columns that are summed into the last category.</param>
/// <param name="unknown">The columns that are set aside, although they may hold counts.</param>
internal sealed class StreamLayout(
    GridRow header,
    OccasionColumns occasion,
    int[] columnOf,
    int[] gathered,
    int[] unknown
)
{
    private const int NoColumn = -1;

    private readonly bool[] heldCounts = new bool[header.Count];

    public static StreamLayout FromHeader(Grid grid, GridRow header, FittedTable fit, TableRequest request)
    {
        IReadOnlyList<string> categories = fit.Categories;
        var occasion = OccasionColumns.Of(grid, request);
        bool gathers = fit.PoolsOther;
        int[] columnOf = ClaimCategories(grid, categories, gathers);
        int[] rest = [.. Enumerable.Range(0, header.Width()).Where(IsLeftOver)];
        string? repeated = categories.Intersect(NamesOf(rest)).FirstOrDefault();
        if (repeated is not null)
        {
            throw new InputException($"the header repeats {CellText.Quote(repeated)}. Give each category one column.");
        }

        int[] mayHoldCounts = Array.FindAll(rest, column => column > 0 || !ColumnNames.IsId(grid.Columns[0]));
        int[] gathered = gathers ? mayHoldCounts : [];
        int[] unknown = gathers ? [] : Array.FindAll(mayHoldCounts, column => !fit.IsDescription(grid.Columns[column]));
        request.NoteAny(TableCodes.NotInFit, "Any counts in these columns are summed into 'other'", NamesOf(gathered));
        request.NoteAny(
            TableCodes.NotInFit,
            "Set aside, since the fit has no such categories",
            NamesOf(rest.Except(gathered))
        );
        return new StreamLayout(header, occasion, columnOf, gathered, unknown);

        bool IsLeftOver(int column) => !grid.IsClaimed(column) && !request.Mentions(grid.Columns[column]);

        string[] NamesOf(IEnumerable<int> columns) => [.. columns.Select(column => grid.Columns[column])];
    }

    /// <summary>
    /// The layout that a row's length implies: any series, the time, any covariates, then the counts.
    /// </summary>
    public static StreamLayout ByPosition(GridRow row, FittedTable fit, TableRequest request)
    {
        if (request.Total is not null)
        {
            throw new InputException(
                "the fit read shares with a total, which rows with no header do not show. Send a header first."
            );
        }

        IReadOnlyList<string> categories = fit.Categories;
        string? defaultSeries = fit.OnlySeries;
        string[] fromTime = [ColumnNames.Time, .. request.Covariates, .. categories];

        // Empty cells at the end count only if the row would be too short without them.
        int cells = row.Width() >= fromTime.Length ? row.Width() : row.Count;
        int seriesCells = cells - fromTime.Length;

        // Where the fit had no series column, one cell too many is a mistake unless it names the fit's own series.
        bool hasOnlySeries = request.Series.Length == 0 && defaultSeries is not null;
        bool strayCell = seriesCells == 1 && hasOnlySeries && row[0].ToString() != defaultSeries;
        bool knownLength = seriesCells is 0 or 1 || seriesCells == request.Series.Length;
        if (strayCell || !knownLength)
        {
            throw new InputException(
                $"the row has {Wording.Count(row.Count, "cell")}. With no header, give {fromTime.Length}, "
                    + $"or {fromTime.Length + 1} with the series first: {Wording.List(fromTime)}."
            );
        }

        int[] series = [.. Enumerable.Range(0, seriesCells)];
        int[] covariates = [.. Enumerable.Range(seriesCells + 1, request.Covariates.Length)];
        int[] columnOf = [.. Enumerable.Range(seriesCells + 1 + covariates.Length, categories.Count)];
        var header = GridRow.Of(0, [.. Enumerable.Repeat(ColumnNames.Series, seriesCells), .. fromTime]);
        var occasion = new OccasionColumns([seriesCells], series, covariates);
        return new StreamLayout(header, occasion, columnOf, gathered: [], unknown: []);
    }

    public bool HasTime(GridRow row) => TimeColumn.IsTime(row[occasion.Time[0]].ToString());

    /// <summary>The row's sample, or null with a note if it is left out.</summary>
    /// <param name="source">The stream.</param>
    /// <param name="row">The row.</param>
    /// <param name="later">Other rows, which may show how dates and numbers are spelled.</param>
    /// <param name="request">The options, and where notes go.</param>
    public StreamedRow? Read(GridSource source, GridRow row, List<GridRow> later, TableRequest request)
    {
        if (row.Count < header.Width() || row.Width() > header.Count)
        {
            throw new InputException(
                $"the row has {Wording.Count(row.Count, "cell")}, not {header.Count}. "
                    + $"Give one for each of {Wording.List(header.Cells())}."
            );
        }

        var grid = new Grid(source, [header, row, .. later]);
        int[] rows = RowFilter.Apply(grid, [0], request.Where, request);
        rows = RowFilter.LeaveOut(
            rows,
            _ => TotalsRow.IsLabel(row[occasion.Time[0]]),
            "totals",
            _ => source.Place(row.Line),
            request
        );
        if (occasion.Read(grid, occasion.WithTimes(grid, rows, request), request) is not [Occasion at])
        {
            return null;
        }

        return new StreamedRow(row.Line, ReadSample(at, grid, row, request), null) { Dropped = DroppedCounts(row) };
    }

    private static int[] ClaimCategories(Grid grid, IReadOnlyList<string> categories, bool lastGathers)
    {
        int[] columnOf = new int[categories.Count];
        var absent = new List<string>();
        for (int category = 0; category < columnOf.Length; category++)
        {
            int column = grid.Find(categories[category]);
            bool found = column >= 0 && !grid.IsClaimed(column);
            columnOf[category] = found ? grid.Claim(column) : NoColumn;
            bool mayBeAbsent = lastGathers && category == columnOf.Length - 1;
            if (!found && !mayBeAbsent)
            {
                absent.Add(categories[category]);
            }
        }

        if (absent.Count > 0)
        {
            throw FittedRows.Lacks(absent);
        }

        return columnOf;
    }

    private CountRow ReadSample(Occasion at, Grid grid, GridRow row, TableRequest request)
    {
        var numbers = new NumberReader(grid, request);
        long[] counts = new long[columnOf.Length];
        var gaps = new List<(int Category, int Column)>();
        bool anyCounted = false;
        foreach ((int category, int column) in CountCells(row))
        {
            long count = numbers.Count(0, column);
            if (count == NumberReader.Missing)
            {
                gaps.Add((category, column));
                continue;
            }

            // A sum stops just past the largest total, so that it is refused and cannot overflow.
            counts[category] = Math.Min(counts[category] + count, CountRow.LargestTotal + 1);
            anyCounted = true;
        }

        var sample = new CountRow(at, ImmutableCollectionsMarshal.AsImmutableArray(counts));
        if (!anyCounted || gaps.Count == 0 || request.Options.MissingAsZero)
        {
            return sample;
        }

        return request.Options.MissingAsUnasked
            ? sample.WithUnasked([.. gaps.Select(gap => gap.Category)])
            : throw MissingCounts.Refusal(grid.Place(0, gaps[0].Column));
    }

    private IEnumerable<(int Category, int Column)> CountCells(GridRow row)
    {
        for (int category = 0; category < columnOf.Length; category++)
        {
            if (columnOf[category] != NoColumn)
            {
                yield return (category, columnOf[category]);
            }
        }

        foreach (int column in gathered)
        {
            // A column is text, such as a sample's id, until it has held a number.
            heldCounts[column] |= NumberText.IsNumber(row[column]);
            if (heldCounts[column])
            {
                yield return (columnOf.Length - 1, column);
            }
        }
    }

    /// <summary>The unknown columns' whole numbers above 0. Anything else there is no count, and no fault.</summary>
    private List<(string Column, long Count)> DroppedCounts(GridRow row)
    {
        var dropped = new List<(string Column, long Count)>();
        foreach (int column in unknown)
        {
            bool isNumber =
                NumberText.TryRead(row[column], '.', out double value)
                || NumberText.TryRead(row[column], ',', out value);
            if (isNumber && value > 0 && double.IsInteger(value))
            {
                dropped.Add((header[column].ToString(), long.CreateSaturating(value)));
            }
        }

        return dropped;
    }
}
