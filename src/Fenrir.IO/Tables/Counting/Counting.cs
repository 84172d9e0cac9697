using System.Collections.Immutable;

namespace Fenrir.IO;

/// <summary>Makes counts of a table's values, so that each thing that was counted is counted once.</summary>
internal static class Counting
{
    /// <summary>A table of more counts than this is cut to save memory, so its pooled ones are forgotten.</summary>
    private const int MostRemembered = 2_000_000;

    /// <summary>The counts, in the file's own categories.</summary>
    public static SampleCounts Of(TableLayout layout, Reading reading)
    {
        TableOptions options = reading.Options;
        string[]? lineages = options.Rank is null ? null : Taxonomy.Of(layout, reading);
        SampleCounts counts = layout.Counts with { Lineages = lineages };
        SampleCounts? nested = NestedRanks.CountOnce(counts, reading);

        // A few new rows cannot prove a sum, and nor can observations be one.
        counts = nested ?? (reading.IsWhole && !options.IsList ? Subtotals.Remove(counts, reading) : counts);
        counts = options.Size is null ? counts : new KnownTotals(counts, reading).Apply();
        counts = options.Cumulative ? Differences.Of(counts, reading) : counts;

        // An ignored taxon takes all that lies within it.
        HashSet<string> ignored = [.. options.Ignore.Where(name => Lineage.Nests(name, counts.Categories))];
        bool IsIgnored(string name) => ignored.Count > 0 && Lineage.Ancestors(name).Append(name).Any(ignored.Contains);
        return (nested is null ? counts : NestedRanks.NameLeftovers(counts)).Without(IsIgnored);
    }

    public static SampleCounts ByRank(SampleCounts counts, Reading reading) =>
        reading.Options.Rank is { } rank ? RankPooling.Pool(counts, rank, reading) : counts;

    /// <summary>Keeps the commonest categories and any that is taking over. The rest become "other".</summary>
    public static SampleCounts Top(SampleCounts counts, Reading reading)
    {
        (int top, Sample[] samples) = (reading.Options.Top, counts.Samples);
        if (top == 0 || (counts.Categories.Length <= top && !counts.Categories.Any(ColumnNames.IsOther)))
        {
            return counts;
        }

        ImmutableArray<string> names = [.. counts.Categories];
        double AddTo(double[] sums, int sample) => counts.AddTo(sums, samples[sample]);
        (int[] places, double[] totals) = CategoryChoice.Keep(names, samples.Map(sample => sample.At), AddTo, top - 1);
        string[] kept = places.Map(category => names[category]);
        string rest = Percent(1 - (places.Sum(category => totals[category]) / Math.Max(totals.Sum(), 1)), "0.#");
        string why = kept.Length < top ? "" : " since so many are taking over in some series,";
        string summed = $"summed the remaining {Show(names.Length - kept.Length, "N0")} into 'other'";
        reading.Say(Pooled, $"Kept {CategoryCount(kept.Length)},{why} and {summed}, which holds {rest} of the counts.");

        HashSet<string> own = [.. kept];
        string[] renamed = counts.Categories.Map(name => own.Contains(name) ? name : CountTable.Other);
        bool isSmall = samples.Sum(sample => (long)counts.Read(sample).Count) <= MostRemembered;
        SampleCounts pooled = counts.Rename(renamed, kept.Length == names.Length ? kept : [.. kept, CountTable.Other]);
        return pooled with { InOther = isSmall && kept.Length < names.Length ? PooledIn : null };

        NamedCounts PooledIn(Sample sample)
        {
            Counted[] cells = counts.Read(sample).Filter(cell => !own.Contains(names[cell.Category]));
            return new(names, [.. cells.Map(cell => cell.Category)], [.. cells.Map(cell => (long)cell.Value)]);
        }
    }
}
