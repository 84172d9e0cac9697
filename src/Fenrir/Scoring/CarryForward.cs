namespace Fenrir;

/// <summary>
/// The forecast to beat: a Dirichlet-multinomial about an earlier sample's shares, each with half a count added.
/// </summary>
internal sealed class CarryForward
{
    /// <summary>From ¼ to 3 × 10⁷ in steps of 2^¼, between which the likelihood changes little.</summary>
    private static readonly double[] Candidates = [.. Enumerable.Range(-8, 108).Select(i => Math.Pow(2, i / 4.0))];

    private readonly double concentration;

    /// <summary>Fits the concentration by maximum likelihood.</summary>
    public CarryForward(
        IReadOnlyList<(CountRow Before, CountRow After)> training,
        CancellationToken cancellation = default
    )
    {
        concentration = training.Count == 0 ? 1 : Candidates.MaxBy(LogLikelihood);

        double LogLikelihood(double candidate)
        {
            cancellation.ThrowIfCancellationRequested();
            return training.Sum(pair => LogProbability(pair.Before, pair.After, candidate));
        }
    }

    /// <summary>A series' samples, with each unasked category at the odds that it had in the sample before.</summary>
    public static IEnumerable<CountRow> FillUnasked(IEnumerable<CountRow> samples)
    {
        CountRow? before = null;
        foreach (CountRow sample in samples)
        {
            before = before is null || sample.Unasked.IsEmpty ? sample : Filled(sample, before);
            yield return before;
        }

        static CountRow Filled(CountRow sample, CountRow before)
        {
            double scale = sample.Total / sample.Asked.Sum(d => Share(before, d));
            long CountOf(long count, int d) =>
                sample.Unasked.Contains(d) ? (long)Math.Round(scale * Share(before, d)) : count;
            return new CountRow(sample.Occasion, [.. sample.Counts.Select(CountOf)]);
        }
    }

    public double LogProbability(CountRow before, CountRow after) => LogProbability(before, after, concentration);

    /// <summary>Draws the shares of a sample like the later one.</summary>
    public ShareSource SharesAfter(CountRow before, CountRow after)
    {
        int[] asked = [.. after.Asked];
        double[] shapes = Array.ConvertAll(asked, d => concentration * Share(before, d));
        double[] drawn = new double[asked.Length];
        return (ref random, shares) =>
        {
            Variates.Dirichlet(ref random, shapes, drawn);
            shares.Clear();
            for (int i = 0; i < asked.Length; i++)
            {
                shares[asked[i]] = drawn[i];
            }
        };
    }

    private static double Share(CountRow row, int category) =>
        (row.Counts[category] + 0.5) / (row.Total + (0.5 * row.Counts.Length));

    private static double LogProbability(CountRow before, CountRow after, double concentration)
    {
        double askedShare = 1 - after.Unasked.Sum(d => Share(before, d));
        double sum = -LogWays(concentration * askedShare, after.Total);
        for (int d = 0; d < after.Counts.Length; d++)
        {
            sum += LogWays(concentration * Share(before, d), after.Counts[d]);
        }

        // Rounding can lift a certain outcome above 0.
        return Math.Min(0, sum);
    }

    /// <summary>ln Γ(shape + count) − ln Γ(shape) − ln count!.</summary>
    private static double LogWays(double shape, double count) =>
        count == 0 ? 0 : LogGamma.Of(shape + count) - LogGamma.Of(shape) - LogGamma.Factorial(count);
}
