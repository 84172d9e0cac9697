using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>Which cell of a streamed line holds what.</summary>
/// <param name="header">The columns' names.</param>
/// <param name="occasion">The columns of the time, series and covariates.</param>
/// <param name="columnOf">The column of each category, or <see cref="NoColumn"/> if it only gathers others.</param>
/// <param name="gathered">The columns that are summed into the last category.</param>
/// <param name="unknown">The columns that are set aside, although they may hold counts.</param>
/// <param name="defaultSeries">The series where no column names one.</param>
internal sealed class StreamLayout(
    GridRow header,
    OccasionColumns occasion,
    int[] columnOf,
    int[] gathered,
    int[] unknown,
    string? defaultSeries
)
{
    private const int NoColumn = -1;

    private readonly bool[] heldCounts = new bool[header.Count];

    public static StreamLayout FromHeader(
        Grid grid,
        GridRow header,
        IReadOnlyList<string> categories,
        bool cutByTop,
        string? defaultSeries,
        TableRequest request
    )
    {
        OccasionColumns occasion = ClaimOccasion(grid, categories, defaultSeries, request);
        bool gathers = cutByTop && categories[^1] == ColumnNames.Other;
        int[] columnOf = ClaimCategories(grid, categories, gathers);
        int[] rest = [.. Enumerable.Range(0, header.Width()).Where(IsLeftOver)];
        string? repeated = categories.Intersect(NamesOf(rest)).FirstOrDefault();
        if (repeated is not null)
        {
            throw new InputException($"the header repeats {CellText.Quote(repeated)}. Give each category one column.");
        }

        int[] mayHoldCounts = Array.FindAll(rest, column => column > 0 || !ColumnNames.IsId(grid.Columns[0]));
        int[] gathered = gathers ? mayHoldCounts : [];
        int[] unknown = gathers ? [] : Array.FindAll(mayHoldCounts, column => !DescribesSample(grid.Columns[column]));
        request.NoteAny("Any counts in these columns are summed into 'other'", NamesOf(gathered));
        request.NoteAny("Set aside, since the fit has no such categories", NamesOf(rest.Except(gathered)));
        return new StreamLayout(header, occasion, columnOf, gathered, unknown, defaultSeries);

        bool IsLeftOver(int column) =>
            !grid.IsClaimed(column) && !request.Ignore.Any(name => ColumnNames.Match(grid.Columns[column], name));

        string[] NamesOf(IEnumerable<int> columns) => [.. columns.Select(column => grid.Columns[column])];
    }

    /// <summary>
    /// The layout that a row's length implies: any series, the time, any covariates, then the counts.
    /// </summary>
    public static StreamLayout ByPosition(
        GridRow row,
        IReadOnlyList<string> categories,
        string? defaultSeries,
        TableRequest request
    )
    {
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
        var occasion = new OccasionColumns(seriesCells, series, covariates);
        return new StreamLayout(header, occasion, columnOf, gathered: [], unknown: [], defaultSeries);
    }

    public bool HasTime(GridRow row) => TimeColumn.IsTime(row[occasion.Time].ToString());

    public StreamedRow Read(int line, GridSource source, GridRow row, TableRequest request)
    {
        if (row.Count < header.Width() || row.Width() > header.Count)
        {
            throw new InputException(
                $"the row has {Wording.Count(row.Count, "cell")}, not {header.Count}. "
                    + $"Give one for each of {Wording.List(header.Cells())}."
            );
        }

        var grid = new Grid(source, [header, row]);
        Occasion at = occasion.Read(grid, [0], request)[0];
        if (occasion.Series.Length == 0)
        {
            at = new Occasion(at.Time, defaultSeries, at.Covariates);
        }

        var sample = new CountRow(at, ImmutableCollectionsMarshal.AsImmutableArray(ReadCounts(grid, row, request)));
        return new StreamedRow(line, sample, null) { Dropped = DroppedCounts(row) };
    }

    private static OccasionColumns ClaimOccasion(
        Grid grid,
        IReadOnlyList<string> categories,
        string? defaultSeries,
        TableRequest request
    )
    {
        bool needsNoSeries = defaultSeries is not null && !Array.Exists(request.Series, grid.Has);
        TableRequest asked = needsNoSeries
            ? new TableRequest(request.Time, null, new TableOptions { Covariates = request.Covariates })
            : request;
        var occasion = OccasionColumns.OfFittedTable(grid, asked);

        // A column called "series" names the series, unless that is a category's name.
        bool isCategory = categories.Contains(ColumnNames.Series) && !ColumnNames.IsOwnHeader(grid.Columns);
        if (occasion.Series.Length == 0 && grid.Has(ColumnNames.Series) && !isCategory)
        {
            return occasion with { Series = [grid.Claim(grid.Find(ColumnNames.Series))] };
        }

        return occasion;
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
            throw new InputException(
                $"the header lacks {Wording.List(absent)}. Give a column for every category of the fit."
            );
        }

        return columnOf;
    }

    private static bool DescribesSample(string name) => ColumnNames.IsSampleId(name) || ColumnNames.IsDescription(name);

    private long[] ReadCounts(Grid grid, GridRow row, TableRequest request)
    {
        var numbers = new NumberReader(grid, request);
        long[] counts = new long[columnOf.Length];
        int? firstGap = null;
        bool anyCounted = false;
        foreach ((int category, int column) in CountCells(row))
        {
            long count = numbers.Count(0, column);
            if (count == NumberReader.Missing)
            {
                firstGap ??= column;
                continue;
            }

            // A sum stops just past the largest total, so that it is refused and cannot overflow.
            counts[category] = Math.Min(counts[category] + count, CountRow.LargestTotal + 1);
            anyCounted = true;
        }

        if (anyCounted && firstGap is { } gap)
        {
            throw new InputException(
                $"{grid.Place(0, gap)}: the count is missing, though the sample has others. Write 0 if none were seen."
            );
        }

        return counts;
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
