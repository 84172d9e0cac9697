namespace Fenrir;

/// <summary>How much a table says of one category at one time, from the least.</summary>
internal enum Presence : byte
{
    /// <summary>Looked for and not found at five or more times in a row, or in the whole series.</summary>
    LongAbsent,

    /// <summary>No count here, but nothing shows that it is rare for long. It may not have been looked for.</summary>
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
                Mark(series, category, times);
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

    private void Mark(int[] series, int category, CountRow[][] times)
    {
        bool IsCounted(CountRow sample) => sample.Counts[category] > 0;
        bool WasLookedFor(CountRow sample) => sample.Total > 0 && !sample.Unasked.Contains(category);

        int runFrom = 0;
        int zeros = 0;
        for (int i = 0; i <= series.Length; i++)
        {
            if (i < series.Length && !Array.Exists(times[series[i]], IsCounted))
            {
                zeros += Array.Exists(times[series[i]], WasLookedFor) ? 1 : 0;
                continue;
            }

            bool isLong = zeros >= LongAbsence || (zeros > 0 && i - runFrom == series.Length);
            foreach (int row in series.AsSpan(runFrom..i))
            {
                cells[(row * categories) + category] = isLong ? Presence.LongAbsent : Presence.BrieflyAbsent;
            }

            if (i < series.Length)
            {
                cells[(series[i] * categories) + category] = Presence.Counted;
            }

            (runFrom, zeros) = (i + 1, 0);
        }
    }
}
