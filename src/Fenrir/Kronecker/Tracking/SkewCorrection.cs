using System.Numerics.Tensors;

namespace Fenrir;

/// <summary>
/// What Laplace's method misses where a category has few counts. Along that category's log-odds, the binomial
/// likelihood takes the place of its quadratic, and is integrated: equation (T8) in docs/mathematics.md.
/// </summary>
/// <param name="LogFactor">What to add to the log probability.</param>
/// <param name="LostInformation">How much tr K overstates what the counts say of the forecast's scale.</param>
internal readonly record struct SkewCorrection(double LogFactor, double LostInformation)
{
    /// <summary>With less variance in a log-odds than this, Laplace's method is within 0.02 nats.</summary>
    private const double NearlyNormal = 0.2;

    /// <summary>The trapezoid rule's step in t, where x = sinh t: fine near the mode and coarse in the tails.</summary>
    private const double Spacing = 0.3;

    /// <summary>They reach a log-odds of 80,000.</summary>
    private const int MostNodesEachWay = 40;

    /// <summary>A node that adds less than this share of the sum ends its side.</summary>
    private const double Negligible = 1e-4;

    private static readonly (double Sinh, double Cosh)[] Nodes =
    [
        .. Enumerable.Range(0, MostNodesEachWay).Select(i => (Math.Sinh(i * Spacing), Math.Cosh(i * Spacing))),
    ];

    /// <summary>The sum over all categories but the largest, whose log-odds the others determine.</summary>
    [MethodImpl(Jit.Hot)]
    public static SkewCorrection Of(SampleUpdate solved)
    {
        ReadOnlySpan<double> shares = solved.Shares;
        ReadOnlySpan<double> step = solved.LastStep;
        int largest = TensorPrimitives.IndexOfMax(shares);
        double meanStep = Elementwise.Dot(shares[..step.Length], step);
        double logFactor = 0;
        double lostInformation = 0;
        for (int d = 0; d < shares.Length; d++)
        {
            double others = 1 - shares[d];
            double variance = solved.LogShareVariances[d] / (others * others);
            if (d != largest && shares[d] > 0 && variance > NearlyNormal)
            {
                double mean = ((d < step.Length ? step[d] : 0) - meanStep) / others;
                SkewCorrection own = Integrate(solved.Counts[d], solved.Total, shares[d], mean, variance);
                logFactor += own.LogFactor;
                lostInformation += own.LostInformation;
            }
        }

        return new SkewCorrection(logFactor, lostInformation);
    }

    /// <summary>One category. x is the change in its log-odds from the given share, and is normal to Laplace.</summary>
    [MethodImpl(Jit.Hot)]
    private static SkewCorrection Integrate(double count, double total, double share, double mean, double variance)
    {
        // Without the binomial's quadratic, the normal is exp(−precision x²/2 + potential x).
        double curvature = total * share * (1 - share);
        double precision = Math.Max(0, (1 / variance) - curvature);
        double potential = (mean / variance) - (count - (total * share));

        double width = Math.Min(1, Math.Sqrt(variance));
        double mass = 0;
        double firstMoment = 0;
        double secondMoment = 0;
        for (int side = -1; side <= 1; side += 2)
        {
            for (int i = side < 0 ? 0 : 1; i < Nodes.Length; i++)
            {
                double x = mean + (side * width * Nodes[i].Sinh);
                double logBinomial = (count * x) - (total * LogOnePlus(share * (Math.Exp(x) - 1)));
                double weight = Nodes[i].Cosh * Math.Exp(logBinomial + (x * (potential - (precision * x / 2))));
                mass += weight;
                firstMoment += weight * x;
                secondMoment += weight * x * x;
                if (weight < Negligible * mass)
                {
                    break;
                }
            }
        }

        double logNormalMass = (0.5 * Math.Log(2 * Math.PI * variance)) + (mean * mean / (2 * variance));
        double shift = (firstMoment / mass) - mean;
        double widening = (secondMoment / mass) - (variance + (mean * mean));
        return new SkewCorrection(
            Math.Log(mass * width * Spacing) - logNormalMass,
            (precision * widening) - (2 * potential * shift)
        );
    }

    /// <summary>ln(1 + x), by its series where the sum would lose x's digits.</summary>
    private static double LogOnePlus(double x) =>
        Math.Abs(x) < 1e-3 ? x * (1 - (x * (0.5 - (x / 3)))) : Math.Log(1 + x);
}
