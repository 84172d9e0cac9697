namespace Fenrir;

/// <summary>The tails of a category's departure from its typical log variance plus its volatility.</summary>
internal enum DepartureTails
{
    Normal,

    /// <summary>
    /// For the variances on which an effect's interval rests, since one category may have far more of those than all
    /// the rest.
    /// </summary>
    Student,

    /// <summary>
    /// For those of steps. Where nearly all categories stand still σ is small, and the one that blooms would be taken
    /// for noise. Student's tails would let a category with few counts wander over hundreds of log units.
    /// </summary>
    Contaminated,
}

/// <summary>The prior of those departures: docs/factor-model.md, "Priors".</summary>
internal static class Departures
{
    private const double Freedom = 4;

    // A contaminated one is N(0, σ²), but so often has this sd instead.
    private const double ShareOfWide = 0.05;
    private const double WideSd = 2;

    /// <summary>A term this far below another, on the log scale, adds nothing to it.</summary>
    private const double Negligible = -30;

    private static readonly Prior StudentScale = Prior.InverseGamma(Freedom / 2, Freedom / 2);
    private static readonly double LogOfWide = Math.Log(ShareOfWide / (1 - ShareOfWide) / WideSd);

    /// <summary>The sd of one departure, given which it is normal.</summary>
    public static double DrawSd(ref RandomSource random, DepartureTails tails, double spread) =>
        tails switch
        {
            DepartureTails.Student => spread * Math.Sqrt(StudentScale.Draw(ref random)),
            DepartureTails.Contaminated when random.NextUniform() < ShareOfWide => WideSd,
            _ => spread,
        };

    /// <summary>The log density, up to a constant that does not depend on σ.</summary>
    [MethodImpl(Jit.Hot)]
    public static T LogPrior<T>(DepartureTails tails, T departure, Typicals typicals)
        where T : unmanaged, IPack<T>
    {
        T square = departure * departure;
        T standard = square * T.Of(typicals.DeparturePrecision);
        if (tails == DepartureTails.Student)
        {
            T logKernel = PackMath<T>.Log(T.Fma(standard, T.Of(1 / Freedom), T.Of(1)));
            return T.Fma(T.Of(-0.5 * (Freedom + 1)), logKernel, T.Of(-typicals.LogSpread));
        }

        T usual = T.Fma(T.Of(-0.5), standard, T.Of(-typicals.LogSpread));
        if (tails == DepartureTails.Normal)
        {
            return usual;
        }

        T wide = T.Fma(T.Of(-0.5 / (WideSd * WideSd)), square, T.Of(LogOfWide));
        T larger = T.Max(usual, wide);
        T gap = T.Max(T.Min(usual, wide) - larger, T.Of(Negligible));
        return larger + PackMath<T>.Log(T.Of(1) + PackMath<T>.Exp(gap));
    }
}
