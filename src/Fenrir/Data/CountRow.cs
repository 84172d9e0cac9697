using System.Numerics;
using System.Text.Json.Serialization;

namespace Fenrir;

/// <summary>One sample: a count for each category, on one occasion. Two with the same of each are equal.</summary>
public sealed class CountRow : IEquatable<CountRow>
{
    /// <summary>Past 2⁵³ a double no longer holds every whole number.</summary>
    internal const long LargestTotal = 1L << 53;

    /// <summary>Creates a sample from all its parts. <see cref="Of"/> is shorter.</summary>
    [JsonConstructor]
    public CountRow(
        Occasion occasion,
        ImmutableArray<long> counts,
        ImmutableArray<int> unasked = default,
        ImmutableArray<string> categories = default
    )
    {
        ArgumentNullException.ThrowIfNull(occasion);
        Occasion = occasion;
        Counts = counts.IsDefault ? [] : counts;
        Unasked = unasked.IsDefault ? [] : unasked;
        Categories = categories.IsDefault ? [] : categories;
        foreach (long count in Counts)
        {
            Total += count;
            if (count is < 0 or > LargestTotal || Total > LargestTotal)
            {
                throw new InputException(
                    count < 0
                        ? $"A count of {occasion} is {count}. Counts must be 0 or more."
                        : $"The counts of {occasion} add up to more than 2^53, which cannot be held exactly. "
                            + "Check that they are counts."
                );
            }
        }

        foreach (int category in Unasked)
        {
            RequireNoCount(category);
        }

        if (!Categories.IsEmpty && Categories.Length != Counts.Length)
        {
            throw new InputException(
                $"The sample of {occasion} has {Counts.Length} counts and {Categories.Length} categories. "
                    + "Give one count for each."
            );
        }
    }

    /// <summary>The series, time and covariates.</summary>
    public Occasion Occasion { get; private set; }

    /// <summary>The categories of the table that it is a row of. Empty if it is in none.</summary>
    public ImmutableArray<string> Categories { get; private set; }

    /// <summary>The counts (Y), in the order of the table's categories.</summary>
    public ImmutableArray<long> Counts { get; }

    /// <summary>The depth (n). A sample whose total is 0 is treated as missing.</summary>
    public long Total { get; }

    /// <summary>The places of the categories that the sample did not ask about, in order. Their counts are 0.</summary>
    public ImmutableArray<int> Unasked { get; }

    /// <summary>
    /// The counts that Top added up into "other", since another table may have kept some of them apart.
    /// </summary>
    internal NamedCounts? InOther { get; init; }

    /// <summary>Whether it comes from records, where a category that is not listed has a count of 0.</summary>
    internal bool OmitsZeros { get; init; }

    /// <summary>
    /// Whether its categories were selected or pooled, so that one that it lacks may have had counts.
    /// </summary>
    internal bool IsRegrouped { get; init; }

    /// <summary>The places of all other categories.</summary>
    internal IEnumerable<int> Asked => Enumerable.Range(0, Counts.Length).Except(Unasked);

    /// <summary>Creates a sample from numbers of any type, which must be whole and not negative.</summary>
    public static CountRow Of<T>(
        TimePoint time,
        IEnumerable<T> counts,
        string? series = null,
        Covariates? covariates = null
    )
        where T : INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(counts);
        var occasion = new Occasion(time, series, covariates);
        return new CountRow(occasion, [.. counts.Select(Whole)]);

        long Whole(T count, int column)
        {
            if (T.IsInteger(count) && (T.IsZero(count) || T.IsPositive(count)))
            {
                return long.CreateSaturating(count);
            }

            throw new InputException(
                $"Count {column + 1} of {occasion} is {Wording.Show(double.CreateSaturating(count))}. "
                    + "Counts must be whole numbers, 0 or more: the model takes its uncertainty from how many "
                    + "were counted. Give raw counts, not proportions."
            );
        }
    }

    /// <summary>
    /// A copy that did not ask about some categories, as a poll may leave out a party. It then says how the others
    /// compare, and nothing of these.
    /// </summary>
    /// <param name="categories">Their places, from 0. Each must have a count of 0.</param>
    public CountRow WithUnasked(params int[] categories)
    {
        ArgumentNullException.ThrowIfNull(categories);
        return new CountRow(Occasion, Counts, [.. Unasked.Union(categories).Order()], Categories);
    }

    /// <inheritdoc/>
    public bool Equals(CountRow? other) =>
        other is not null
        && Occasion == other.Occasion
        && Counts.SequenceEqual(other.Counts)
        && Unasked.SequenceEqual(other.Unasked)
        && Categories.SequenceEqual(other.Categories);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as CountRow);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Occasion, Total, Counts.FirstOrDefault());

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Occasion}: {string.Join(", ", Counts.Take(12))}{(Counts.Length > 12 ? ", …" : "")}";

    /// <summary>The sample as a row of a table, all of whose times print alike.</summary>
    internal CountRow InTable(ImmutableArray<string> categories, TimeKind kind)
    {
        if (Categories == categories && Occasion.Time.Kind == kind)
        {
            return this;
        }

        var copy = (CountRow)MemberwiseClone();
        copy.Categories = categories;
        if (Occasion.Time.Kind != kind)
        {
            copy.Occasion = new Occasion(
                new TimePoint(Occasion.Time.Value, kind),
                Occasion.GivenSeries,
                Occasion.Covariates
            );
        }

        return copy;
    }

    internal CountRow WithOther(NamedCounts parts) =>
        new(Occasion, Counts, Unasked)
        {
            InOther = parts,
            OmitsZeros = OmitsZeros,
            IsRegrouped = true,
        };

    /// <summary>
    /// Whether it left out all of some categories that are to be added up. To leave out only some is refused.
    /// </summary>
    internal bool LeftOut(int[] categories, string nameOfSum)
    {
        int unasked = categories.Count(Unasked.Contains);
        return unasked == 0 || unasked == categories.Length
            ? unasked > 0
            : throw new InputException(
                $"The sample of {Occasion} asked about only some of the categories in '{nameOfSum}', so their "
                    + "sum is not known. Keep those that some samples did not ask about apart from the others."
            );
    }

    private void RequireNoCount(int category)
    {
        if ((uint)category >= (uint)Counts.Length)
        {
            Require.InRange(category, 0, Counts.Length - 1, "An unasked category");
        }

        if (Counts[category] != 0)
        {
            throw new InputException(
                $"Count {category + 1} of {Occasion} is {Counts[category]}, so it was asked about. "
                    + "Give 0 for an unasked category."
            );
        }
    }
}
