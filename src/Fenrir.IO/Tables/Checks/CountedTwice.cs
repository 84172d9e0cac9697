namespace Fenrir.IO;

/// <summary>Suspicions that samples hold each other's counts: running totals, and a sum among the series.</summary>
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

    public static void Run(CountRow[] rows, Reading reading, string file)
    {
        var counted = rows.Where(row => row.Total > 0).GroupBy(row => row.Occasion.Series);
        CountRow[][] series = counted.Map(own => own.ToArray());
        long cells = (long)rows.Length * rows[0].Counts.Length;
        if (reading.Options is { Cumulative: false, Total: null } && NeverFall(series, cells))
        {
            const string Text = "The counts hardly ever fall, as running totals do, but would be read as new counts.";
            reading.Suspect(RunningTotals, file, Text, $"If they are running totals, give {Setting.Cumulative}.");
        }

        string name = series.MaxBy(Total)?[0].Occasion.Series ?? "";
        bool isNamed = IsAny(name, "total", "all", "overall", "world", "global", "national");
        if (series.Length > 1 && (isNamed || IsSumOfOthers(series, series.MaxBy(Total)!)))
        {
            string text = $"The series {Quote(name)} seems to add up the others, whose counts would be used twice.";
            reading.Suspect(SumOfSeries, file, text, $"Keep either it or them with {Setting.WhereColumn}.");
        }
    }

    private static double Total(CountRow[] rows) => rows.Sum(row => (double)row.Total);

    /// <summary>Ordinary counts soon have more falls than a rise in every cell would allow.</summary>
    private static bool NeverFall(CountRow[][] series, long cells)
    {
        (long rises, long falls) = (0, 0);
        foreach (CountRow[] own in series.Where(own => own.Length > LeastSteps).TakeWhile(_ => falls <= Slack * cells))
        {
            CountRow[] rows = [.. own.OrderBy(row => row.Occasion.Time.Value)];
            for (int after = 1; after < rows.Length; after++)
            {
                for (int d = 0; d < rows[0].Counts.Length; d++)
                {
                    rises += rows[after].Counts[d] > rows[after - 1].Counts[d] ? 1 : 0;
                    falls += rows[after].Counts[d] < rows[after - 1].Counts[d] ? 1 : 0;
                }
            }
        }

        return rises >= LeastRises && falls <= Slack * rises;
    }

    private static bool IsSumOfOthers(CountRow[][] series, CountRow[] whole)
    {
        double total = Total(whole);
        double Sign(CountRow row) => row.Occasion.Series == whole[0].Occasion.Series ? 1 : -1;
        double Missed(IEnumerable<CountRow> atOneTime) =>
            Places.UpTo(whole[0].Counts.Length).Sum(d => Math.Abs(atOneTime.Sum(row => Sign(row) * row.Counts[d])));
        return series.Length > 2
            && total >= LeastTotal
            && Math.Abs(series.Sum(Total) - (2 * total)) <= Slack * total
            && series.SelectMany(rows => rows).GroupBy(row => row.Occasion.Time).Sum(Missed) <= Slack * total;
    }
}
