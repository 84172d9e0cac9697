namespace Fenrir;

/// <summary>
/// Chooses the mean length of a trajectory. A coordinate that the metric makes too heavy moves like a random walk,
/// whose effective draws grow with the square of the length while the cost grows only with the length. So the length is
/// raised until the slowest coordinates of a warm-up window vary as much within batches of draws as independent ones
/// would.
/// </summary>
internal sealed class LengthTuner(int dimension)
{
    /// <summary>
    /// A coordinate that the metric fits then swings to the far side of its mean, yet still changes its distance from
    /// it.
    /// </summary>
    private const double Shortest = 2.25;

    /// <summary>Bounds the cost of a draw where no length would do.</summary>
    public const double Longest = 30;

    /// <summary>Short, so that even the early windows hold several batches.</summary>
    private const int Batch = 4;

    /// <summary>The slowest thousandth of the coordinates are judged.</summary>
    private const double JudgedQuantile = 0.999;

    /// <summary>The length settles where those vary this much more overall than within batches.</summary>
    private const double ToleratedSlowness = 1.2;

    // One window is noisy, so it moves the length only part of the way, and within bounds.
    private const double Damping = 0.7;
    private const double LeastGrowth = 0.7;
    private const double MostGrowth = 2.5;

    private readonly Spread overall = new(dimension);
    private readonly Spread withinBatches = new(dimension);
    private readonly double[] scratch = new double[dimension];
    private int seen;

    public double Length { get; private set; } = Shortest;

    public void Observe(ReadOnlySpan<double> position)
    {
        overall.Add(position, seen + 1, scratch);
        withinBatches.Add(position, (seen % Batch) + 1, scratch);
        seen++;
    }

    /// <summary>Ends a window.</summary>
    public void Retune()
    {
        if (seen >= 2 * Batch)
        {
            double growth = Math.Pow(Slowness() / ToleratedSlowness, Damping);
            Length = Math.Clamp(Length * Math.Clamp(growth, LeastGrowth, MostGrowth), Shortest, Longest);
        }

        overall.Clear();
        withinBatches.Clear();
        seen = 0;
    }

    /// <summary>
    /// The slow coordinates' variance over their variance within batches, which is 1 for independent draws.
    /// </summary>
    private double Slowness()
    {
        double freedomRatio = (seen - Math.Ceiling((double)seen / Batch)) / (seen - 1);
        for (int i = 0; i < scratch.Length; i++)
        {
            double within = withinBatches.Squares[i];
            scratch[i] = within > 0 ? freedomRatio * overall.Squares[i] / within : 0;
        }

        // A fit to the quantile that independent draws reach by chance in a window of this length.
        double byChance = 1 + (2.5 / Math.Sqrt(seen)) + (15.0 / seen);
        int rank = (int)(JudgedQuantile * scratch.Length);
        return Moments.Ranked(scratch, rank, rank).First / byChance;
    }

    /// <summary>Each coordinate's sum of squared deviations, by Welford's update.</summary>
    private sealed class Spread(int dimension)
    {
        private readonly double[] mean = new double[dimension];

        public double[] Squares { get; } = new double[dimension];

        /// <summary>A count of 1 starts a new mean, and goes on adding to the squares.</summary>
        public void Add(ReadOnlySpan<double> position, int count, Span<double> deviation)
        {
            Elementwise.Combine(-1, mean, position, deviation);
            Elementwise.AddScaled(mean, 1.0 / count, deviation);
            Elementwise.AddProduct(Squares, 1 - (1.0 / count), deviation, deviation);
        }

        public void Clear()
        {
            Array.Clear(mean);
            Array.Clear(Squares);
        }
    }
}
