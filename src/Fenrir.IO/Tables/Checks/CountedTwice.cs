namespace Fenrir.IO;

/// <summary>
/// Suspicions that samples hold each other's counts: running totals, and a series that adds up the others.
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

    public static void Run(CountRow[] rows, Reading reading, string file)
    {
        // Each row of a list is a case of its own.
        if (reading.Options.IsList)
        {
            return;
        }
        CountRow[][] series =
        [
            .. rows.Where(row => row.Total > 0).GroupBy(row => row.Occasion.Series).Select(own => own.ToArray()),
        ];
        if (reading.Options is { Cumulative: false, Total: null } && NeverFall(series))
        {
            const string Text =
                "The counts hardly ever fall, as running totals do, but each sample would be read as new counts.";
            reading.Suspect(
                TableCodes.RunningTotals,
                Text,
                words => $"If they are running totals, give {words(Setting.Cumulative)}.",
                file
            );
        }

        if (
            series.Length > 1
            && series.MaxBy(own => own.Sum(row => (double)row.Total))
                is [CountRow { Occasion.Series: string name }, ..] largest
            && (
                CellText.IsAny(name, "total", "all", "overall", "world", "global", "national")
                || IsSumOfOthers(series, largest)
            )
        )
        {
            string text =
                $"The series {CellText.Quote(name)} seems to add up the others, whose counts would then be used twice.";
            reading.Suspect(
                TableCodes.SumOfSeries,
                text,
                words => $"Keep either it or them with {words(Setting.WhereColumn)}.",
                file
            );
        }
    }

    private static bool NeverFall(CountRow[][] series)
    {
        (long rises, long falls) = (0, 0);
        foreach (
            (CountRow before, CountRow after) in series
                .Where(rows => rows.Length > LeastSteps)
                .Select(rows => rows.OrderBy(row => row.Occasion.Time).ToArray())
                .SelectMany(rows => rows.Zip(rows.Skip(1)))
        )
        {
            for (int d = 0; d < after.Counts.Length; d++)
            {
                rises += after.Counts[d] > before.Counts[d] ? 1 : 0;
                falls += after.Counts[d] < before.Counts[d] ? 1 : 0;
            }
        }

        return rises >= LeastRises && falls <= Slack * rises;
    }

    private static bool IsSumOfOthers(CountRow[][] series, CountRow[] whole)
    {
        double total = whole.Sum(row => (double)row.Total);
        double all = series.Sum(rows => rows.Sum(row => (double)row.Total));
        double Missed(IEnumerable<CountRow> atOneTime) =>
            Places
                .UpTo(whole[0].Counts.Length)
                .Sum(d =>
                    Math.Abs(
                        atOneTime.Sum(row =>
                            (row.Occasion.Series == whole[0].Occasion.Series ? 1.0 : -1.0) * row.Counts[d]
                        )
                    )
                );
        return series.Length > 2
            && total >= LeastTotal
            && Math.Abs(all - (2 * total)) <= Slack * total
            && series.SelectMany(rows => rows).GroupBy(row => row.Occasion.Time).Sum(Missed) <= Slack * total;
    }
}
