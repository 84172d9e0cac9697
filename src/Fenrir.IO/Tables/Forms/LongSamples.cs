namespace Fenrir.IO;

/// <summary>The samples of a long table, each of which has many rows.</summary>
/// <param name="Samples">The samples, by their first rows.</param>
/// <param name="SampleOf">The sample of each of the rows that were given, or -1 if it is left out.</param>
internal sealed record LongSamples(Samples Samples, int[] SampleOf)
{
    public static LongSamples BySheet(Grid grid, int[] rows, SampleSheet sheet)
    {
        int ids = grid.Claim(sheet.FindIds(grid).Column);
        (int[] firstRows, int[] groupOf) = RowGroups.Of(grid, rows, ids);
        Samples samples = sheet.Join(grid, firstRows, ids);
        var sampleAt = samples.Rows.Index().ToDictionary(sample => sample.Item, sample => sample.Index);
        return new(samples, Array.ConvertAll(groupOf, group => sampleAt.GetValueOrDefault(firstRows[group], -1)));
    }

    /// <summary>A sample is a series and a time, and also an id if the table has a column of them.</summary>
    public static LongSamples ByOccasion(Grid grid, int[] rows, TableRequest request)
    {
        var columns = OccasionColumns.Of(grid, request);
        int ids = ClaimIds(grid, rows);
        int[] describing = [ids, .. columns.Series, .. columns.Covariates, columns.Time];
        (int[] firstRows, int[] groupOf) = RowGroups.Of(grid, rows, Array.FindAll(describing, column => column >= 0));
        Occasion[] occasions = columns.Read(grid, firstRows, request);

        // Groups merge where one time is spelled in two ways.
        Dictionary<(string Id, string Series, double Time), int> known = [];
        List<int> sampleRows = [];
        List<Occasion> sampleOccasions = [];
        int[] sampleOfGroup = new int[firstRows.Length];
        for (int group = 0; group < firstRows.Length; group++)
        {
            int row = firstRows[group];
            Occasion at = occasions[group];
            var key = (ids < 0 ? "" : grid[row, ids].ToString(), at.Series, at.Time.Value);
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
        return new(samples, Array.ConvertAll(groupOf, group => sampleOfGroup[group]));
    }

    /// <summary>Whether a column has one value in each sample, as a subject has and taxonomy has not.</summary>
    public bool AreDescribedBy(Grid grid, int[] rows, int column)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            if (!grid[rows[i], column].SequenceEqual(grid[Samples.Rows[SampleOf[i]], column]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The column of sample ids, which keep replicates apart, or -1.</summary>
    private static int ClaimIds(Grid grid, int[] rows)
    {
        foreach (int column in grid.Unclaimed().Where(column => ColumnNames.IsSampleId(grid.Columns[column])))
        {
            // A column that differs in every row numbers rows, not samples.
            if (RowGroups.Of(grid, rows, column).FirstRows.Length < rows.Length)
            {
                return grid.Claim(column);
            }
        }

        return -1;
    }
}
