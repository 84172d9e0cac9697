namespace Fenrir;

/// <content>What only the paper's model can do.</content>
public sealed partial class Model
{
    /// <summary>The density, gradient, filter and smoother for any given η. Every parameter must be fixed.</summary>
    public JointDensity Density(CountTable counts) =>
        WithFullCovarianceByDefault().HasFactors
            ? throw OnlyWithFullCovariance("a density of η alone")
            : new(Problem.Of(this, counts, Replicates.AsGiven));
}
