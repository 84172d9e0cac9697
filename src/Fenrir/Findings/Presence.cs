namespace Fenrir;

/// <summary>How much a table says of one category at one time, from the least.</summary>
internal enum Presence : byte
{
    /// <summary>No count at five or more times in a row, or in the whole series.</summary>
    LongAbsent,

    /// <summary>No count here, but one not far off.</summary>
    BrieflyAbsent,

    Counted,
}

/// <summary>The <see cref="Presence"/> of each category at each of a table's times.</summary>
internal sealed class Presences
{
    private const int LongAbsence = 5;

    private readonly int categories;
    private readonly Presence[] cells;
    private readonly Dictionary<string, int> places;
    private readonly Dictionary<(string Series, TimePoint Time), int> rows;

    public Presences(CountTable counts)
    {
        CountRow[][] times = [.. counts.Replicates()];
        categories = counts.Categories.Length;
        cells = new Presence[times.Length * categories];
        places = counts.Categories.Index().ToDictionary(category => category.Item, category => category.Index);
        ImmutableArray<Occasion> occasions = [.. times.Select(replicates => replicates[0].Occasion)];
        rows = occasions.Index().ToDictionary(at => (at.Item.Series, at.Item.Time), at => at.Index);
        foreach (int[] series in Rows.BySeries(occasions).Values)
        {
            for (int category = 0; category < categories; category++)
            {
                Mark(series, category, row => Array.Exists(times[row], sample => sample.Counts[category] > 0));
            }
        }
    }

    public Presence this[int row, int category] => cells[(row * categories) + category];

    /// <summary>The place of a category, or −1 if the table never counted it.</summary>
    public int PlaceOf(string category) => places.GetValueOrDefault(category, -1);

    /// <summary>Whether a share lies in a long absence, where the counts say only that it is small.</summary>
    public bool IsLongAbsent(Estimate share) =>
        PlaceOf(share.Name) < 0
        || (
            rows.TryGetValue((share.Series, share.Time), out int row)
            && this[row, PlaceOf(share.Name)] == Presence.LongAbsent
        );

    private void Mark(int[] series, int category, Func<int, bool> isCounted)
    {
        int zerosFrom = 0;
        for (int i = 0; i <= series.Length; i++)
        {
            if (i < series.Length && !isCounted(series[i]))
            {
                continue;
            }

            bool isLong = i - zerosFrom >= Math.Min(LongAbsence, series.Length);
            foreach (int row in series.AsSpan(zerosFrom..i))
            {
                cells[(row * categories) + category] = isLong ? Presence.LongAbsent : Presence.BrieflyAbsent;
            }

            if (i < series.Length)
            {
                cells[(series[i] * categories) + category] = Presence.Counted;
            }

            zerosFrom = i + 1;
        }
    }
}
