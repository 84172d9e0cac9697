namespace Fenrir;

/// <summary>Puts a row of some table into a tracker's categories, by their names.</summary>
internal sealed class RowMatcher(ImmutableArray<string> categories)
{
    /// <summary>The shares of a row that lost this much of its counts would be far from those of the sample.</summary>
    private const double MostDropped = 0.05;

    private const int Unknown = -1;

    private Dictionary<string, int>? places;

    private Dictionary<string, int> Places =>
        places ??= categories.Index().ToDictionary(name => name.Item, name => name.Index);

    /// <summary>Refuses a row that has too many counts in categories that the tracker lacks.</summary>
    public static void RequireFewDropped(IReadOnlyList<(string Category, long Count)> dropped, long kept)
    {
        double lost = dropped.Count == 0 ? 0 : dropped.Sum(cell => (double)cell.Count);
        if (lost > 0 && lost >= MostDropped * (lost + kept))
        {
            throw Codes.UnknownCategories.Refuse(
                $"{Wording.Percent(lost / (lost + kept))} of the row's counts are in "
                    + $"{Wording.List(dropped.Select(cell => cell.Category), 3)}, for which the fit has no category.",
                "If these are counts, refit with them. Otherwise leave them out of the input."
            );
        }
    }

    public CountRow Match(CountRow row, string series)
    {
        if (row.Occasion.GivenSeries is { } named && named != series)
        {
            throw Codes.UnknownSeries.Refuse(
                $"The sample of {row.Occasion} was given to the tracker of series '{series}'.",
                "Give each series a tracker of its own, and each tracker only its own rows."
            );
        }

        return row.Categories.IsEmpty || row.Categories == categories || row.Categories.SequenceEqual(categories)
            ? row
            : ByName(row);
    }

    private static IEnumerable<(string Category, long Count)> CellsOf(CountRow row) =>
        row.InOther is { } other
            ?
            [
                .. row.Categories.Zip(row.Counts).SkipLast(1),
                .. other.Places.Select(place => other.Categories[place]).Zip(other.Counts),
            ]
            : row.Categories.Zip(row.Counts);

    private CountRow ByName(CountRow row)
    {
        RequireEveryCategory(row);
        int other = Places.GetValueOrDefault(CountTable.Other, Unknown);
        long[] counts = new long[categories.Length];
        List<(string, long)> dropped = [];
        foreach ((string name, long count) in CellsOf(row).Where(cell => cell.Count > 0))
        {
            if (Places.GetValueOrDefault(name, other) is not Unknown and int place)
            {
                counts[place] += count;
            }
            else
            {
                dropped.Add((name, count));
            }
        }

        RequireFewDropped(dropped, counts.Sum());
        IEnumerable<int> unasked = row
            .Unasked.Select(place => Places.GetValueOrDefault(row.Categories[place], Unknown))
            .Where(place => place != Unknown && counts[place] == 0);
        return new CountRow(row.Occasion, [.. counts], [.. unasked.Order()]);
    }

    /// <summary>A category that is not listed is 0 only among records, and only if "other" cannot hold it.</summary>
    private void RequireEveryCategory(CountRow row)
    {
        string[] absent =
        [
            .. categories.Except([.. row.Categories, .. row.InOther?.Categories ?? [], CountTable.Other]),
        ];
        bool mayBePooled = row.InOther is null && row.Categories[^1] == CountTable.Other;
        if (absent.Length > 0 && (!row.OmitsZeros || mayBePooled))
        {
            throw Codes.UnknownCategories.Refuse(
                $"The sample of {row.Occasion} has no count of {Wording.List(absent, 3)}.",
                "Give a count for every category of the fit."
            );
        }
    }
}
