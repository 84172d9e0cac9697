using MathNet.Numerics.Distributions;

namespace Fenrir;

/// <summary>
/// What the series' own levels say of a shared effect whose covariate is constant within each series. Such an effect
/// rests on two things that they can contradict: that series differ as Σ says, and that the effect is there from the
/// start.
/// </summary>
/// <param name="Spreads">For each category, the variance between series, as a multiple of what the model takes.</param>
/// <param name="Divergences">For each category, the t statistic of the effect on how far the levels later move.</param>
/// <param name="Freedom">The degrees of freedom of both.</param>
internal sealed record SeriesEvidence(double[] Spreads, double[] Divergences, int Freedom)
{
    /// <summary>Enough that their own noise is a small part of a mean.</summary>
    private const int Draws = 32;

    /// <summary>A line through the series takes two, and fewer than two more show no spread.</summary>
    private const int FewestSeries = 4;

    /// <summary>A level with no variance still moves by rounding.</summary>
    private const double LeastMove = 1e-6;

    /// <summary>The chance of a spread this large where the model is right.</summary>
    public double ChanceOfSpread(int category) => 1 - ChiSquared.CDF(Freedom, Freedom * Spreads[category]);

    /// <summary>The chance of a divergence this large, of either sign, where there is none.</summary>
    public double ChanceOfDivergence(int category) => 2 * StudentT.CDF(0, 1, Freedom, -Math.Abs(Divergences[category]));

    /// <summary>The evidence on each such effect, by its state.</summary>
    public static Dictionary<int, SeriesEvidence> OfEffects(FitRecord fit, CancellationToken cancellation)
    {
        Problem problem = fit.Problem;
        SeriesRun[] series = Array.FindAll(problem.Schedule.Series, run => run.Samples > 0);
        StateSpace.Part? level = problem.Space.Parts.FirstOrDefault(part =>
            part.Component is { IsLevel: true, Sharing: null }
        );
        (int State, double[] Weights)[] effects = [.. EffectsBetween(problem, series)];
        if (level is null || series.Length < FewestSeries || effects.Length == 0)
        {
            return [];
        }

        var replay = new DrawReplay(fit, problem.Schedule);
        double[] variances = CentredScatter.Diagonal(fit, replay, cancellation);
        double scatterFreedom = Math.Max(1, problem.PosteriorDegreesOfFreedom - problem.Ratios - 1);
        Elementwise.Scale(1 / scatterFreedom, variances, variances);
        OwnLevels[] levels =
        [
            .. Enumerable
                .Range(0, Draws)
                .Select(i => OwnLevels.Draw(fit, replay, fit.SpreadDraw(i, Draws), series, level.FirstState)),
        ];
        return effects.ToDictionary(effect => effect.State, effect => Weigh(effect.Weights, levels, variances));
    }

    /// <summary>Each shared regression state that differs only between series, with its weight in each.</summary>
    private static IEnumerable<(int State, double[] Weights)> EffectsBetween(Problem problem, SeriesRun[] series) =>
        from part in problem.Space.Parts
        where part.Component is RegressionComponent { IsEffect: true } && part.Component.Sharing == Sharing.ByAll
        from state in Enumerable.Range(part.FirstState, part.States)
        let weights = Array.ConvertAll(series, run => problem.Schedule.WeightsOf([run], state))
        where weights.All(own => own.Length == 1) && weights.DistinctBy(own => own[0]).Count() > 1
        select (state, Array.ConvertAll(weights, own => own[0]));

    private static SeriesEvidence Weigh(double[] weights, OwnLevels[] levels, double[] variances)
    {
        var line = new StraightLine(weights);
        double Spread(double variance, int category) =>
            levels.Average(draw => line.ResidualVariance(draw.Starts[category]) / draw.StartVariance) / variance;
        double Divergence(int category)
        {
            double[] moves = [.. weights.Select((_, place) => levels.Average(draw => draw.Moves[category][place]))];
            return line.ResidualVariance(moves) > LeastMove * LeastMove ? line.SlopeStatistic(moves) : 0;
        }

        return new SeriesEvidence(
            [.. variances.Select(Spread)],
            [.. Enumerable.Range(0, variances.Length).Select(Divergence)],
            line.Freedom
        );
    }
}
