using MathNet.Numerics.Distributions;

namespace Fenrir;

/// <summary>
/// Finds starts or effects that are larger than C₀ allows. They are then taken for noise: they add to Ξ_N, which widens
/// every interval and shrinks the effects. Their part of Ξ_N is what goes away when C₀ is made vast.
/// </summary>
internal static class InitialStateConflict
{
    /// <summary>Intervals are then a fifth too wide, so that those of 90% cover 95%.</summary>
    private const double MostInflation = 1.45;

    /// <summary>The chance of a warning where C₀ is right, shared among the categories.</summary>
    private const double FalseAlarm = 0.01;

    /// <summary>Far past any start, yet it leaves the filter half its digits.</summary>
    private const double Vast = 1e6;

    public static Message[] Check(FitRecord fit, CancellationToken cancellation)
    {
        Problem problem = fit.Problem;
        var fitted = new DrawReplay(fit, problem.Schedule);
        var free = new DrawReplay(fit, problem.Schedule, initialWidening: Vast);
        double[] whole = CentredScatter.Diagonal(fit, fitted, cancellation);
        double[] rest = CentredScatter.Diagonal(fit, free, cancellation);

        // Where C₀ is right, each start that the samples can show is worth one sample.
        double starts = Math.Max(1, StartsShown(free.Uncollapser, fitted.Uncollapser));
        double restFreedom = Math.Max(1, problem.PosteriorDegreesOfFreedom - problem.Ratios + 1 - starts);
        int worst = Enumerable.Range(0, whole.Length).MaxBy(d => whole[d] / rest[d]);
        double share = 1 - (rest[worst] / whole[worst]);
        double inflation = restFreedom / (restFreedom + starts) / (1 - share);
        if (!(inflation > MostInflation))
        {
            return [];
        }

        double chance = 1 - Beta.CDF(starts / 2, restFreedom / 2, share);
        return chance < FalseAlarm / problem.Categories
            ?
            [
                Codes.InitialVariance.Say(
                    "The initial states or effects are larger than their prior allows, which makes the variance of "
                        + $"'{problem.Counts.Categories[worst]}' {Wording.Show(inflation, "G2")} times too large.",
                    problem.Space.Parameters.Learned.Any(problem.Space.Parameters.IsInitialScale)
                        ? "Fix each component's initialScale at a large value, such as 100000."
                        : "Raise initialVariance, or leave it out so that it is learned."
                ),
            ]
            : [];
    }

    /// <summary>
    /// The samples that a vast C₀ spends on finding the starts. Each has a vast forecast variance, and so a vast factor
    /// in |A|.
    /// </summary>
    private static double StartsShown(Uncollapser free, Uncollapser fitted)
    {
        if (free is SharedUncollapser shared)
        {
            return Math.Round((shared.LogDeterminant - ((SharedUncollapser)fitted).LogDeterminant) / Math.Log(Vast));
        }

        double[] VariancesOf(Uncollapser passes) => ((SeriesUncollapser)passes).Gains.ForecastVariances;
        return VariancesOf(free).Zip(VariancesOf(fitted)).Count(q => q.First > Math.Sqrt(Vast) * q.Second);
    }
}
