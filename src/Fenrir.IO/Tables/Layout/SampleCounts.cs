using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>
/// A value that is not zero: a count, which a double holds exactly, or a share that is to become one.
/// </summary>
internal readonly record struct Counted(int Category, double Value);

/// <summary>Adds a sample's values to an empty list. Those of one category add up.</summary>
internal delegate void SampleReader(int sample, List<Counted> values);

/// <summary>
/// A table that gives one sample at a time, so that it is never held in full before its categories are cut.
/// </summary>
/// <param name="Source">The file.</param>
/// <param name="Occasions">The occasion of each sample.</param>
/// <param name="Lines">The line of each, or of its first row.</param>
/// <param name="Categories">The names that the values' category numbers refer to.</param>
/// <param name="Reader">Gives the values.</param>
/// <param name="Columns">How the table was read, with all that has been settled for later rows.</param>
internal sealed record SampleCounts(
    Source Source,
    Occasion[] Occasions,
    int[] Lines,
    string[] Categories,
    SampleReader Reader,
    SourceColumns Columns
)
{
    /// <summary>The id of each sample, where samples are not lines.</summary>
    public string[]? Ids { get; init; }

    /// <summary>The size of each sample, where an option names it.</summary>
    public double[]? Totals { get; init; }

    /// <summary>Each category's lineage, where the file has one beside its name.</summary>
    public string[]? Lineages { get; init; }

    /// <summary>The categories that each sample did not ask about, if that is what missing counts mean.</summary>
    public int[][]? Unasked { get; init; }

    /// <summary>Whether each sample has any value that is not missing, if some may have none.</summary>
    public bool[]? HasValues { get; init; }

    /// <summary>Whether the file marks its values as percentages.</summary>
    public bool ArePercent { get; init; }

    /// <summary>
    /// Whether each category has a column, so that one that is absent was forgotten rather than not seen.
    /// </summary>
    public bool HasFixedColumns { get; init; }

    /// <summary>The counts that a sample's "other" was pooled from, so that a tracker can match them by name.</summary>
    public Func<int, NamedCounts>? InOther { get; init; }

    public int Height => Occasions.Length;

    public static SampleCounts Of(Grid grid, Samples samples, string[] categories, SampleReader reader) =>
        new(
            grid.Source,
            samples.Occasions,
            Array.ConvertAll(samples.Rows, grid.Line),
            categories,
            reader,
            new(samples.Settled)
        )
        {
            Totals = samples.Totals,
            Ids = grid.IsTurned ? Array.ConvertAll(samples.Rows, row => grid.Text(row, 0)) : null,
        };

    public string Place(int sample) =>
        Ids is null ? Source.Place(Lines[sample]) : $"{Source.Name}, sample {CellText.Quote(Ids[sample])}";

    /// <summary>The values of each sample in turn. The list is used again for the next.</summary>
    public IEnumerable<List<Counted>> EachSample()
    {
        List<Counted> values = [];
        for (int sample = 0; sample < Height; sample++)
        {
            values.Clear();
            Reader(sample, values);
            yield return values;
        }
    }

    /// <summary>Adds a sample's values to a sum for each category, and returns their total.</summary>
    public double AddTo(double[] sums, int sample, List<Counted> buffer)
    {
        buffer.Clear();
        Reader(sample, buffer);
        double total = 0;
        foreach ((int category, double value) in CollectionsMarshal.AsSpan(buffer))
        {
            sums[category] += value;
            total += value;
        }

        return total;
    }

    /// <summary>The total of each category, and that of each sample.</summary>
    public (double[] OfCategories, double[] OfSamples) Sums()
    {
        double[] sums = new double[Categories.Length];
        List<Counted> buffer = [];
        return (sums, [.. Places.UpTo(Height).Select(sample => AddTo(sums, sample, buffer))]);
    }

    /// <summary>Whether some sample has two values of one category.</summary>
    public bool HasRepeats()
    {
        HashSet<int> seen = [];
        foreach (List<Counted> values in EachSample())
        {
            seen.Clear();
            if (!values.TrueForAll(cell => seen.Add(cell.Category)))
            {
                return true;
            }
        }

        return false;
    }

    public SampleCounts Without(IReadOnlySet<int> samples)
    {
        int[] kept = samples.Count == 0 ? [] : [.. Places.UpTo(Height).Except(samples)];
        T[]? Some<T>(T[]? all) => all is null ? null : Array.ConvertAll(kept, sample => all[sample]);
        return samples.Count == 0
            ? this
            : this with
            {
                Occasions = Some(Occasions)!,
                Lines = Some(Lines)!,
                Ids = Some(Ids),
                Totals = Some(Totals),
                Unasked = Some(Unasked),
                HasValues = Some(HasValues),
                Reader = (sample, values) => Reader(kept[sample], values),
            };
    }

    /// <summary>
    /// The table with each category under a new name, or left out for null. Those of one name add up.
    /// </summary>
    /// <param name="names">The new name of each.</param>
    /// <param name="order">The categories of the result, if they are not just those names as they come.</param>
    public SampleCounts Rename(string?[] names, string[]? order = null)
    {
        string[] kept = order ?? [.. names.OfType<string>().Distinct()];
        var positions = kept.Index().ToDictionary(named => named.Item, named => named.Index);
        int[] moved = Array.ConvertAll(names, name => name is null ? -1 : positions[name]);
        var members = moved.CountBy(position => position).ToDictionary();
        return this with
        {
            Categories = kept,
            Lineages =
                Lineages is null || order is not null
                    ? null
                    :
                    [
                        .. Lineages
                            .Index()
                            .Where(old => moved[old.Index] >= 0)
                            .DistinctBy(old => moved[old.Index])
                            .Select(old => old.Item),
                    ],
            Unasked = Unasked?.Select(Regrouped).ToArray(),
            Reader = Read,
        };

        // A sum is unasked if all of its parts are. Some of them would leave it unknown.
        int[] Regrouped(int[] unasked, int sample) =>
            [
                .. unasked
                    .CountBy(category => moved[category])
                    .Where(sum => sum.Key >= 0)
                    .Select(sum =>
                        sum.Value == members[sum.Key]
                            ? sum.Key
                            : throw TableCodes.BadLayout.Refuse(
                                "The sample asked about only some of the categories in "
                                    + $"{CellText.Quote(kept[sum.Key])}, so their sum is not known.",
                                words => $"Read the table without {words(Setting.Top)} or {words(Setting.Rank)}.",
                                Place(sample)
                            )
                    )
                    .Order(),
            ];

        void Read(int sample, List<Counted> values)
        {
            Reader(sample, values);
            foreach (ref Counted value in CollectionsMarshal.AsSpan(values))
            {
                value = value with { Category = moved[value.Category] };
            }

            values.RemoveAll(value => value.Category < 0);
        }
    }

    /// <summary>The samples as rows, with a count for every category.</summary>
    public IEnumerable<CountRow> Rows(ImmutableArray<string> names = default) =>
        EachSample()
            .Select(
                (values, sample) =>
                {
                    long[] counts = new long[Categories.Length];
                    foreach ((int category, double value) in CollectionsMarshal.AsSpan(values))
                    {
                        // Held just past the largest total, which the row then refuses, so that a sum cannot wrap
                        // round.
                        counts[category] = Math.Min(counts[category] + (long)value, CountRow.LargestTotal + 1);
                    }

                    return new CountRow(
                        Occasions[sample],
                        ImmutableCollectionsMarshal.AsImmutableArray(counts),
                        Unasked is null ? [] : [.. Unasked[sample]],
                        names
                    )
                    {
                        InOther = InOther?.Invoke(sample),
                        OmitsZeros = !HasFixedColumns,
                    };
                }
            );
}
