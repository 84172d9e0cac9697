namespace Fenrir.IO;

/// <summary>The samples of a long table, each of which has many rows.</summary>
/// <param name="Samples">The samples, by their first rows.</param>
/// <param name="Rows">The rows that belong to one.</param>
/// <param name="SampleOf">The sample of each of those rows.</param>
internal sealed record LongSamples(Samples Samples, int[] Rows, int[] SampleOf)
{
    public static LongSamples Of(Grid grid, int[] rows, SampleSheet? sheet, TableRequest request)
    {
        LongSamples found = sheet is null ? ByOccasion(grid, rows, request) : BySheet(grid, rows, sheet);
        if (found.Samples.Totals is not null || request.Total is not { } total)
        {
            return found;
        }

        found = found with { Samples = found.Samples.WithTotals(grid, request) };
        return found.FirstToDiffer(grid, grid.Find(total)) is { } row
            ? throw new InputException(
                $"{grid.Place(row, grid.Find(total))}: the total differs between rows of one sample. "
                    + "Give a sample one total, or tell the samples apart with --series or --where."
            )
            : found;
    }

    /// <summary>Whether a column has one value in each sample, as a subject has and taxonomy has not.</summary>
    public bool AreDescribedBy(Grid grid, int column) => FirstToDiffer(grid, column) is null;

    private static LongSamples BySheet(Grid grid, int[] rows, SampleSheet sheet)
    {
        int ids = grid.Claim(sheet.FindIds(grid).Column);
        (int[] firstRows, int[] groupOf) = RowGroups.Of(grid, rows, ids);
        Samples samples = sheet.Join(grid, firstRows, ids);
        var sampleAt = samples.Rows.Index().ToDictionary(sample => sample.Item, sample => sample.Index);
        int[] joined = [.. Enumerable.Range(0, rows.Length).Where(i => sampleAt.ContainsKey(firstRows[groupOf[i]]))];
        return new(
            samples,
            Array.ConvertAll(joined, i => rows[i]),
            Array.ConvertAll(joined, i => sampleAt[firstRows[groupOf[i]]])
        );
    }

    /// <summary>
    /// A sample is a series and a time, and also an id if the table has a column of them. Single observations are told
    /// apart by their covariates too.
    /// </summary>
    private static LongSamples ByOccasion(Grid grid, int[] rows, TableRequest request)
    {
        var columns = OccasionColumns.Of(grid, request);
        rows = columns.WithTimes(grid, rows, request);
        bool areObservations = request.Options.Count is null;
        int ids =
            request.Total is not null && ClaimPolls(grid, rows) is { } polls
                ? polls
                : ClaimIds(grid, rows, areObservations);
        int[] describing = [ids, .. columns.Series, .. columns.Covariates, .. columns.Time];
        (int[] firstRows, int[] groupOf) = RowGroups.Of(grid, rows, Array.FindAll(describing, column => column >= 0));
        Occasion[] occasions = columns.Read(grid, firstRows, request);

        // Groups merge where one time is spelled in two ways.
        Dictionary<(string Id, string Series, double Time, string Covariates), int> known = new(firstRows.Length);
        List<int> sampleRows = [];
        List<Occasion> sampleOccasions = [];
        int[] sampleOfGroup = new int[firstRows.Length];
        for (int group = 0; group < firstRows.Length; group++)
        {
            int row = firstRows[group];
            Occasion at = occasions[group];
            var key = (
                ids < 0 ? "" : grid[row, ids].ToString(),
                at.Series,
                at.Time.Value,
                areObservations ? at.Covariates.ToString() : ""
            );
            if (known.TryAdd(key, sampleRows.Count))
            {
                sampleRows.Add(row);
                sampleOccasions.Add(at);
            }

            sampleOfGroup[group] = known[key];
            Covariates earlier = sampleOccasions[sampleOfGroup[group]].Covariates;
            int differing = Array.FindIndex(request.Covariates, name => earlier.Find(name) != at.Covariates.Find(name));
            if (differing >= 0)
            {
                throw new InputException(
                    $"{grid.Place(row, columns.Covariates[differing])}: "
                        + $"the covariate differs between rows of {at}. "
                        + "Give a sample one value, or name the column with --series too."
                );
            }
        }

        string byIds = ids < 0 ? "" : $", and '{grid.Columns[ids]}' tells samples apart";
        var samples = new Samples([.. sampleRows], [.. sampleOccasions], columns.Describe(grid) + byIds);
        return new(samples, rows, Array.ConvertAll(groupOf, group => sampleOfGroup[group]));
    }

    /// <summary>The column of sample ids, which keep replicates apart, or -1.</summary>
    private static int ClaimIds(Grid grid, int[] rows, bool areObservations)
    {
        // A list of observations may have an id for each, of which a few repeat.
        int mostSamples = areObservations ? rows.Length / 2 : rows.Length - 1;
        foreach (int column in grid.Unclaimed().Where(column => ColumnNames.IsSampleId(grid.Columns[column])))
        {
            // A column that differs in every row numbers rows, not samples.
            if (RowGroups.Of(grid, rows, column).FirstRows.Length <= mostSamples)
            {
                return grid.Claim(column);
            }
        }

        return -1;
    }

    /// <summary>Several polls end on one day, and each question of a poll has a total of its own.</summary>
    private static int? ClaimPolls(Grid grid, int[] rows)
    {
        int[] columns = Array.FindAll(grid.Unclaimed(), column => ColumnNames.IsPollId(grid.Columns[column]));
        return columns.Length == 0
            ? null
            : grid.Claim(columns.MaxBy(column => RowGroups.Of(grid, rows, column).FirstRows.Length));
    }

    /// <summary>The first row whose cell is not that of its sample's first row.</summary>
    private int? FirstToDiffer(Grid grid, int column)
    {
        for (int i = 0; i < Rows.Length; i++)
        {
            if (!grid[Rows[i], column].SequenceEqual(grid[Samples.Rows[SampleOf[i]], column]))
            {
                return Rows[i];
            }
        }

        return null;
    }
}
