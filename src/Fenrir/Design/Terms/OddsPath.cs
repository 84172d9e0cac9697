namespace Fenrir;

/// <summary>One sample of one category, for the search for a slope or a season.</summary>
/// <param name="Sample">Its place in the design.</param>
/// <param name="Odds">Its log-odds against all the others.</param>
/// <param name="CountingVariance">The variance that counting gives those.</param>
/// <param name="Gap">The steps since the last point. It is NaN at the start of a series.</param>
internal readonly record struct OddsPoint(int Sample, double Odds, double CountingVariance, double Gap)
{
    public bool IsFirst => double.IsNaN(Gap);
}

/// <summary>
/// One category's log-odds under a plain model: a level with noise, and perhaps a damped slope. The variances are
/// averaged over a grid, and errors count as Student's t.
/// </summary>
internal sealed class OddsPath
{
    // Each variance as a share of the mean squared change from one sample to the next.
    private static readonly double[] NoiseShares = [0.5, 0.2, 0.05, 0.005];
    private static readonly double[] WalkShares = [1, 0.3, 0.08, 0.015, 0.002];
    private static readonly double[] SlopeShares = [1, 0.15, 0.02, 0.003];

    private readonly OddsPoint[] points;
    private readonly double[] evidenceOfGrids;

    /// <summary>The last filter that ran: the level's gain, and the inverse sd of each error.</summary>
    private readonly (double Level, double Scale)[] gains;

    public OddsPath(OddsPoint[] points, double weight)
    {
        Weight = weight;
        this.points = points;
        gains = new (double, double)[points.Length];
        double[] changes =
        [
            .. points
                .Zip(points.Skip(1))
                .Where(pair => !pair.Second.IsFirst)
                .Select(pair => Math.Abs(pair.Second.Odds - pair.First.Odds)),
        ];
        Errors = changes.Length;

        // From the mean distance, which a wild sample inflates less than the mean square.
        double scale = Math.Max(1e-12, Math.PI / 2 * Math.Pow(changes.DefaultIfEmpty().Average(), 2));
        Variances[][] grids =
        [
            GridOf(scale, [0], damping: 1),
            .. Dampings.Select(damping => GridOf(scale, SlopeShares, damping)),
        ];
        double[][] evidences = Array.ConvertAll(grids, grid => Array.ConvertAll(grid, Filter));
        evidenceOfGrids = Array.ConvertAll(evidences, LogMean);

        // A slope would follow a long season, and hide it from the regressions.
        Filter(grids[0][Array.IndexOf(evidences[0], evidences[0].Max())]);
    }

    /// <summary>A slope that lasts about 8 steps, and one that lasts 50.</summary>
    public static ImmutableArray<double> Dampings { get; } = [0.88, 0.98];

    /// <summary>How much its forecasts matter.</summary>
    public double Weight { get; }

    /// <summary>The points that have one before them.</summary>
    public int Errors { get; }

    /// <summary>Up to a constant: the log probability of its points, with or without a slope.</summary>
    public double Evidence => LogMean(evidenceOfGrids);

    /// <summary>The log Bayes factor of a slope that has one of the <see cref="Dampings"/>.</summary>
    public double EvidenceOfSlope(int damping) => evidenceOfGrids[1 + damping] - evidenceOfGrids[0];

    public static double LogMean(double[] logs) =>
        Composition.Normalise(logs, new double[logs.Length]) - Math.Log(logs.Length);

    /// <summary>
    /// The standardised one-step errors that the likeliest level alone makes on any values at its points.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double[] Whiten(Func<OddsPoint, double> valueAt)
    {
        double[] errors = new double[points.Length];
        double level = 0;
        for (int i = 0; i < points.Length; i++)
        {
            double error = valueAt(points[i]) - level;
            level += gains[i].Level * error;
            errors[i] = error * gains[i].Scale;
        }

        return errors;
    }

    /// <summary>The same category, less something at each point.</summary>
    public OddsPath Less(Func<OddsPoint, double> valueAt) =>
        new(Array.ConvertAll(points, point => point with { Odds = point.Odds - valueAt(point) }), Weight);

    private Variances[] GridOf(double scale, double[] slopeShares, double damping)
    {
        TrendStretch[] steps = Array.ConvertAll(points, point =>
            point.IsFirst ? default : TrendStretch.Of(point.Gap, damping)
        );
        return
        [
            .. from noise in NoiseShares
            from walk in WalkShares
            from slope in slopeShares
            select new Variances(scale * noise, scale * walk, scale * slope, damping, steps),
        ];
    }

    /// <summary>Returns the log evidence up to a constant, and leaves the gains.</summary>
    [MethodImpl(Jit.Hot)]
    private double Filter(Variances given)
    {
        double shocks = given.Slope * (1 - (given.Damping * given.Damping));
        (double level, double slope, double ofLevel, double cross, double ofSlope, double sum) = (0, 0, 0, 0, 0, 0);
        for (int i = 0; i < points.Length; i++)
        {
            double noise = given.Noise + points[i].CountingVariance;
            if (points[i].IsFirst)
            {
                (level, slope, ofLevel, cross, ofSlope) = (points[i].Odds, 0, noise, 0, given.Slope);
                gains[i] = (1, 0);
                continue;
            }

            TrendStretch step = given.Steps[i];
            (level, slope) = (level + (step.Carry * slope), step.Keep * slope);
            ofLevel +=
                (step.Carry * ((2 * cross) + (step.Carry * ofSlope)))
                + (given.Walk * points[i].Gap)
                + (shocks * Math.Max(0, step.Level));
            cross = (step.Keep * (cross + (step.Carry * ofSlope))) + (shocks * step.Cross);
            ofSlope = (step.Keep * step.Keep * ofSlope) + (shocks * step.Slope);

            double precision = 1 / (ofLevel + noise);
            double error = points[i].Odds - level;
            (double toLevel, double toSlope) = (ofLevel * precision, cross * precision);
            gains[i] = (toLevel, Math.Sqrt(precision));
            (level, slope) = (level + (toLevel * error), slope + (toSlope * error));
            (ofLevel, cross, ofSlope) = (toLevel * noise, toSlope * noise, Math.Max(0, ofSlope - (toSlope * cross)));

            // This is the squared density of a t with 6 degrees of freedom.
            double tail = 1 + (error * error * precision / 6);
            double cube = tail * tail * tail;
            sum += 0.5 * Math.Log(precision / (cube * cube * tail));
        }

        return sum;
    }

    /// <summary>The slope's is the one that it has in the long run.</summary>
    private sealed record Variances(double Noise, double Walk, double Slope, double Damping, TrendStretch[] Steps);
}
