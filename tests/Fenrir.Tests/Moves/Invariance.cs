using Fenrir.Kernels;
using MathNet.Numerics.Statistics;

namespace Fenrir.Tests;

/// <summary>Applies a move many times to many exact draws, and compares their distribution before and after.</summary>
internal static class Invariance
{
    /// <summary>In standard errors. With some 400 comparisons in all, right moves fail one run in 400.</summary>
    public const double Limit = 4.5;

    private const double LeastMove = 1e-6;

    /// <summary>The largest shift of any statistic, in standard errors.</summary>
    /// <param name="design">Which exact draws.</param>
    /// <param name="repeats">How many times the move is applied to each.</param>
    /// <param name="build">Makes the move for a draw's state, or null where it has nothing to move.</param>
    public static double Shift(string design, int repeats, Func<JointDraw, ChainState, IMove> build)
    {
        JointDraw[] draws = Designs.DrawsOf(design);
        (double[] Before, double[] After)[] pairs =
        [
            .. draws.Index().AsParallel().AsOrdered().Select(at => Run(at.Item, at.Index, repeats, build)),
        ];

        // A move that stays put keeps any distribution.
        int moved = pairs.Count(pair => Differ(pair.Before, pair.After));
        Assert.InRange(moved, draws.Length / 2, draws.Length);
        return Enumerable.Range(0, pairs[0].Before.Length).Max(ShiftOfStatistic);

        double ShiftOfStatistic(int i)
        {
            double[] before = [.. pairs.Select(pair => pair.Before[i])];
            double[] after = [.. pairs.Select(pair => pair.After[i])];
            return ShiftOfRanks(before, after);
        }
    }

    private static bool Differ(double[] before, double[] after) =>
        before.Zip(after).Any(both => Math.Abs(both.First - both.Second) > LeastMove);

    private static (double[], double[]) Run(
        JointDraw draw,
        int seed,
        int repeats,
        Func<JointDraw, ChainState, IMove> build
    )
    {
        ChainState state = draw.NewState();
        double[] before = Statistics(state);
        IMove move = build(draw, state);
        var random = new RandomSource(1_000_000 + seed);
        for (int i = 0; i < repeats; i++)
        {
            move?.Apply(ref random);
        }

        return (before, Statistics(state));
    }

    /// <summary>The parameters, the place, spread and roughness of η, and both halves of the density.</summary>
    private static double[] Statistics(ChainState state)
    {
        Problem problem = state.Problem;
        var eta = new Matrix(problem.Samples, problem.Ratios);
        problem.Striped.ToRows(state.Logits.Flat, eta.Span, asRatios: true);
        double[,] values = Matrix.ToArray(eta.Span);
        double[][] paths = [.. Enumerable.Range(0, problem.Ratios).Select(values.Column)];
        double[] parameters = state.Density.Parameters.ToArray();
        double logPrior = state.Density.LogPrior(state.Logits.Flat);
        double logLikelihood = state.Density.Likelihood(state.Logits.Flat, problem.Striped.NewLogits().Flat);

        IEnumerable<double> learned = problem.Space.Parameters.Learned.Select(i => parameters[i]);
        double place = paths.Sum(path => path.Sum());
        double spread = paths.Sum(path => path.Sum(x => x * x));
        double roughness = paths.Sum(path => Math.Log(SquaredSteps(path)));
        double correlation = Math.Abs(Correlation.Pearson(paths[0], paths[1]));
        return [.. learned, place, spread, roughness, correlation, logPrior, logLikelihood];

        static double SquaredSteps(double[] path) => path.Zip(path.Skip(1), (a, b) => (a - b) * (a - b)).Sum();
    }

    /// <summary>The paired change in rank, in standard errors. Ranks tame the heavy tails.</summary>
    public static double ShiftOfRanks(double[] before, double[] after)
    {
        double[] ranks = before.Concat(after).Select(value => Math.Round(value, 8)).Ranks();
        int pairs = before.Length;
        double[] changes = [.. Enumerable.Range(0, pairs).Select(i => ranks[pairs + i] - ranks[i])];
        double squares = changes.Sum(change => change * change);
        return squares == 0 ? 0 : Math.Abs(changes.Sum()) / Math.Sqrt(squares);
    }
}
