namespace Fenrir.IO;

/// <summary>Uses each sample's known size: shares of it become counts, and what they leave becomes "other".</summary>
internal sealed class KnownTotals(SampleCounts given, Reading reading)
{
    public const double Hundred = 100;

    /// <summary>However they were rounded, shares miss their whole by no more than this part of it.</summary>
    private const double MostRounding = 0.05;

    /// <summary>Past this many decimals, shares are taken to be exact.</summary>
    private const int MostDecimals = 4;

    /// <summary>The whole in the unit of the shares, 100 or 1, or null for counts.</summary>
    private readonly double? unit = reading.Options.Total is null ? null : Unit(given, reading);

    public SampleCounts Apply()
    {
        bool hasRest = !reading.IsEarly && (unit is null || given.Samples.Any(IsShort));
        bool addsOther = hasRest && !given.Categories.Any(ColumnNames.IsOther);
        string[] names = addsOther ? [.. given.Categories, CountTable.Other] : given.Categories;
        int other = hasRest ? Array.FindIndex(names, ColumnNames.IsOther) : -1;
        (string what, string? sharesAs) =
            unit is null ? ("counts out of", null)
            : unit == Hundred ? ("percentages of", "percent")
            : ("proportions of", "proportion");
        string rest = hasRest ? $" What they leave of it is {Quote(names[other])}." : "";
        reading.Say(ReadAs, $"Read the values as {what} '{reading.Options.Size}'.{rest}");
        return given.With(given.Columns.Options with { SharesAs = sharesAs }) with
        {
            Categories = names,
            Lineages = addsOther && given.Lineages is { } lineages ? [.. lineages, CountTable.Other] : given.Lineages,
            Samples = WithinTotals().Map(sample => sample with { Unasked = sample.Unasked.Filter(d => d != other) }),
            Read = Read,
        };

        List<Counted> Read(Sample sample)
        {
            // A sample whose counts are all 0 still has its rest, but one with no shares at all is missing.
            List<Counted> values = given.Read(sample);
            (double whole, double sum) = (unit ?? sample.Total, values.Sum(cell => cell.Value));
            if (hasRest && sum < whole && (sum > 0 || (unit is null && !sample.IsBlank)))
            {
                values.Add(new(other, whole - sum));
            }

            // Shares that miss the whole only by their rounding are of the whole total.
            bool isWhole = sum >= whole || (!hasRest && whole - sum <= MostRounding * whole);
            return Apportion(values, sample.Total == 0 ? 0 : sample.Total / (isWhole ? sum : whole), names);
        }
    }

    /// <summary>Rounds by largest remainders, so that the counts keep their sum. Ties go by name.</summary>
    private static List<Counted> Apportion(List<Counted> values, double countsPerShare, string[] names)
    {
        double[] exact = values.Map(cell => cell.Value * countsPerShare);
        double spare = Math.Round(exact.Sum()) - exact.Sum(Math.Floor);
        var byRemainder = Places.UpTo(exact.Length).OrderByDescending(i => exact[i] % 1);
        foreach (int i in byRemainder.ThenBy(i => names[values[i].Category], StringComparer.Ordinal))
        {
            values[i] = values[i] with { Value = Math.Floor(exact[i]) + (spare-- > 0 ? 1 : 0) };
        }

        return values;
    }

    private static double Unit(SampleCounts given, Reading reading)
    {
        double[] sums = given.Samples.Map(given.Depth).Filter(sum => sum > 0);
        bool MostAreNear(double whole) =>
            2 * sums.Count(sum => Math.Abs(sum - whole) <= MostRounding * whole) >= sums.Length;
        bool areMarked = given.HasPercentSign || ColumnNames.IsPercent(reading.Options.Count ?? "");
        bool passOne = sums.Any(sum => sum > 1 + MostRounding);
        bool MayBeCounts(Sample sample) =>
            given.Depth(sample) <= sample.Total && given.Read(sample).TrueForAll(cell => cell.Value % 1 == 0);
        return reading.Options.SharesAs is { } named ? (named == "percent" ? Hundred : 1)
            : reading.IsEarly ? (passOne ? Hundred : 1)
            : MostAreNear(Hundred) || (areMarked && (passOne || !MostAreNear(1))) ? Hundred
            : MostAreNear(1) ? 1
            : passOne && !given.Samples.All(MayBeCounts) ? Hundred
            : throw Ambiguous.At(
                given.Source.Name,
                $"The values add up to about {Show(sums.Average(), "G3")} in a sample, near neither 1 nor 100.",
                $"Give {Setting.SharesAs} percent or proportion. For counts of only some categories, "
                    + $"give {Setting.OutOf} in place of {Setting.Total}."
            );
    }

    /// <summary>Whether shares miss their whole by more than rounding could: half a last digit for each.</summary>
    private bool IsShort(Sample sample)
    {
        List<Counted> values = given.Read(sample);
        bool Suffice(int digits) => values.TrueForAll(cell => Math.Round(cell.Value, digits) == cell.Value);
        int decimals = Places.UpTo(MostDecimals).FirstThat(Suffice) ?? MostDecimals;
        double slack = Math.Min((values.Count + 1) * Math.Pow(10, -decimals) / 2, MostRounding * unit!.Value);
        return values.Count > 0 && sample.Total > 0 && unit - values.Sum(cell => cell.Value) > slack;
    }

    private Sample[] WithinTotals()
    {
        double Most(Sample sample) => unit * (1 + MostRounding) ?? sample.Total;
        var isOver = given.Samples.ToLookup(sample => sample.Total > 0 && given.Depth(sample) > Most(sample));
        Sample[] sound = [.. isOver[false]];
        Remedy ignore = $"Name columns that are no categories with {Setting.Ignore}; counts need no {Setting.Total}.";
        Remedy remedy = 2 * sound.Length > given.Samples.Length ? (Remedy)$"Correct them." : ignore;
        var bad = new BadRows(reading);
        foreach (Sample sample in isOver[true])
        {
            string text = $"The values add up to {Show(given.Depth(sample))}, more than {Show(unit ?? sample.Total)}.";
            bad.Add(BadRows.Refusal(given.Place(sample), text, remedy));
        }

        bad.Tell(sound.Length, "sample");
        return sound;
    }
}
