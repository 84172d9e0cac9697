namespace Fenrir;

/// <summary>Gathers the times at which any result of a category is slow, and joins them into runs.</summary>
internal sealed class SlowCells(ImmutableArray<Occasion> occasions, int categories)
{
    /// <summary>Estimates of an ESS are noisy, so a run goes on over this many cells that pass.</summary>
    private const int LongestLull = 5;

    /// <summary>A row of occasions for each category, with 0 where nothing is slow.</summary>
    private readonly double[] leastEss = new double[categories * occasions.Length];

    [MethodImpl(Jit.Inline)]
    public void Add(int row, int category, double ess)
    {
        ref double least = ref leastEss[(category * occasions.Length) + row];
        least = least == 0 ? ess : Math.Min(least, ess);
    }

    public ImmutableArray<SlowRun> Runs(Presences presences)
    {
        int[][] allSeries = [.. Rows.BySeries(occasions).Values];
        List<SlowRun> runs = [];
        for (int category = 0; category < categories; category++)
        {
            foreach (int[] series in allSeries)
            {
                AddRuns(runs, series, category, presences);
            }
        }

        return [.. runs];
    }

    [MethodImpl(Jit.Hot)]
    private void AddRuns(List<SlowRun> runs, int[] series, int category, Presences presences)
    {
        ReadOnlySpan<double> ess = leastEss.AsSpan(category * occasions.Length);
        for (int first = 0; first < series.Length; first++)
        {
            if (ess[series[first]] == 0)
            {
                continue;
            }

            int last = first;
            double least = double.MaxValue;
            bool isDetectable = false;
            for (int i = first; i < series.Length && i - last - 1 <= LongestLull; i++)
            {
                if (ess[series[i]] != 0)
                {
                    last = i;
                    least = Math.Min(least, ess[series[i]]);
                    isDetectable |= presences[series[i], category] != Presence.LongAbsent;
                }
            }

            runs.Add(new SlowRun(category, series[first], series[last], least, isDetectable));
            first = last;
        }
    }
}
