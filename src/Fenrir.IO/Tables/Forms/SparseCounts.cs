using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>The counts that are not zero. They become a dense table only after --top has cut the categories.</summary>
internal sealed class SparseCounts(string source, Samples samples, TableRequest request)
{
    /// <summary>How many categories the note on what was read names.</summary>
    private const int MostNamed = 12;

    private readonly List<Entry> entries = [];
    private readonly bool[] hasCount = new bool[samples.Rows.Length];
    private readonly string?[] firstGap = new string?[samples.Rows.Length];
    private int gaps;

    public void Add(int sample, int category, long count)
    {
        hasCount[sample] = true;
        if (count > 0)
        {
            entries.Add(new Entry(sample, category, count));
        }
    }

    /// <summary>Adds the count in a cell, which may be missing.</summary>
    public void Add(int sample, int category, long count, Grid grid, int row, int column)
    {
        if (count == NumberReader.Missing)
        {
            firstGap[sample] ??= grid.Place(row, column);
            gaps++;
        }
        else
        {
            Add(sample, category, count);
        }
    }

    /// <summary>Warns if a sample has several counts of one category. They are summed.</summary>
    public void WarnOfRepeats(IReadOnlyList<string> categories, string advice)
    {
        HashSet<(int, int)> seen = new(entries.Count);
        List<Entry> repeats = entries.FindAll(entry => !seen.Add((entry.Sample, entry.Category)));
        if (repeats is [Entry first, ..])
        {
            request.Notes.Add(
                $"Check {source}: summed {Wording.Count(repeats.Count, "count")} with a repeated sample and category, "
                    + $"the first for {CellText.Quote(categories[first.Category])} in "
                    + $"{samples.Occasions[first.Sample]}.{advice}"
            );
        }
    }

    /// <summary>Whether a category equals, in every sample, the sum of the others.</summary>
    public bool IsSumOfOthers(int category)
    {
        double[] balance = new double[hasCount.Length];
        foreach (Entry entry in entries)
        {
            balance[entry.Sample] += entry.Category == category ? entry.Count : -entry.Count;
        }

        return Array.TrueForAll(balance, left => left == 0);
    }

    /// <param name="categories">The names that the counts' category numbers refer to.</param>
    /// <param name="form">The kind of table, for the note on what was read.</param>
    public CountTable ToTable(IReadOnlyList<string> categories, string form)
    {
        CheckGaps();
        double[] totals = new double[categories.Count];
        foreach (Entry entry in entries)
        {
            totals[entry.Category] += entry.Count;
        }

        (string[] kept, int[] columnOf) = TopCategories.Cut(categories, totals, request);
        long[][] dense = Densify(kept, columnOf);
        string names = Wording.List(categories.Select(name => CellText.Shorten(name)), MostNamed);
        string summary = $"Read {source} as {form}: {Size(categories.Count)} ({names}); {samples.Origin}.";
        try
        {
            return new CountTable(kept, dense.Select(RowOf), [summary, .. request.Notes]);
        }
        catch (InputException refusal)
        {
            // With too few categories, the notes say where the others went.
            string[] hints =
                kept.Length < 2 ? [.. request.Notes, "If the table is long, give --category and --count."] : [];
            throw new InputException(string.Join(' ', [$"{source}: {refusal.Message}", .. hints]), refusal);
        }
    }

    private string Size(int categories) =>
        $"{Wording.Count(hasCount.Length, "sample")} of {Wording.Count(categories, "category", "categories")}";

    private CountRow RowOf(long[] counts, int sample) =>
        new(samples.Occasions[sample], ImmutableCollectionsMarshal.AsImmutableArray(counts));

    private long[][] Densify(string[] kept, int[] columnOf)
    {
        int height = hasCount.Length;
        if ((long)height * kept.Length > TableLimits.TableCells)
        {
            throw new InputException(
                $"{source}: {Size(kept.Length)} are more than the limit of "
                    + $"{Wording.Count(TableLimits.TableCells, "cell")}. "
                    + "Keep the commonest categories with --top (TableOptions.Top), or fewer samples with --where."
            );
        }

        long[][] dense = new long[height][];
        for (int sample = 0; sample < height; sample++)
        {
            dense[sample] = new long[kept.Length];
        }

        foreach (Entry entry in entries)
        {
            // Held just past the largest total, which the row then refuses, so that a sum cannot wrap round.
            ref long cell = ref dense[entry.Sample][columnOf[entry.Category]];
            cell = Math.Min(cell + entry.Count, CountRow.LargestTotal + 1);
        }

        return dense;
    }

    // A sample with no counts at all is missing. One that lacks a few could mean zero or unknown.
    private void CheckGaps()
    {
        for (int sample = 0; sample < hasCount.Length && !request.Options.MissingAsZero; sample++)
        {
            if (hasCount[sample] && firstGap[sample] is { } place)
            {
                throw new InputException(
                    $"{place}: the count is missing, though the sample has others. "
                        + "If none were seen, write 0 or give --missing-as-zero (TableOptions.MissingAsZero); "
                        + "if it is unknown, remove the sample."
                );
            }
        }

        if (gaps > 0 && request.Options.MissingAsZero)
        {
            string? first = Array.Find(firstGap, place => place is not null);
            request.Notes.Add($"Read {Wording.Count(gaps, "missing count")} as 0, the first at {first}.");
        }
    }

    private readonly record struct Entry(int Sample, int Category, long Count);
}
