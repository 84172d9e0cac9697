using MathNet.Numerics.Integration;

namespace Fenrir;

/// <summary>
/// G = [1 1; 0 φ] and W = diag(level, slope). Whole steps are folded exactly. A part of a step follows the continuous
/// process that has this G and W over one step, so that two gaps in a row equal their sum.
/// </summary>
internal sealed class TrendComponent(string name, Prior? damping, Prior? levelVariance, Prior? slopeVariance)
    : Component(
        name,
        Prior.ForVariance(levelVariance, "The trend's levelVariance"),
        Prior.ForVariance(slopeVariance, "The trend's slopeVariance"),
        Prior.ForFraction(damping, "The trend's damping")
    )
{
    private static readonly Lazy<(double[] Nodes, double[] Weights)> Quadrature = new(() =>
    {
        var rule = new GaussLegendreRule(0, 1, 8);
        return (rule.Abscissas, rule.Weights);
    });

    internal override string[] StateNames => Name == "trend" ? ["level", "slope"] : [$"{Name}.level", $"{Name}.slope"];

    internal override string[] ParameterNames =>
        [$"{StateNames[0]}.variance", $"{StateNames[1]}.variance", $"{StateNames[1]}.damping"];

    internal override void Move(double start, double end, ReadOnlySpan<double> parameters, MatrixSpan g, MatrixSpan w)
    {
        double length = SeriesClock.Snap(end - start);
        double whole = Math.Floor(length);
        double phi = parameters[2];
        Stretch total = length > whole ? PartOfStep(length - whole, phi) : new(0, 1, 0, 0, 0);
        Stretch doubled = new(1, phi, 0, 0, 1);
        for (long steps = (long)whole; steps > 0; steps >>= 1, doubled = doubled.Then(doubled))
        {
            total = (steps & 1) == 1 ? total.Then(doubled) : total;
        }

        g[0, 0] = 1;
        g[0, 1] = total.Carry;
        g[1, 1] = total.Keep;
        w[0, 1] = w[1, 0] = parameters[1] * total.Cross;
        w[1, 1] = parameters[1] * total.Slope;

        // Within one step no such process exists if the level's variance is under about a twelfth of the slope's.
        w[0, 0] = Math.Max(
            (parameters[0] * length) + (parameters[1] * total.Level),
            w[1, 1] > 0 ? w[0, 1] * w[0, 1] / w[1, 1] : 0
        );
    }

    private protected override Prior DefaultPrior(int index, CountTable? counts) =>
        index switch
        {
            0 => Defaults.LevelVariance,
            1 => Defaults.SlopeVariance,
            _ => Defaults.Damping,
        };

    private protected override ImmutableArray<double> DefaultInitialVariances(CountTable? counts) =>
        [Defaults.InitialLevelVariance, Defaults.InitialSlopeVariance];

    private static Stretch PartOfStep(double part, double phi)
    {
        // Find the diffusion [a b; b c] that adds up to diag(0, 1) over a whole step.
        (double u, double uu, double v, double uv, double vv) = Integrals(1, phi);
        double c = 1 / vv;
        double b = -c * uv / v;
        double a = (-2 * b * u) - (c * uu);
        (u, uu, v, uv, vv) = Integrals(part, phi);
        return new(
            Carry(part, phi),
            Math.Pow(phi, part),
            (a * part) + (2 * b * u) + (c * uu),
            (b * v) + (c * uv),
            c * vv
        );
    }

    /// <summary>Integrals over [0, length] of products of u and v, the second column of Gᵗ.</summary>
    private static (double U, double UU, double V, double UV, double VV) Integrals(double length, double phi)
    {
        (double[] nodes, double[] weights) = Quadrature.Value;
        (double U, double UU, double V, double UV, double VV) sum = default;
        for (int i = 0; i < nodes.Length; i++)
        {
            double weight = weights[i] * length;
            double u = Carry(nodes[i] * length, phi);
            double v = 1 - (u * (1 - phi));
            sum = (
                sum.U + (weight * u),
                sum.UU + (weight * u * u),
                sum.V + (weight * v),
                sum.UV + (weight * u * v),
                sum.VV + (weight * v * v)
            );
        }

        return sum;
    }

    private static double Carry(double time, double phi) =>
        phi > 1 - 1e-8 ? time : (1 - Math.Pow(phi, time)) / (1 - phi);

    /// <summary>G = [1 Carry; 0 Keep], and the W that a unit slope variance gives.</summary>
    private readonly record struct Stretch(double Carry, double Keep, double Level, double Cross, double Slope)
    {
        public Stretch Then(Stretch next) =>
            new(
                Carry + (next.Carry * Keep),
                Keep * next.Keep,
                Level + (next.Carry * ((2 * Cross) + (next.Carry * Slope))) + next.Level,
                (next.Keep * (Cross + (next.Carry * Slope))) + next.Cross,
                (next.Keep * next.Keep * Slope) + next.Slope
            );
    }
}
