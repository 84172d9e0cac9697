namespace Fenrir;

/// <summary>Gathers the times at which any result of a category is slow, and joins them into runs.</summary>
internal sealed class SlowCells(ImmutableArray<Occasion> occasions, int categories)
{
    /// <summary>Estimates of an ESS are noisy, so a run goes on over this many cells that pass.</summary>
    private const int LongestLull = 5;

    /// <summary>A row of categories for each occasion, with 0 where nothing is slow.</summary>
    private readonly double[] leastEss = new double[occasions.Length * categories];

    /// <param name="table">A result at every occasion.</param>
    /// <param name="places">The category of each of its columns, or −1.</param>
    public void Add(Summary table, int[] places)
    {
        for (int row = 0; row < table.RowCount; row++)
        {
            for (int column = 0; column < places.Length; column++)
            {
                Statistics cell = table.StatisticsAt(row, column);
                if (places[column] >= 0 && Mixing.IsSlow(cell))
                {
                    ref double least = ref leastEss[(row * categories) + places[column]];
                    least = least == 0 ? Mixing.EssOf(cell) : Math.Min(least, Mixing.EssOf(cell));
                }
            }
        }
    }

    public IEnumerable<SlowRun> Runs(Presences presences)
    {
        int[][] allSeries = [.. Rows.BySeries(occasions).Values];
        return from category in Enumerable.Range(0, categories)
            from series in allSeries
            from rows in RunsIn(series, category)
            select new SlowRun(
                category,
                rows[0],
                rows[^1],
                rows.Min(row => leastEss[(row * categories) + category]),
                rows.Exists(row => presences[row, category] != Presence.LongAbsent)
            );
    }

    private List<List<int>> RunsIn(int[] series, int category)
    {
        List<List<int>> runs = [];
        int lull = LongestLull + 1;
        foreach (int row in series)
        {
            if (leastEss[(row * categories) + category] == 0)
            {
                lull++;
                continue;
            }

            if (lull > LongestLull)
            {
                runs.Add([]);
            }

            runs[^1].Add(row);
            lull = 0;
        }

        return runs;
    }
}
