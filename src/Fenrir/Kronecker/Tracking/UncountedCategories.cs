namespace Fenrir;

/// <summary>
/// Gives a fit's trackers back the categories that it left out for having no counts, so that one can be followed when
/// it appears. Each moves as the mean of the counted ones does, with noise of its own that is as large as theirs.
/// </summary>
internal sealed class UncountedCategories
{
    private readonly UncountedStart start;
    private readonly StateSpace space;
    private readonly double[] parameters;
    private readonly TrackedCovariance sigma;

    /// <summary>For each of all the categories, its place among the counted ones, or −1.</summary>
    private readonly int[] places;

    public UncountedCategories(Problem problem, double[] parameters, TrackedCovariance counted)
    {
        this.parameters = parameters;
        start = UncountedStart.Of(problem);
        (space, places) = (start.Space, start.Places);
        sigma = Extended(counted, problem.Ratios);
    }

    /// <param name="counted">A series' state in the counted categories.</param>
    /// <param name="f">F at that state's time.</param>
    public FrozenFilter Snapshot(TrackerState counted, double[] f)
    {
        double[][] rows = [.. counted.Mean.Chunk(counted.Mean.Length / space.States)];
        double[] logs = [.. rows[0].Select((_, d) => rows.Zip(f, (row, weight) => weight * row[d]).Sum()), 0];
        double largest = logs.Max();
        double belowMean = Math.Log(start.Share * logs.Sum(log => Math.Exp(log - largest))) + largest - logs.Average();
        int level = space.Parts.First(part => part.Component.IsLevel).FirstState;
        IEnumerable<double> mean = rows.SelectMany((ratios, state) => Extended(ratios, state == level ? belowMean : 0));
        var state = new TrackerState([.. mean], counted.RowCovariance)
        {
            Series = counted.Series,
            Clock = counted.Clock,
            Time = counted.Time,
            Covariates = counted.Covariates,
        };
        start.Widen(state);
        foreach ((int category, int place) in places.Index().Where(at => at.Item >= 0))
        {
            state.Watches[category] = counted.Watches[place];
        }

        return new FrozenFilter(space, parameters, sigma, LearnsCovariance: false, state);
    }

    /// <summary>Takes the log-ratios of the counted categories to those of all.</summary>
    private double[] Extended(ReadOnlySpan<double> ratios, double offset)
    {
        double[] logs = [.. ratios, 0];
        double uncounted = logs.Average() + offset;
        return AgainstLast(Array.ConvertAll(places, place => place >= 0 ? logs[place] : uncounted));
    }

    private static double[] AgainstLast(double[] logs) => [.. logs.SkipLast(1).Select(log => log - logs[^1])];

    /// <summary>
    /// Σ is the sum of squares of independent shocks: those of its root, and one for each uncounted category.
    /// </summary>
    private TrackedCovariance Extended(TrackedCovariance counted, int ratios)
    {
        double[][] shocks =
        [
            .. Enumerable
                .Range(0, ratios)
                .Select(row => (double[])[.. new double[row], .. counted.Root.Row(row)[row..]]),
        ];
        double meanClrVariance =
            shocks.Sum(shock => shock.Sum(x => x * x) - (Math.Pow(shock.Sum(), 2) / (ratios + 1))) / (ratios + 1);
        IEnumerable<double[]> own =
            from category in Enumerable.Range(0, places.Length)
            where places[category] < 0
            select AgainstLast([.. places.Select((_, d) => d == category ? Math.Sqrt(meanClrVariance) : 0)]);

        int size = space.Ratios;
        double[] root = [.. shocks.Select(shock => Extended(shock, 0)).Concat(own).SelectMany(row => row)];
        var covariance = new MatrixSpan(new double[size * size], size, size);
        Dense.AddColumnGram(new MatrixSpan(root, size, size), covariance);
        return TrackedCovariance.Of(covariance.Data, size, counted.Freedom);
    }
}
