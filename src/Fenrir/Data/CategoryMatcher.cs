namespace Fenrir;

/// <summary>Puts the samples of a table and of its revision into the categories of both.</summary>
/// <param name="older">The categories of the table.</param>
/// <param name="all">Those and any new ones.</param>
/// <param name="hasUnasked">Whether the table's samples leave out what they did not ask about.</param>
internal sealed class CategoryMatcher(ImmutableArray<string> older, ImmutableArray<string> all, bool hasUnasked)
{
    private readonly Dictionary<ImmutableArray<string>, int[]> placesOf = [];

    public CountRow Older(CountRow row) => all.Length == older.Length ? row : Moved(row, row.Occasion, older);

    public CountRow Newer(CountRow row, Occasion at)
    {
        ImmutableArray<string> own = row.Categories.IsEmpty ? older : row.Categories;
        if (row.Counts.Length != own.Length)
        {
            throw new InputException(
                $"The sample of {at} has {row.Counts.Length} counts, but there are {own.Length} categories. "
                    + "Give one count for each."
            );
        }

        bool mayLackSome = row.OmitsZeros || hasUnasked || own.Length == all.Length;
        return !mayLackSome && older.Except(own).Any()
            ? throw new InputException(
                $"The revised sample of {at} lacks {Wording.List(older.Except(own))}. Give a count for every category."
            )
            : Moved(row, at, own);
    }

    private CountRow Moved(CountRow row, Occasion at, ImmutableArray<string> own)
    {
        if (row.IsRegrouped && own.Length < all.Length)
        {
            throw new InputException(
                $"The sample of {at} lacks {Wording.List(all.Except(own))}, which may have been pooled or left out. "
                    + "Revise the table first, and then pool or select its categories."
            );
        }

        if (!placesOf.TryGetValue(own, out int[]? places))
        {
            places = placesOf[own] = Wording.IndicesOf(own, all, "category");
        }

        long[] counts = new long[all.Length];
        for (int d = 0; d < places.Length; d++)
        {
            counts[places[d]] += row.Counts[d];
        }

        IEnumerable<int> absent = hasUnasked && !row.OmitsZeros ? Enumerable.Range(0, all.Length).Except(places) : [];
        return new CountRow(at, [.. counts], [.. row.Unasked.Select(d => places[d]).Concat(absent).Order()], all)
        {
            InOther = row.InOther,
            OmitsZeros = row.OmitsZeros,
            IsRegrouped = row.IsRegrouped,
        };
    }
}
