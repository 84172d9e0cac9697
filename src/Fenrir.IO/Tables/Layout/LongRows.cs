using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>The rows of a long table, sorted into samples.</summary>
/// <param name="Samples">The samples, by their first rows.</param>
/// <param name="Rows">The rows that belong to one.</param>
/// <param name="Groups">Groups the rows that are described by the same cells.</param>
/// <param name="SampleOfGroup">Each group's sample, or null if each is one. Times that mean the same merge.</param>
/// <param name="Sizes">The number of rows of each sample.</param>
/// <param name="Ids">The column that tells samples of one occasion apart, or -1.</param>
internal sealed record LongRows(
    Samples Samples,
    IEnumerable<int> Rows,
    RowGroups Groups,
    int[]? SampleOfGroup,
    int[] Sizes,
    int Ids
)
{
    public static LongRows Of(Grid grid, IEnumerable<int> rows, SampleSheet? sheet, Reading reading)
    {
        OccasionColumns? columns = sheet is null ? OccasionColumns.Of(grid, reading) : null;
        int ids = sheet?.FindIds(grid, reading.Options).Column ?? IdColumn(grid, rows, columns!.Options);
        var groups = new RowGroups(grid, [.. columns?.All ?? [], .. ids < 0 ? [] : new[] { ids }]);
        List<int> groupSizes = [];
        int[] buffer = new int[RowGroups.RowsAtOnce];
        foreach (int[] some in rows.Chunk(buffer.Length))
        {
            Span<int> own = groups.Of(some, buffer);
            groupSizes.AddRange(new int[groups.FirstRows.Count - groupSizes.Count]);
            Span<int> counted = CollectionsMarshal.AsSpan(groupSizes);
            foreach (int group in own)
            {
                counted[group]++;
            }
        }

        int[] firstRows = [.. groups.FirstRows];

        Samples described = columns?.Read(firstRows, reading, row => groupSizes[groups.Of(row)])
            ?? sheet!.Join(grid, firstRows, reading, ids);
        // Mostly, rows that differ in their cells differ in meaning too, and all are used.
        if (
            columns is { Covariates: [], Series.Length: <= 1 }
            && described.AreTimesDistinct
            && described.Rows.Length == firstRows.Length
        )
        {
            return new(described.WithTotals(grid, reading), rows, groups, null, [.. groupSizes], ids);
        }

        (int[] kept, int[] sampleOf) = Merge(grid, described, ids, reading.Options);
        int[] sampleOfGroup = [.. Enumerable.Repeat(-1, firstRows.Length)];
        int[] sizes = new int[kept.Length];
        foreach ((int row, int sample) in described.Rows.Zip(sampleOf))
        {
            sampleOfGroup[groups.Of(row)] = sample;
            sizes[sample] += groupSizes[groups.Of(row)];
        }

        rows = described.Rows.Length == firstRows.Length ? rows : rows.Where(row => sampleOfGroup[groups.Of(row)] >= 0);
        return new(described.Keep(kept).WithTotals(grid, reading), rows, groups, sampleOfGroup, sizes, ids);
    }

    public int SampleOf(int row) => SampleOfGroup is null ? Groups.Of(row) : SampleOfGroup[Groups.Of(row)];

    public int[] SamplesOf(int[] rows)
    {
        int[] groups = new int[rows.Length];
        Groups.Of(rows, groups);
        return SampleOfGroup is null ? groups : Array.ConvertAll(groups, group => SampleOfGroup[group]);
    }

    /// <summary>The first row whose cell is not that of its sample's first row, if there is one.</summary>
    public int? FirstToDiffer(Grid grid, int column) =>
        Rows.FirstThat(row => grid.Code(row, column) != grid.Code(Samples.Rows[SampleOf(row)], column));

    /// <summary>
    /// A sample is a series and a time, and also an id if the table has them. Single observations are told apart by
    /// their covariates too, and rows that have a total of their own stay apart.
    /// </summary>
    private static (int[] Kept, int[] SampleOf) Merge(Grid grid, Samples groups, int ids, TableOptions options)
    {
        bool hasTotals = (options.Total ?? options.OutOf) is not null;
        Dictionary<(int Id, int Day, string Series, double Time, Covariates? Values), int> known = new(
            groups.Rows.Length
        );
        List<int> kept = [];
        int[] sampleOf = new int[groups.Rows.Length];
        var days = new RowGroups(groups.Columns.Grid, hasTotals ? groups.Columns.Time?.Columns ?? [] : []);
        foreach ((int group, Occasion at) in groups.Occasions.Index())
        {
            int row = groups.Rows[group];
            var key = (
                ids < 0 ? 0 : grid.Code(row, ids),
                days.Of(groups.Described[group]),
                at.Series,
                at.Time.Value,
                options.Count is null ? at.Covariates : null
            );
            if (known.TryAdd(key, sampleOf[group] = kept.Count))
            {
                kept.Add(group);
                continue;
            }

            sampleOf[group] = known[key];
            Covariates first = groups.Occasions[kept[sampleOf[group]]].Covariates;
            if (
                options.Covariates.FirstOrDefault(name => first.Find(name) != at.Covariates.Find(name)) is { } differing
            )
            {
                throw TableCodes.BadLayout.Refuse(
                    $"The covariate differs between rows of {at}.",
                    words => $"Give a sample one value, or name the column with {words(Setting.SeriesColumn)} too.",
                    grid.Place(row, grid.Find(differing))
                );
            }
        }

        return ([.. kept], sampleOf);
    }

    /// <summary>The column of sample ids, which keep replicates apart, or -1.</summary>
    private static int IdColumn(Grid grid, IEnumerable<int> rows, TableOptions options)
    {
        // Several polls end on one day, and each question of a poll has a total of its own.
        int[] unnamed = grid.Unnamed(options);
        int Values(int column) => RowGroups.Distinct(grid, rows, column).Count;
        if (
            options.Total is not null
            && Array.FindAll(unnamed, column => ColumnNames.IsPollId(grid.Columns[column])) is [_, ..] polls
        )
        {
            return polls.MaxBy(Values);
        }

        // A column that differs in every row numbers rows. A list of observations may repeat a few of its ids.
        return unnamed.FirstOrDefault(
            column =>
                ColumnNames.IsSampleId(grid.Columns[column])
                && Values(column) <= (options.Count is null ? rows.Count() / 2 : rows.Count() - 1),
            -1
        );
    }
}
