using MathNet.Numerics.Distributions;

namespace Fenrir;

/// <summary>
/// What the series' own levels say of a shared effect whose covariate is constant within each series. Such an effect
/// rests on two things that they can contradict: that series differ as Σ says, and that the effect is there from the
/// start. See docs/mathematics.md, "Checks of an effect".
/// </summary>
/// <param name="Spreads">For each category, the variance between series, as a multiple of what the model takes.</param>
/// <param name="Divergences">For each category, the t statistic of the effect on how far the levels later move.</param>
/// <param name="Freedom">The degrees of freedom of both.</param>
/// <param name="ScatterFreedom">Those of the whole scatter, of which the series' starts are a part.</param>
internal sealed record SeriesEvidence(double[] Spreads, double[] Divergences, int Freedom, double ScatterFreedom)
{
    /// <summary>Enough that their own noise is a small part of a mean.</summary>
    private const int Draws = 32;

    /// <summary>With fewer, the series show no spread to speak of.</summary>
    private const int LeastFreedom = 2;

    /// <summary>A level with no variance still moves by rounding.</summary>
    private const double LeastMove = 1e-6;

    /// <summary>The level of the test after which a category is judged by the series' own spread.</summary>
    private const double SpreadDoubt = 0.05;

    /// <summary>For the categories whose spread is more than the model allows.</summary>
    public EffectWidening Widening =>
        field ??= new(
            [.. Spreads.Select((spread, d) => ChanceOfSpread(d) > SpreadDoubt ? default(double?) : Math.Sqrt(spread))],
            Freedom
        );

    /// <summary>The chance that the starts are so large a share of the scatter, where the model is right.</summary>
    public double ChanceOfSpread(int category) =>
        1
        - Beta.CDF(
            Freedom / 2.0,
            Math.Max(1, ScatterFreedom - Freedom) / 2,
            Freedom * Spreads[category] / ScatterFreedom
        );

    /// <summary>The chance of a divergence this large, of either sign, where there is none.</summary>
    public double ChanceOfDivergence(int category) => 2 * StudentT.CDF(0, 1, Freedom, -Math.Abs(Divergences[category]));

    /// <summary>The evidence on each such effect, by its state.</summary>
    public static Dictionary<int, SeriesEvidence> OfEffects(FitRecord fit, CancellationToken cancellation)
    {
        Problem problem = fit.Problem;
        StateSpace.Part? level = problem.Space.Parts.FirstOrDefault(part =>
            part.Component is { IsLevel: true, Sharing: null }
        );
        (int State, double[] Weights)[] effects = [.. EffectsBetween(problem)];
        if (level is null || effects.Length == 0)
        {
            return [];
        }

        var design = new LeastSquares(Array.ConvertAll(effects, effect => effect.Weights));
        if (design.Freedom < LeastFreedom)
        {
            return [];
        }

        var replay = new DrawReplay(fit, problem.Schedule);
        double[] scatters = CentredScatter.Diagonal(fit, replay, cancellation);
        double scatterFreedom = Math.Max(1, problem.PosteriorDegreesOfFreedom - problem.Ratios - 1);
        double[] spreads = new double[problem.Categories];
        double[][] moves = [.. spreads.Select(_ => new double[problem.Schedule.Series.Length])];
        for (int i = 0; i < Draws; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var levels = OwnLevels.Draw(fit, replay, fit.SpreadDraw(i, Draws), level.FirstState);
            for (int d = 0; d < spreads.Length; d++)
            {
                double assumed = levels.StartVariance * scatters[d] / scatterFreedom;
                spreads[d] += design.ResidualVariance(levels.Starts[d]) / assumed / Draws;
                Elementwise.AddScaled(moves[d], 1.0 / Draws, levels.Moves[d]);
            }
        }

        double[] DivergencesOf(int effect) =>
            Array.ConvertAll(moves, own =>
                design.ResidualVariance(own) > LeastMove * LeastMove ? design.Statistic(effect, own) : 0
            );
        return effects
            .Index()
            .ToDictionary(
                effect => effect.Item.State,
                effect => new SeriesEvidence(spreads, DivergencesOf(effect.Index), design.Freedom, scatterFreedom)
            );
    }

    /// <summary>Each shared regression state that differs only between series, with its weight in each.</summary>
    private static IEnumerable<(int State, double[] Weights)> EffectsBetween(Problem problem) =>
        from part in problem.Space.Parts
        where part.Component is RegressionComponent { IsEffect: true } && part.Component.Sharing == Sharing.ByAll
        from state in Enumerable.Range(part.FirstState, part.States)
        let weights = Array.ConvertAll(problem.Schedule.Series, run => problem.Schedule.WeightsOf([run], state))
        where weights.All(own => own.Length == 1) && weights.DistinctBy(own => own[0]).Count() > 1
        select (state, Array.ConvertAll(weights, own => own[0]));
}
