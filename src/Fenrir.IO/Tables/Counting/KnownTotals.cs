namespace Fenrir.IO;

/// <summary>
/// Uses each sample's known size: shares of it become counts, and what the categories leave of it becomes "other".
/// </summary>
internal static class KnownTotals
{
    public const double Percent = 100;

    /// <summary>However they were rounded, shares miss their whole by no more than this part of it.</summary>
    private const double MostRounding = 0.05;

    /// <summary>Past this many decimals, shares are taken to be exact.</summary>
    private const int MostDecimals = 4;

    public static SampleCounts Apply(SampleCounts given, Reading reading)
    {
        if (given.Totals is not { } totals)
        {
            return given;
        }

        // The whole of each sample, in the unit of its values.
        double[] sums = given.Sums().OfSamples;
        double? unit = reading.Options.Total is null ? null : UnitOf(given, sums, reading);
        double Whole(int sample) => unit ?? totals[sample];
        bool IsShort(List<Counted> values, int sample) =>
            sums[sample] > 0 && totals[sample] > 0 && Whole(sample) - sums[sample] > Slack(values, unit);
        bool hasRest =
            reading.Precedent?.Columns.IsEarly != true
            && (unit is null || given.EachSample().Select(IsShort).Contains(true));
        int other = Array.FindIndex(given.Categories, name => CellText.Same(name, ColumnNames.Other));
        bool addsOther = hasRest && other < 0;
        string[] categories = addsOther ? [.. given.Categories, ColumnNames.Other] : given.Categories;
        other = addsOther ? categories.Length - 1 : other;

        string what =
            unit is null ? "counts out of"
            : unit == Percent ? "percentages of"
            : "proportions of";
        string rest = hasRest ? $" What they leave of it is {CellText.Quote(categories[other])}." : "";
        reading.Say(
            TableCodes.ReadAs,
            $"Read the values as {what} '{reading.Options.Total ?? reading.Options.OutOf}'.{rest}"
        );
        SampleCounts counts = given with
        {
            Categories = categories,
            Lineages = addsOther && given.Lineages is { } lineages ? [.. lineages, ColumnNames.Other] : given.Lineages,
            Unasked = hasRest
                ? given.Unasked?.Select(unasked => unasked.Except([other]).ToArray()).ToArray()
                : given.Unasked,
            Columns = given.Columns with
            {
                Options = given.Columns.Options with
                {
                    SharesAs =
                        unit is null ? null
                        : unit == Percent ? "percent"
                        : "proportion",
                },
            },
            Reader = Read,
        };
        return counts.Without(Overfull(given, sums, unit, reading));

        void Read(int sample, List<Counted> values)
        {
            // A sample whose counts are all 0 still has its rest, but one with no shares at all is missing.
            given.Reader(sample, values);
            double sum = sums[sample];
            double left = Whole(sample) - sum;
            if (hasRest && left > 0 && (sum > 0 || (unit is null && given.HasValues?[sample] != false)))
            {
                values.Add(new(other, left));
            }

            // Shares that miss the whole only by their rounding are of the whole total.
            bool isWhole = left <= 0 || (!hasRest && left <= MostRounding * Whole(sample));
            Apportion(values, totals[sample] == 0 ? 0 : totals[sample] / (isWhole ? sum : Whole(sample)), categories);
        }
    }

    /// <summary>The whole in the unit of the shares: 100 or 1.</summary>
    private static double UnitOf(SampleCounts shares, double[] sums, Reading reading)
    {
        double[] given = Array.FindAll(sums, sum => sum > 0);
        bool MostAreNear(double whole) =>
            2 * given.Count(sum => Math.Abs(sum - whole) <= MostRounding * whole) >= given.Length;
        bool passOne = given.Any(sum => sum > 1 + MostRounding);
        bool mayBeCounts = shares
            .EachSample()
            .Select(
                (values, sample) =>
                    sums[sample] <= shares.Totals![sample] && values.TrueForAll(cell => cell.Value % 1 == 0)
            )
            .All(may => may);
        return reading.Options.SharesAs is { } named ? (named == "percent" ? Percent : 1)
            : reading.Precedent?.Columns.IsEarly == true ? (passOne ? Percent : 1)
            : shares.ArePercent && (passOne || !MostAreNear(1)) ? Percent
            : MostAreNear(Percent) ? Percent
            : MostAreNear(1) ? 1
            : passOne && !mayBeCounts ? Percent
            : throw TableCodes.Ambiguous.Refuse(
                $"The values add up to about {Wording.Show(given.Average(), "G3")} in a sample, "
                    + "which is near neither 1 nor 100, so their unit is not known.",
                words =>
                    $"Give {words(Setting.SharesAs)} percent or proportion. For counts of only some categories, "
                    + $"give {words(Setting.OutOf)} in place of {words(Setting.Total)}.",
                shares.Source.Name
            );
    }

    /// <summary>How far rounding may leave shares short of their whole: half a last digit for each.</summary>
    private static double Slack(List<Counted> values, double? unit)
    {
        int decimals = Places
            .UpTo(MostDecimals)
            .FirstOrDefault(
                digits => values.TrueForAll(cell => Math.Round(cell.Value, digits) == cell.Value),
                MostDecimals
            );
        return Math.Min((values.Count + 1) * Math.Pow(10, -decimals) / 2, MostRounding * unit ?? 0);
    }

    private static HashSet<int> Overfull(SampleCounts given, double[] sums, double? unit, Reading reading)
    {
        var bad = new BadRows(reading);
        HashSet<int> over =
        [
            .. Places
                .UpTo(sums.Length)
                .Where(sample =>
                    given.Totals![sample] > 0 && sums[sample] > (unit * (1 + MostRounding) ?? given.Totals[sample])
                ),
        ];
        foreach (int sample in over)
        {
            bad.Add(
                BadRows.Refusal(
                    $"The values add up to {Wording.Show(sums[sample])}, "
                        + $"which is more than {Wording.Show(unit ?? given.Totals![sample])}.",
                    words =>
                        2 * over.Count < sums.Length
                            ? "Correct them."
                            : $"Name the columns that are no categories with {words(Setting.Ignore)}; "
                                + $"counts need no {words(Setting.Total)}.",
                    given.Place(sample)
                )
            );
        }

        bad.Tell(sums.Length - over.Count, "sample");
        return over;
    }

    /// <summary>Rounds by largest remainders, so that the counts keep their sum. Ties go by name.</summary>
    private static void Apportion(List<Counted> values, double countsPerShare, string[] names)
    {
        double[] exact = [.. values.Select(cell => cell.Value * countsPerShare)];
        double spare = Math.Round(exact.Sum()) - exact.Sum(Math.Floor);
        int[] byRemainder =
        [
            .. Places
                .UpTo(exact.Length)
                .OrderByDescending(i => exact[i] % 1)
                .ThenBy(i => names[values[i].Category], StringComparer.Ordinal),
        ];
        foreach ((int place, int i) in byRemainder.Index())
        {
            values[i] = values[i] with { Value = Math.Floor(exact[i]) + (place < spare ? 1 : 0) };
        }
    }
}
