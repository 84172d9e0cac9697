namespace Fenrir.Tests;

/// <summary>
/// All the unknowns of the factor model, and the counts, in plain arrays. A unit is a category or, after those, a
/// factor.
/// </summary>
internal sealed record FactorPoint(PlainModel Model)
{
    /// <summary>By the parameters' places, on their unbounded scales.</summary>
    public double[] Hyperparameters { get; init; }

    public double[] OfFactors { get; init; }

    /// <summary>By place, and then category.</summary>
    public double[][] LogVariances { get; init; }

    /// <summary>σ.</summary>
    public double Spread { get; init; }

    public double[] Volatilities { get; init; }

    /// <summary>By factor, and then category.</summary>
    public double[][] Loadings { get; init; }

    public double[] Gammas { get; init; }

    public double[] Kappas { get; init; }

    /// <summary>The scale of the own level shift in each series. Empty if there is none.</summary>
    public double[] Shifts { get; init; }

    public double[] Offsets { get; init; }

    /// <summary>The standard noises, by part and then unit.</summary>
    public double[][][] Noises { get; init; }

    /// <summary>ε, by unit and then stop.</summary>
    public double[][] Errors { get; init; }

    /// <summary>By unit and then stop: a category's log rate, or a factor.</summary>
    public double[][] Values { get; init; }

    public double[][] Counts { get; init; }

    public double LogVariance(int unit, int place)
    {
        if (unit < Model.Categories)
        {
            return LogVariances[place][unit];
        }

        PlainGroup group = Model.GroupAt[place];
        return group.FactorPrior is null ? double.NegativeInfinity : Model.TypicalOf(OfFactors, group);
    }
}
