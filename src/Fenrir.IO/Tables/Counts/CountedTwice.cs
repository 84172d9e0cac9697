namespace Fenrir.IO;

/// <summary>
/// Warns of samples that hold each other's counts: running totals, and a series that adds up the others. A fit takes
/// every sample for new evidence, so it would be too sure.
/// </summary>
internal static class CountedTwice
{
    /// <summary>Published totals miss by up to this share, through revisions and places that are left out.</summary>
    private const double Slack = 0.02;

    /// <summary>An outbreak may raise every count for fewer steps than this.</summary>
    private const int LeastSteps = 8;

    /// <summary>Fewer rises than this, with no fall, may be chance among small counts.</summary>
    private const int LeastRises = 16;

    /// <summary>Fewer counts than this may add up by chance.</summary>
    private const int LeastTotal = 30;

    private static readonly string[] WholeNames = ["total", "all", "overall", "world", "global", "national"];

    public static void Warn(string source, CountRow[] rows, TableRequest request)
    {
        ILookup<string, CountRow> bySeries = rows.Where(row => row.Total > 0).ToLookup(row => row.Occasion.Series);
        if (NeverFall(bySeries))
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check {source}: its counts hardly ever fall, as running totals do, and each sample was read as new "
                    + "counts. If they are running totals, give the change from each time to the next."
            );
        }

        if (WholeOf(bySeries) is { } whole)
        {
            request.Say(
                TableCodes.OpenReading,
                $"Check the series {CellText.Quote(whole)}: it seems to add up the others, whose counts would then be "
                    + $"used twice. If it does, keep either it or them with {RowFilter.Option}."
            );
        }
    }

    private static bool NeverFall(ILookup<string, CountRow> bySeries)
    {
        long rises = 0;
        long falls = 0;
        foreach (IGrouping<string, CountRow> series in bySeries.Where(series => series.Count() > LeastSteps))
        {
            CountRow[] course = [.. series.OrderBy(row => row.Occasion.Time.Value)];
            foreach ((CountRow before, CountRow after) in course.Zip(course.Skip(1)))
            {
                for (int d = 0; d < after.Counts.Length; d++)
                {
                    rises += after.Counts[d] > before.Counts[d] ? 1 : 0;
                    falls += after.Counts[d] < before.Counts[d] ? 1 : 0;
                }
            }
        }

        return rises >= LeastRises && falls <= Slack * rises;
    }

    /// <summary>The largest series, if its name or its counts say that it is the whole.</summary>
    private static string? WholeOf(ILookup<string, CountRow> bySeries)
    {
        if (bySeries.Count < 2)
        {
            return null;
        }

        string largest = bySeries.MaxBy(series => series.Sum(row => (double)row.Total))!.Key;
        bool isSum = bySeries.Count > 2 && IsSumOfOthers(bySeries, largest);
        return isSum || CellText.IsAny(largest, WholeNames) ? largest : null;
    }

    private static bool IsSumOfOthers(ILookup<string, CountRow> bySeries, string whole)
    {
        double total = bySeries[whole].Sum(row => (double)row.Total);
        double[] excess = new double[bySeries[whole].First().Counts.Length];
        double missed = 0;
        foreach (IEnumerable<CountRow> atOneTime in bySeries.SelectMany(rows => rows).GroupBy(row => row.Occasion.Time))
        {
            Array.Clear(excess);
            foreach (CountRow row in atOneTime)
            {
                double sign = row.Occasion.Series == whole ? 1 : -1;
                for (int d = 0; d < excess.Length; d++)
                {
                    excess[d] += sign * row.Counts[d];
                }
            }

            missed += excess.Sum(Math.Abs);
        }

        return total >= LeastTotal && missed <= Slack * total;
    }
}
