namespace Fenrir;

/// <summary>Chooses the common categories of a <see cref="StretchMove"/>, and tunes its steps, in warm-up.</summary>
internal sealed class StretchTuner
{
    private const int FewestCommon = 8;

    /// <summary>With more common paths than this share of the samples, they alone would pin s.</summary>
    private const double MostCommonShare = 1 / 3.0;

    private readonly Problem problem;
    private readonly DirectionTuner steps;

    /// <summary>For each rank, the counts of the categories from that rank on.</summary>
    private readonly double[] countsFrom;

    public StretchTuner(ChainState chain)
    {
        problem = chain.Problem;
        Matrix counts = problem.Striped.Counts;
        double[] totals = [.. Enumerable.Range(0, problem.Categories).Select(d => Elementwise.Sum(counts.Row(d)))];
        int[] byCount = [.. Enumerable.Range(0, problem.Categories).OrderByDescending(d => totals[d])];
        countsFrom = new double[problem.Categories + 1];
        for (int rank = problem.Categories - 1; rank >= 0; rank--)
        {
            countsFrom[rank] = countsFrom[rank + 1] + totals[byCount[rank]];
        }

        Move = new StretchMove(chain, byCount) { Directions = [.. TransportDirection.OfVariances(problem)] };
        steps = new DirectionTuner(Move.Directions);
    }

    public StretchMove Move { get; }

    /// <summary>What so many paths of so many samples say of ln s. It is the same with the two sizes swapped.</summary>
    public static double InformationOnScale(int paths, int samples)
    {
        double fewer = Math.Min(paths, samples);
        double more = Math.Max(paths, samples);
        return 0.5 * fewer * fewer * more / (fewer + more);
    }

    /// <summary>Splits the categories where a change of s meets least resistance.</summary>
    /// <returns>Whether the move is then likely to go further than the collapsed step.</returns>
    public bool Split(double scale)
    {
        int choices = Math.Max(1, (int)(MostCommonShare * problem.Samples) - FewestCommon);
        Move.Common = Enumerable.Range(FewestCommon, choices).MinBy(common => Information(common, scale));
        return Information(Move.Common, scale) < InformationOnScale(problem.Ratios, problem.Samples);
    }

    public void Prepare(WarmupStage stage) => steps.Prepare(stage);

    public void Observe() => steps.Observe();

    /// <summary>On ln s: that of the common paths, and that of the counts which the others disturb.</summary>
    private double Information(int common, double scale)
    {
        double freeVariance = scale / common;
        return InformationOnScale(common, problem.Samples) + (countsFrom[common] * freeVariance / 4);
    }
}
