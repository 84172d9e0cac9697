using MathNet.Numerics;

namespace Fenrir;

/// <summary>A design under the paper's model, in which one Σ serves every state and the noise.</summary>
internal sealed class Problem : Design
{
    /// <summary>Past this many log-ratios, moves along the axes of Σ cost too much: the shear grows as P⁴.</summary>
    public const int MostAxes = 200;

    private readonly Lazy<StripedData> striped;

    public Problem(Design design)
        : base(design)
    {
        Plan = DensityPlan.For(Schedule, CommonClock);
        striped = new(() => new StripedData(this));
    }

    /// <summary>It can be set so that tests reach both ways of sharing states on one table.</summary>
    public DensityPlan Plan { get; init; }

    public StripedData Striped => striped.Value;

    /// <summary>N × P: the numbers in a draw of η.</summary>
    public long RatioCells => (long)Samples * Ratios;

    /// <summary>ν_N.</summary>
    public double PosteriorDegreesOfFreedom => Space.DegreesOfFreedom + Samples;

    /// <inheritdoc cref="Design.Of"/>
    public static new Problem Of(Model model, CountTable counts, Replicates order = Replicates.Sorted) =>
        new(Design.Of(model.WithFullCovarianceByDefault(), counts, order));

    /// <summary>
    /// Whether algebra on this many rows is smaller than on P × P. It pays only where Ξ has a ready shape.
    /// </summary>
    public bool IsWide(long rows) => Ratios > rows && Space.Model.Covariance.ShapeMatrix is null;

    /// <summary>The terms of ln p(η) that depend on neither η nor the parameters.</summary>
    public double LogConstant()
    {
        double nu = Space.DegreesOfFreedom;
        double sum = -0.5 * Samples * Ratios * Math.Log(Math.PI);
        for (int i = 0; i < Ratios; i++)
        {
            sum += SpecialFunctions.GammaLn((nu + Samples - i) / 2) - SpecialFunctions.GammaLn((nu - i) / 2);
        }

        return sum;
    }
}

/// <summary>What the paper's model knows of a fit that it made.</summary>
internal static class KroneckerFit
{
    extension(FitRecord fit)
    {
        public Problem Problem => (Problem)fit.Design;
    }
}
