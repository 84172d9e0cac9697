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
        SampleCounts counts = layout.Counts with
        {
            Lineages = reading.Options.Rank is null ? null : Taxonomy.Of(layout, reading),
        };
        SampleCounts? nested = NestedRanks.CountOnce(counts, reading);

        // A few new rows cannot prove a sum, and nor can observations be one.
        bool mayHaveSums = reading.Precedent is null && !reading.Options.IsList;
        counts = nested ?? (mayHaveSums ? Subtotals.SetAside(counts, reading) : counts);
        counts = KnownTotals.Apply(counts, reading);
        counts = reading.Options.Cumulative ? RunningTotals.Differences(counts, reading) : counts;

        // An ignored taxon takes all that lies within it.
        string[] given = counts.Categories;
        HashSet<string> ignored = [.. reading.Options.Ignore.Where(name => Lineage.Nests(name, given))];
        string?[] names = nested is null ? [.. given] : NestedRanks.NameLeftovers(counts);
        for (int category = 0; category < names.Length && ignored.Count > 0; category++)
        {
            names[category] = Lineage.Ancestors(given[category]).Append(given[category]).Any(ignored.Contains)
                ? null
                : names[category];
        }

        return names.SequenceEqual(given) ? counts : counts.Rename(names);
    }

    public static SampleCounts ByRank(SampleCounts counts, Reading reading) =>
        reading.Options.Rank is { } rank ? RankPooling.Pool(counts, rank, reading) : counts;

    /// <summary>Keeps the commonest categories, in the table's order, and sums the rest into a last "other".</summary>
    public static SampleCounts Top(SampleCounts counts, Reading reading)
    {
        int top = reading.Options.Top;
        if (
            top == 0
            || (
                counts.Categories.Length <= top
                && !counts.Categories.Any(name => CellText.Same(name, ColumnNames.Other))
            )
        )
        {
            return counts;
        }

        List<Counted> buffer = [];
        long cells = counts.EachSample().Sum(values => (long)values.Count);
        (int[] places, double[] totals) = CategoryChoice.Keep(
            counts.Categories,
            counts.Occasions,
            (sums, sample) => counts.AddTo(sums, sample, buffer),
            top - 1
        );
        string[] kept = Array.ConvertAll(places, category => counts.Categories[category]);
        double rest = 1 - (places.Sum(category => totals[category]) / Math.Max(totals.Sum(), 1));
        reading.Say(
            TableCodes.Pooled,
            $"Kept {Wording.Count(kept.Length, "category", "categories")}, "
                + $"and summed the remaining {Wording.Show(totals.Length - kept.Length, "N0")} "
                + $"into 'other', which holds {Wording.Percent(rest, "0.#")} of the counts."
        );
        HashSet<int> own = [.. places];
        ImmutableArray<string> names = [.. counts.Categories];
        SampleCounts pooled = counts.Rename(
            [.. names.Select((name, category) => own.Contains(category) ? name : ColumnNames.Other)],
            [.. kept, ColumnNames.Other]
        );
        return pooled with { InOther = cells <= MostRemembered ? PooledIn : null };

        NamedCounts PooledIn(int sample)
        {
            buffer.Clear();
            counts.Reader(sample, buffer);
            buffer.RemoveAll(cell => own.Contains(cell.Category));
            return new(names, [.. buffer.Select(cell => cell.Category)], [.. buffer.Select(cell => (long)cell.Value)]);
        }
    }
}
