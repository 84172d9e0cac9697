namespace Fenrir.IO;

/// <summary>
/// Warns of an unused column that looks as if it names series. Without --series, several subjects are fitted as one,
/// and their differences pass for effects or for change.
/// </summary>
internal static class UnnamedSeries
{
    /// <param name="grid">The table or sheet that describes the samples.</param>
    /// <param name="samples">Its rows that became samples.</param>
    /// <param name="unused">Its columns that were given no role.</param>
    /// <param name="request">Where the warning goes.</param>
    public static void Warn(Grid grid, Samples samples, IEnumerable<int> unused, TableRequest request)
    {
        if (request.Fit is not null)
        {
            return;
        }

        int[][] sharedTimes = SharedTimes(samples);
        List<(string Name, int Values)> found = [];
        foreach (int column in unused)
        {
            string name = grid.Columns[column];
            if (ColumnNames.IsReplicate(name) || request.Ignore.Any(ignored => ColumnNames.Match(name, ignored)))
            {
                continue;
            }

            bool suspect = ColumnNames.IsSubject(name) || SplitsSharedTimes(grid, column, sharedTimes);
            if (suspect && RecursWithinSeries(grid, column, samples))
            {
                found.Add((name, samples.Rows.DistinctBy(row => grid[row, column].ToString()).Count()));
            }
        }

        if (found.Count > 0)
        {
            // Subjects nest within arms or sites, so the column with the most values is the likeliest.
            (string name, int values) = found.MaxBy(column => column.Values);
            request.Say(
                TableCodes.OpenReading,
                $"Check {CellText.Quote(name)} in {grid.Source.Name}: it was not used, but it repeats "
                    + $"{Wording.Count(values, "value")} over time and looks like a series. "
                    + "If each has its own course, name it with --series (TableOptions.Series); if not, with --ignore."
            );
        }
    }

    /// <summary>For each series and time that has several samples, their rows.</summary>
    private static int[][] SharedTimes(Samples samples)
    {
        var byTime = samples.Rows.Index().GroupBy(sample => When(samples, sample.Index), sample => sample.Item);
        return [.. byTime.Select(rows => rows.ToArray()).Where(rows => rows.Length > 1)];
    }

    private static (string Series, double Time) When(Samples samples, int sample) =>
        (samples.Occasions[sample].Series, samples.Occasions[sample].Time.Value);

    /// <summary>Whether the column tells samples apart at most of the shared times, and not only once.</summary>
    private static bool SplitsSharedTimes(Grid grid, int column, int[][] sharedTimes)
    {
        int split = sharedTimes.Count(rows => grid.Varies(rows, column));
        return split > 1 && 2 * split > sharedTimes.Length;
    }

    /// <summary>Whether most samples have a value that spans several times, in a series with several such.</summary>
    private static bool RecursWithinSeries(Grid grid, int column, Samples samples)
    {
        int recurring = 0;
        IEnumerable<int> all = Enumerable.Range(0, samples.Rows.Length);
        foreach (IGrouping<string, int> series in all.GroupBy(sample => samples.Occasions[sample].Series))
        {
            IGrouping<string, int>[] courses =
            [
                .. series.GroupBy(sample => grid[samples.Rows[sample], column].ToString()).Where(IsCourse),
            ];
            if (courses.Length > 1)
            {
                recurring += courses.Sum(course => course.Count());
            }
        }

        return 2 * recurring > samples.Rows.Length;

        bool IsCourse(IGrouping<string, int> ofValue) =>
            !CellText.IsMissing(ofValue.Key) && ofValue.DistinctBy(sample => When(samples, sample)).Skip(1).Any();
    }
}
