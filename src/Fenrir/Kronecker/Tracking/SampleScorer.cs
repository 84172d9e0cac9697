using MathNet.Numerics;

namespace Fenrir;

/// <summary>A solved sample's p-value and probability: equations (T6) to (T9) in docs/mathematics.md.</summary>
internal static class SampleScorer
{
    /// <summary>With fewer counts than this in a category, expected or seen, they are far from normal.</summary>
    private const double FewCounts = 10;

    /// <summary>The closed form of Student's correction errs by at most about its own size.</summary>
    private const double SlightCorrection = 0.1;

    /// <summary>The mean deviance of a Poisson count is never above this, which it nears at a mean of 1.3.</summary>
    private const double MostMeanDeviance = 1.2;

    /// <summary>Beyond this an F is a χ², whose tail is computed more accurately.</summary>
    private const double NormalFreedom = 1e5;

    /// <summary>Below this tr K², the counts say nothing that a double can hold.</summary>
    private const double NoInformation = 1e-200;

    [MethodImpl(Jit.Hot)]
    public static SampleScore Score(SampleUpdate solved, double q, TrackedCovariance sigma)
    {
        double logForecastDeterminant = sigma.LogDeterminant + (solved.Error.Length * Math.Log(q));
        double logLaplace =
            solved.Peak - (0.5 * (solved.LogCurvature + logForecastDeterminant)) + LogCoefficient(solved);
        if (!(solved.TraceOfSquare > NoInformation))
        {
            return new SampleScore(1, logLaplace);
        }

        // The distance is a sum of χ², weighted by the eigenvalues of K. Two moments match it to a single χ² (T6).
        double dimension = solved.Trace * solved.Trace / solved.TraceOfSquare;
        double chiSquared = Math.Max(0, solved.Distance) * solved.Trace / solved.TraceOfSquare;
        double freedom = sigma.Freedom;
        double correction = LogStudentOverNormal(chiSquared, dimension, freedom);
        bool hasFewCounts = HasFewCounts(solved);
        if (!hasFewCounts && Math.Abs(correction) <= SlightCorrection)
        {
            return new SampleScore(UpperTail(chiSquared, dimension, freedom), logLaplace + correction);
        }

        double misfit = Misfit(solved);
        var skew = SkewCorrection.Of(solved);
        var mixture = new ScaleMixture(misfit, solved.ModeDistance, solved.Trace - skew.LostInformation, dimension);
        double logProbability = logLaplace + skew.LogFactor + mixture.LogOverNormal(freedom);
        if (!hasFewCounts)
        {
            return new SampleScore(UpperTail(chiSquared, dimension, freedom), logProbability);
        }

        // The distance overstates a rare count, as Pearson's statistic does, or overlooks it beside categories that
        // say more. The misfit is a deviance, so it bounds the tail on both sides.
        double pValue = UpperTail(Math.Min(chiSquared, misfit), dimension, freedom);
        int ratios = solved.Error.Length;
        if (misfit > MostMeanDeviance * ratios)
        {
            pValue = Math.Min(pValue, UpperTail(misfit / MostMeanDeviance, ratios, freedom));
        }

        // A sample is as far from the forecast as itself, so the tail holds at least its own probability.
        return new SampleScore(Math.Max(pValue, Math.Exp(logProbability)), logProbability);
    }

    private static bool HasFewCounts(SampleUpdate solved)
    {
        for (int d = 0; d < solved.Counts.Length; d++)
        {
            if (Math.Min(solved.Counts[d], solved.Total * solved.Shares[d]) < FewCounts)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>G²: twice what ℓ at the mode lacks of the likelihood at the sample's own shares.</summary>
    private static double Misfit(SampleUpdate solved)
    {
        double saturated = 0;
        foreach (double count in solved.Counts)
        {
            saturated += count > 0 ? count * Math.Log(count / solved.Total) : 0;
        }

        return Math.Max(0, 2 * (saturated - solved.Peak));
    }

    /// <summary>The χ² tail, which Σ's own uncertainty turns into an F.</summary>
    private static double UpperTail(double chiSquared, double dimension, double freedom) =>
        freedom > NormalFreedom
            ? SpecialFunctions.GammaUpperRegularized(dimension / 2, chiSquared / 2)
            : SpecialFunctions.BetaRegularized(freedom / 2, dimension / 2, 1 / (1 + (chiSquared / (freedom - 2))));

    /// <summary>The log ratio of a t density to the normal one of the same variance.</summary>
    private static double LogStudentOverNormal(double chiSquared, double dimension, double freedom) =>
        SpecialFunctions.GammaLn((freedom + dimension) / 2)
        - SpecialFunctions.GammaLn(freedom / 2)
        - (0.5 * dimension * Math.Log((freedom - 2) / 2))
        - (0.5 * (freedom + dimension) * Math.Log(1 + (chiSquared / (freedom - 2))))
        + (chiSquared / 2);

    /// <summary>ln of the multinomial coefficient.</summary>
    [MethodImpl(Jit.Hot)]
    private static double LogCoefficient(SampleUpdate solved)
    {
        double sum = LogGamma.Factorial(solved.Total);
        foreach (double count in solved.Counts)
        {
            sum -= LogGamma.Factorial(count);
        }

        return sum;
    }
}
