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
        bool[] lookedFor = new bool[cells.Length];
        for (int row = 0; row < times.Length; row++)
        {
            Array.ForEach(times[row], sample =>
                Note(sample, cells.AsSpan(row * categories), lookedFor.AsSpan(row * categories))
            );
        }

        foreach (int[] series in Rows.BySeries(occasions).Values)
        {
            for (int category = 0; category < categories; category++)
            {
                MarkAbsences(series, category, lookedFor);
            }
        }
    }

    public Presence this[int row, int category] => cells[(row * categories) + category];

    /// <summary>The place of a category, or −1 if the table never counted it.</summary>
    public int PlaceOf(string category) => places.GetValueOrDefault(category, -1);

    /// <summary>Whether a share lies in a long absence, where the counts say only that it is small.</summary>
    public bool IsLongAbsent(Estimate share) =>
        PlaceOf(share.Name) < 0 || At(share.Series, share.Time, PlaceOf(share.Name)) == Presence.LongAbsent;

    /// <summary>At a time with no sample, nothing shows that a category is rare.</summary>
    public Presence At(string series, TimePoint time, int category) =>
        rows.TryGetValue((series, time), out int row) ? this[row, category] : Presence.BrieflyAbsent;

    /// <summary>Whether a category has no long absence, in any series.</summary>
    public bool IsNeverLongAbsent(int category) =>
        Enumerable.Range(0, cells.Length / categories).All(row => this[row, category] != Presence.LongAbsent);

    [MethodImpl(Jit.Hot)]
    private static void Note(CountRow sample, Span<Presence> presences, Span<bool> lookedFor)
    {
        HashSet<int> unasked = [.. sample.Unasked];
        for (int category = 0; category < sample.Counts.Length; category++)
        {
            presences[category] = sample.Counts[category] > 0 ? Presence.Counted : presences[category];
            lookedFor[category] |= sample.Total > 0 && (unasked.Count == 0 || !unasked.Contains(category));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void MarkAbsences(int[] series, int category, bool[] lookedFor)
    {
        int runFrom = 0;
        int zeros = 0;
        for (int i = 0; i <= series.Length; i++)
        {
            if (i < series.Length && this[series[i], category] != Presence.Counted)
            {
                zeros += lookedFor[(series[i] * categories) + category] ? 1 : 0;
                continue;
            }

            bool isLong = zeros >= LongAbsence || (zeros > 0 && i - runFrom == series.Length);
            foreach (int row in series.AsSpan(runFrom..i))
            {
                cells[(row * categories) + category] = isLong ? Presence.LongAbsent : Presence.BrieflyAbsent;
            }

            (runFrom, zeros) = (i + 1, 0);
        }
    }
}
