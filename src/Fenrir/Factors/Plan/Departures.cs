namespace Fenrir;

/// <summary>
/// The tails of a category's departure from its typical log variance plus its volatility. It is N(0, σ²), but some
/// share of the categories take another normal instead.
/// </summary>
internal sealed record DepartureTails(double Share, double Mean, double Sd)
{
    /// <summary>
    /// For the variances of steps. Where nearly all categories stand still σ is small, and the one that blooms would be
    /// taken for noise. Wider tails would let a category with few counts wander over hundreds of log units.
    /// </summary>
    public static DepartureTails OfSteps { get; } = new(Share: 0.05, Mean: 0, Sd: 2);

    /// <summary>
    /// For the variances between series, on which an effect's interval rests. A category that has more of them than the
    /// rest gets the interval of a t test only if its prior is nearly flat all the way up.
    /// </summary>
    public static DepartureTails BetweenSeries { get; } = new(Share: 0.3, Mean: 4.5, Sd: 3);

    /// <summary>That of its normal's kernel, beside the usual one's at a σ of 1.</summary>
    public double LogWeight { get; } = Math.Log(Share / (1 - Share) / Sd);
}

/// <summary>The prior of those departures, which with no tails is normal: docs/factor-model.md, "Priors".</summary>
internal static class Departures
{
    /// <summary>A term this far below another, on the log scale, adds nothing to it.</summary>
    private const double Negligible = -30;

    /// <summary>The mean and sd of one departure, given which it is normal.</summary>
    public static (double Mean, double Sd) DrawNormal(ref RandomSource random, DepartureTails? tails, double spread) =>
        tails is not null && random.NextUniform() < tails.Share ? (tails.Mean, tails.Sd) : (0, spread);

    /// <summary>The log density, up to a constant that does not depend on σ.</summary>
    [MethodImpl(Jit.Hot)]
    public static T LogPrior<T>(DepartureTails? tails, T departure, Hyperparameters hyperparameters)
        where T : unmanaged, IPack<T>
    {
        T standard = departure * departure * T.Of(hyperparameters.DeparturePrecision);
        T usual = T.Fma(T.Of(-0.5), standard, T.Of(-hyperparameters.LogSpread));
        if (tails is null)
        {
            return usual;
        }

        T fromMean = departure - T.Of(tails.Mean);
        T outlying = T.Fma(T.Of(-0.5 / (tails.Sd * tails.Sd)), fromMean * fromMean, T.Of(tails.LogWeight));
        T larger = T.Max(usual, outlying);
        T gap = T.Max(T.Min(usual, outlying) - larger, T.Of(Negligible));
        return larger + PackMath<T>.Log(T.Of(1) + PackMath<T>.Exp(gap));
    }
}
