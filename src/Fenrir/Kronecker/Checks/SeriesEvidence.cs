using MathNet.Numerics.Distributions;

namespace Fenrir;

/// <summary>
/// Whether series differ as Σ says, on which a shared effect rests if its covariate is constant within each series. See
/// docs/mathematics.md, "Checks of an effect".
/// </summary>
/// <param name="Spreads">For each category, the variance between series, as a multiple of what the model takes.</param>
/// <param name="Freedom">Its degrees of freedom.</param>
/// <param name="ScatterFreedom">Those of the whole scatter, of which the series' starts are a part.</param>
internal sealed record SeriesEvidence(double[] Spreads, int Freedom, double ScatterFreedom)
{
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

    /// <summary>The evidence on each such effect, by its state.</summary>
    public static Dictionary<int, SeriesEvidence> OfEffects(FitRecord fit, CancellationToken cancellation)
    {
        Problem problem = fit.Problem;
        if (BetweenSeries.In(problem) is not { } between)
        {
            return [];
        }

        double[] scatters = CentredScatter.Diagonal(fit, new DrawReplay(fit, problem.Schedule), cancellation);
        double scatterFreedom = Math.Max(1, problem.PosteriorDegreesOfFreedom - problem.Ratios - 1);
        double[] spreads = new double[problem.Categories];
        InitialState start = problem.Schedule.Series[0].Start;
        double[] variance = new double[start.Variance.Length];
        int diagonal = OwnLevels.StateIn(problem)!.Value * (problem.Space.States + 1);
        foreach ((int draw, Matrix levels) in OwnLevels.Of(fit, cancellation))
        {
            start.WriteVariance(problem.Space.Parameters, fit.ParametersOf(draw), variance);
            for (int d = 0; d < spreads.Length; d++)
            {
                double assumed = variance[diagonal] * scatters[d] / scatterFreedom;
                double[] starts = Array.ConvertAll(problem.Schedule.Series, run => levels[run.StartPoint, d]);
                spreads[d] += between.Regression.ResidualVariance(starts) / assumed / OwnLevels.Draws;
            }
        }

        var evidence = new SeriesEvidence(spreads, between.Regression.Freedom, scatterFreedom);
        return between.States.ToDictionary(state => state, _ => evidence);
    }
}
