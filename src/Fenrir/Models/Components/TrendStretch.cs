using MathNet.Numerics.Integration;

namespace Fenrir;

/// <summary>
/// A damped trend over some time: G = [1 Carry; 0 Keep], and the W = [Level Cross; Cross Slope] that a unit slope
/// variance gives.
/// </summary>
internal readonly record struct TrendStretch(double Carry, double Keep, double Level, double Cross, double Slope)
{
    /// <summary>The integrands are exponentials over at most one step, for which this is exact to rounding.</summary>
    private const int QuadratureOrder = 8;

    /// <summary>Nearer to 1 than this, the geometric sum would cancel, and the damping makes no difference.</summary>
    private const double Undamped = 1 - 1e-8;

    private static readonly Lazy<(double[] Nodes, double[] Weights)> Quadrature = new(() =>
    {
        var rule = new GaussLegendreRule(0, 1, QuadratureOrder);
        return (rule.Abscissas, rule.Weights);
    });

    /// <summary>Any part of a step, then the whole steps by doubling.</summary>
    public static TrendStretch Of(double length, double phi)
    {
        double whole = Math.Floor(length);
        TrendStretch total = length > whole ? PartOfStep(length - whole, phi) : new(0, Keep: 1, 0, 0, 0);
        var doubled = new TrendStretch(Carry: 1, Keep: phi, 0, 0, Slope: 1);
        for (long steps = (long)whole; steps > 0; steps >>= 1)
        {
            if ((steps & 1) == 1)
            {
                total = total.Then(doubled);
            }

            doubled = doubled.Then(doubled);
        }

        return total;
    }

    private static TrendStretch PartOfStep(double part, double phi)
    {
        // The diffusion [a b; b c] that adds up to diag(0, 1) over a whole step.
        var step = Integrals.Over(1, phi);
        double c = 1 / step.VV;
        double b = -c * step.UV / step.V;
        double a = (-2 * b * step.U) - (c * step.UU);

        var within = Integrals.Over(part, phi);
        return new TrendStretch(
            Carry: CarryOver(part, phi),
            Keep: Math.Pow(phi, part),
            Level: (a * part) + (2 * b * within.U) + (c * within.UU),
            Cross: (b * within.V) + (c * within.UV),
            Slope: c * within.VV
        );
    }

    private static double CarryOver(double time, double phi) =>
        phi > Undamped ? time : (1 - Math.Pow(phi, time)) / (1 - phi);

    private TrendStretch Then(TrendStretch next) =>
        new(
            Carry + (next.Carry * Keep),
            Keep * next.Keep,
            Level + (next.Carry * ((2 * Cross) + (next.Carry * Slope))) + next.Level,
            (next.Keep * (Cross + (next.Carry * Slope))) + next.Cross,
            (next.Keep * next.Keep * Slope) + next.Slope
        );

    /// <summary>Integrals over time of products of u and v, the second column of Gᵗ.</summary>
    private readonly record struct Integrals(double U, double UU, double V, double UV, double VV)
    {
        public static Integrals Over(double length, double phi)
        {
            (double[] nodes, double[] weights) = Quadrature.Value;
            Integrals sum = default;
            for (int i = 0; i < nodes.Length; i++)
            {
                double u = CarryOver(nodes[i] * length, phi);
                sum = sum.Plus(weights[i] * length, u, 1 - (u * (1 - phi)));
            }

            return sum;
        }

        private Integrals Plus(double weight, double u, double v) =>
            new(
                U + (weight * u),
                UU + (weight * u * u),
                V + (weight * v),
                UV + (weight * u * v),
                VV + (weight * v * v)
            );
    }
}
