using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>A value that is not zero: a count, which a double holds exactly, or a share to become one.</summary>
internal readonly record struct Counted(int Category, double Value);

/// <summary>A table that gives one sample at a time, so as not to be held whole before categories are cut.</summary>
internal sealed record SampleCounts(Source Source, Sample[] Samples, string[] Categories, SourceColumns Columns)
{
    /// <summary>Gives a sample's values, in a list that is used again. Those of one category add up.</summary>
    public required Func<Sample, List<Counted>> Read { get; init; }

    public required LineNumbers Lines { get; init; }

    /// <summary>The id of each row, where samples are not lines.</summary>
    public string[]? Ids { get; init; }

    /// <summary>Each category's lineage, where the file has one beside its name.</summary>
    public string[]? Lineages { get; init; }

    /// <summary>Whether a value has a percent sign.</summary>
    public bool HasPercentSign { get; init; }

    /// <summary>Whether each category has a column, so that one that is absent was forgotten and not unseen.</summary>
    public bool HasFixedColumns { get; init; }

    /// <summary>The counts that a sample's "other" was pooled from, so that a tracker can match them by name.</summary>
    public Func<Sample, NamedCounts>? InOther { get; init; }

    public int Line(Sample sample) => Lines[sample.Row + 1];

    public string Place(Sample sample) =>
        Ids is null ? Source.Place(Line(sample)) : $"{Source.Name}, sample {Quote(Ids[sample.Row])}";

    public SampleCounts With(TableOptions settled) => this with { Columns = Columns.With(settled) };

    /// <summary>Adds a sample's values to any sums by category, and returns their total.</summary>
    public double AddTo(double[]? sums, Sample sample)
    {
        double total = 0;
        foreach ((int category, double value) in CollectionsMarshal.AsSpan(Read(sample)))
        {
            sums?[category] += value;
            total += value;
        }

        return total;
    }

    public double Depth(Sample sample) => AddTo(null, sample);

    /// <summary>The total of each category in some samples.</summary>
    public double[] Sums(params Sample[] some)
    {
        double[] sums = new double[Categories.Length];
        Array.ForEach(some, sample => AddTo(sums, sample));
        return sums;
    }

    /// <summary>Whether some sample has two values of one category.</summary>
    public bool HasRepeats()
    {
        var lastIn = new Sample?[Categories.Length];
        bool IsNew(Sample sample, int category) => !ReferenceEquals(lastIn[category], lastIn[category] = sample);
        return !Samples.All(sample => Read(sample).TrueForAll(cell => IsNew(sample, cell.Category)));
    }

    public SampleCounts Without(Func<string, bool> isLeftOut) =>
        Categories.Any(isLeftOut) ? Rename(Categories.Map(name => isLeftOut(name) ? null : name)) : this;

    /// <summary>With each category under a new name, or left out for null, in any given order.</summary>
    public SampleCounts Rename(string?[] names, string[]? order = null)
    {
        string[] kept = order ?? [.. names.OfType<string>().Distinct()];
        var places = Places.UpTo(kept.Length).ToDictionary(place => kept[place]);
        int[] moved = names.Map(name => name is null ? -1 : places[name]);
        ILookup<string?, int> members = Places.UpTo(names.Length).ToLookup(category => names[category]);
        return this with
        {
            Categories = kept,
            Lineages = Lineages is null || order is not null ? null : kept.Map(name => Lineages[members[name].First()]),
            Samples = Samples.Map(sample => sample.Unasked is [] ? sample : Regrouped(sample)),
            Read = Moved,
        };

        // A sum is unasked if all of its parts are. Some of them would leave it unknown.
        Sample Regrouped(Sample sample)
        {
            var sums = sample.Unasked.Select(category => names[category]).OfType<string>().GroupBy(name => name);
            if (sums.FirstOrDefault(parts => parts.Count() < members[parts.Key].Count()) is { Key: string partial })
            {
                string text = $"The sample asked about only some of the categories in {Quote(partial)}.";
                throw BadLayout.At(Place(sample), text, $"They cannot be summed by {Setting.Top} or {Setting.Rank}.");
            }

            int[] unasked = [.. sums.Select(parts => places[parts.Key]).Order()];
            return sample with { Unasked = unasked };
        }

        List<Counted> Moved(Sample sample)
        {
            List<Counted> values = Read(sample);
            foreach (ref Counted value in CollectionsMarshal.AsSpan(values))
            {
                value = value with { Category = moved[value.Category] };
            }

            values.RemoveAll(value => value.Category < 0);
            return values;
        }
    }

    /// <summary>A sample as a row, with a count for every category.</summary>
    public CountRow RowOf(Sample sample, ImmutableArray<string> names = default)
    {
        long[] counts = new long[Categories.Length];
        foreach ((int category, double value) in CollectionsMarshal.AsSpan(Read(sample)))
        {
            // Held just past the largest total, which the row then refuses, so that a sum cannot wrap round.
            counts[category] = Math.Min(counts[category] + (long)value, CountRow.LargestTotal + 1);
        }

        return new(sample.At, ImmutableCollectionsMarshal.AsImmutableArray(counts), [.. sample.Unasked], names)
        {
            InOther = InOther?.Invoke(sample),
            OmitsZeros = !HasFixedColumns,
            IsRegrouped = Columns.Options.Top > 0 && Categories[^1] == CountTable.Other,
        };
    }
}
