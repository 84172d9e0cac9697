using Fenrir.Kernels;
using MathNet.Numerics.Statistics;

namespace Fenrir.Tests;

/// <summary>Applies a move many times to many exact draws, and compares their distribution before and after.</summary>
internal static class Invariance
{
    /// <summary>In standard errors. With some 400 comparisons in all, right moves fail one run in 400.</summary>
    public const double Limit = 4.5;

    private static readonly Dictionary<string, Lazy<JointDraw[]>> Designs = new()
    {
        // Every kind of parameter, with a damping that moves G.
        ["trend"] = Draws(
            600,
            Model.Of(
                Component
                    .Trend(Prior.Beta(4, 3), Prior.HalfNormal(0.5), Prior.LogNormal(-3, 0.7))
                    .WithInitialScale(Prior.LogNormal(0, 0.7), Prior.LogNormal(-2, 0.7))
            ),
            new()
            {
                Categories = 4,
                Steps = 7,
                Series = 2,
                Depth = 6,
            }
        ),

        // Categories lie tens of log units apart, so most are absent for long, or throughout.
        ["absences"] = Draws(
            600,
            Model.Of(Component.Level(Prior.LogNormal(1, 0.7)).WithInitialScale(Prior.LogNormal(4.5, 0.5))),
            new()
            {
                Categories = 3,
                Steps = 21,
                Depth = 200,
            }
        ),
        ["tall"] = Draws(
            200,
            Model.Of(Component.Level(Prior.LogNormal(-2, 0.5)).WithInitialVariance(3)),
            new()
            {
                Categories = 17,
                Steps = 12,
                Series = 2,
                Depth = 12,
            }
        ),
        ["rare"] = Draws(
            200,
            Model.Of(Component.Level(Prior.LogNormal(-2, 0.5)).WithInitialVariance(30)),
            new()
            {
                Categories = 17,
                Steps = 30,
                Depth = 3000,
            }
        ),
        ["wide"] = Draws(
            400,
            Model.Of(Component.Level(Prior.LogNormal(-1, 0.7)).WithInitialVariance(2)),
            new()
            {
                Categories = 14,
                Steps = 5,
                Depth = 40,
            }
        ),
        ["conjugate"] = Draws(
            600,
            Model.Of(Component.Level(Prior.InverseGamma(3, 1)).WithInitialVariance(2)),
            new()
            {
                Categories = 3,
                Steps = 12,
                Depth = 40,
            },
            scale: 1
        ),
    };

    /// <summary>The largest shift of any statistic, in standard errors.</summary>
    /// <param name="design">Which exact draws.</param>
    /// <param name="repeats">How many times the move is applied to each.</param>
    /// <param name="build">Makes the move for a draw's state, or null where it has nothing to move.</param>
    public static double Shift(string design, int repeats, Func<JointDraw, ChainState, IMove> build)
    {
        JointDraw[] draws = Designs[design].Value;
        (double[] Before, double[] After)[] pairs =
        [
            .. draws.Index().AsParallel().AsOrdered().Select(at => Run(at.Item, at.Index, repeats, build)),
        ];

        // A move that stays put keeps any distribution.
        int moved = pairs.Count(pair =>
            pair.Before.Zip(pair.After).Any(both => Math.Abs(both.First - both.Second) > 1e-6)
        );
        Assert.InRange(moved, draws.Length / 2, draws.Length);
        return Enumerable
            .Range(0, pairs[0].Before.Length)
            .Max(i => ShiftOfRanks([.. pairs.Select(pair => pair.Before[i]), .. pairs.Select(pair => pair.After[i])]));
    }

    private static Lazy<JointDraw[]> Draws(int count, Model model, SimulationOptions shape, Prior scale = null)
    {
        Model whole = model.WithCovariancePrior(CovariancePrior.Exchangeable(scale ?? Prior.LogNormal(0, 0.6)));
        return new(() => [.. Enumerable.Range(0, count).Select(seed => new JointDraw(whole, shape, seed))]);
    }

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
        return
        [
            .. problem.Space.Parameters.Learned.Select(i => parameters[i]),
            paths.Sum(path => path.Sum()),
            paths.Sum(path => path.Sum(x => x * x)),
            paths.Sum(path => Math.Log(path.Zip(path.Skip(1), (a, b) => (a - b) * (a - b)).Sum())),
            Math.Abs(Correlation.Pearson(paths[0], paths[1])),
            logPrior,
            state.Density.Likelihood(state.Logits.Flat, problem.Striped.NewLogits().Flat),
        ];
    }

    /// <summary>
    /// Ranks tame the heavy tails. The first half of the values is from before, and pairs with the second.
    /// </summary>
    private static double ShiftOfRanks(double[] values)
    {
        double[] ranks = values.Select(value => Math.Round(value, 8)).Ranks();
        int pairs = values.Length / 2;
        double[] changes = [.. Enumerable.Range(0, pairs).Select(i => ranks[pairs + i] - ranks[i])];
        double squares = changes.Sum(change => change * change);
        return squares == 0 ? 0 : Math.Abs(changes.Sum()) / Math.Sqrt(squares);
    }
}
