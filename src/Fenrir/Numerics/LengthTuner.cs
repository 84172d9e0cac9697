namespace Fenrir;

/// <summary>
/// Chooses the mean length of a trajectory. A coordinate that the metric makes too heavy moves like a random walk, whose
/// effective draws grow with the square of the length while the cost grows only with the length. So the length is
/// raised until the slowest coordinates of a warm-up window vary as much within batches of draws as independent ones would.
/// </summary>
internal sealed class LengthTuner(int dimension)
{
    /// <summary>A coordinate that the metric fits then swings to the far side of its mean, yet still changes its distance from it.</summary>
    private const double Shortest = 2.25;

    private const double Longest = 30;
    private const int Batch = 4;

    private readonly Matrix sums = new(5, dimension);
    private int seen;

    public double Length { get; private set; } = Shortest;

    [MethodImpl(Jit.Hot)]
    public void Observe(ReadOnlySpan<double> position)
    {
        Accumulate(position, sums.Row(0), sums.Row(1), seen + 1);
        Accumulate(position, sums.Row(2), sums.Row(3), (seen++ % Batch) + 1);
    }

    /// <summary>Ends a window.</summary>
    public void Retune()
    {
        if (seen >= 2 * Batch)
        {
            // Each coordinate's variance over its variance within batches. The slowest thousandth are judged, less what chance gives them.
            Span<double> slowness = sums.Row(4);
            double freedom = (seen - Math.Ceiling((double)seen / Batch)) / (seen - 1);
            for (int i = 0; i < slowness.Length; i++)
            {
                slowness[i] = sums[3, i] > 0 ? freedom * sums[1, i] / sums[3, i] : 0;
            }

            int rank = (int)(0.999 * slowness.Length);
            double excess = Moments.Ranked(slowness, rank, rank).First / (1 + (2.5 / Math.Sqrt(seen)) + (15.0 / seen));
            Length = Math.Clamp(Length * Math.Clamp(Math.Pow(excess / 1.2, 0.7), 0.7, 2.5), Shortest, Longest);
        }

        sums.Flat.Clear();
        seen = 0;
    }

    /// <summary>Welford's update. A count of 1 starts a new mean and goes on adding to the squares.</summary>
    private void Accumulate(ReadOnlySpan<double> position, Span<double> mean, Span<double> squares, int count)
    {
        Span<double> step = sums.Row(4);
        Elementwise.Combine(-1, mean, position, step);
        Elementwise.AddScaled(mean, 1.0 / count, step);
        Elementwise.AddProduct(squares, 1 - (1.0 / count), step, step);
    }
}
