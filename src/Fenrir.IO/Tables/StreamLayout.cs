using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>Which cell of a streamed line holds what.</summary>
/// <param name="header">The columns' names.</param>
/// <param name="occasion">The columns of the time, series and covariates.</param>
/// <param name="columnOf">The column of each category, or -1 for an "other" that only gathers.</param>
/// <param name="gathered">The columns that are summed into the last category.</param>
/// <param name="defaultSeries">The series where no column names one.</param>
internal sealed class StreamLayout(
    GridRow header,
    OccasionColumns occasion,
    int[] columnOf,
    int[] gathered,
    string? defaultSeries
)
{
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
        bool unnamed = defaultSeries is not null && !Array.Exists(request.Series, grid.Has);
        var occasion = OccasionColumns.OfFittedTable(
            grid,
            unnamed
                ? new TableRequest(request.Time, null, new TableOptions { Covariates = request.Covariates })
                : request
        );
        if (
            occasion.Series.Length == 0
            && grid.Has(ColumnNames.Series)
            && (ColumnNames.IsOwnHeader(grid.Columns) || !categories.Contains(ColumnNames.Series))
        )
        {
            occasion = occasion with { Series = [grid.Claim(grid.Find(ColumnNames.Series))] };
        }

        bool gathers = cutByTop && categories[^1] == ColumnNames.Other;
        int[] columnOf =
        [
            .. categories.Select(name =>
                grid.Find(name) is >= 0 and int column && !grid.IsClaimed(column) ? grid.Claim(column) : -1
            ),
        ];
        string[] absent =
        [
            .. categories.Where(
                (_, category) => columnOf[category] < 0 && !(gathers && category == categories.Count - 1)
            ),
        ];
        if (absent.Length > 0)
        {
            throw new InputException(
                $"the header lacks {Wording.List(absent)}. Give a column for every category of the fit."
            );
        }

        int[] rest =
        [
            .. Enumerable
                .Range(0, header.Width())
                .Where(column =>
                    !grid.IsClaimed(column)
                    && !request.Ignore.Any(name => ColumnNames.Match(grid.Columns[column], name))
                ),
        ];
        if (categories.Intersect(rest.Select(column => grid.Columns[column])).FirstOrDefault() is { } repeated)
        {
            throw new InputException($"the header repeats {CellText.Quote(repeated)}. Give each category one column.");
        }

        int[] gathered = gathers ? Array.FindAll(rest, column => column > 0 || !ColumnNames.IsId(grid.Columns[0])) : [];
        request.NoteAny(
            "Any counts in these columns are summed into 'other'",
            Array.ConvertAll(gathered, column => grid.Columns[column])
        );
        request.NoteAny(
            "Set aside, since the fit has no such categories",
            [.. rest.Except(gathered).Select(column => grid.Columns[column])]
        );
        return new StreamLayout(header, occasion, columnOf, gathered, defaultSeries);
    }

    /// <summary>The layout that a row's length implies: any series, the time, any covariates, then the counts.</summary>
    public static StreamLayout ByPosition(
        GridRow row,
        IReadOnlyList<string> categories,
        string? defaultSeries,
        TableRequest request
    )
    {
        string[] after = [ColumnNames.Time, .. request.Covariates, .. categories];
        int before = (row.Width() >= after.Length ? row.Width() : row.Count) - after.Length;

        // Where the fit had no series column, one cell too many is a mistake unless it names the fit's own series.
        bool strayCell =
            before == 1
            && request.Series.Length == 0
            && defaultSeries is not null
            && row[0].ToString() != defaultSeries;
        if (strayCell || (before is not (0 or 1) && before != request.Series.Length))
        {
            throw new InputException(
                $"the row has {Wording.Count(row.Count, "cell")}. With no header, give {after.Length}, or {after.Length + 1} with the series first: {Wording.List(after)}."
            );
        }

        int firstCount = before + 1 + request.Covariates.Length;
        var occasion = new OccasionColumns(
            before,
            [.. Enumerable.Range(0, before)],
            [.. Enumerable.Range(before + 1, request.Covariates.Length)]
        );
        return new StreamLayout(
            GridRow.Of(0, [.. Enumerable.Repeat(ColumnNames.Series, before), .. after]),
            occasion,
            [.. Enumerable.Range(firstCount, categories.Count)],
            [],
            defaultSeries
        );
    }

    public bool HasTime(GridRow row) => TimeColumn.IsTime(row[occasion.Time].ToString());

    public CountRow Read(GridSource source, GridRow row, TableRequest request)
    {
        if (row.Count < header.Width() || row.Width() > header.Count)
        {
            throw new InputException(
                $"the row has {Wording.Count(row.Count, "cell")}, not {header.Count}. Give one for each of {Wording.List(header.Cells())}."
            );
        }

        var grid = new Grid(source, [header, row]);
        Occasion at = occasion.Read(grid, [0], request)[0];
        var numbers = new NumberReader(grid, request);
        long[] counts = new long[columnOf.Length];
        int gap = -1;
        bool counted = false;
        void Add(int category, int column)
        {
            long count = numbers.Count(0, column);
            gap = gap < 0 && count == NumberReader.Missing ? column : gap;
            counted |= count != NumberReader.Missing;
            counts[category] = Math.Min(counts[category] + Math.Max(count, 0), CountRow.LargestTotal + 1);
        }

        for (int category = 0; category < counts.Length; category++)
        {
            if (columnOf[category] >= 0)
            {
                Add(category, columnOf[category]);
            }
        }

        foreach (int column in gathered)
        {
            // A column is text, such as a sample's id, until it has held a number.
            if (heldCounts[column] |= NumberText.IsNumber(row[column]))
            {
                Add(counts.Length - 1, column);
            }
        }

        return gap >= 0 && counted
            ? throw new InputException(
                $"{grid.Place(0, gap)}: the count is missing, though the sample has others. Write 0 if none were seen."
            )
            : new CountRow(
                occasion.Series.Length == 0 ? new Occasion(at.Time, defaultSeries, at.Covariates) : at,
                ImmutableCollectionsMarshal.AsImmutableArray(counts)
            );
    }
}
