namespace Fenrir;

/// <summary>The parameters that all categories share, and the factors' own, on their unbounded scales.</summary>
internal sealed class Hyperparameters
{
    /// <summary>The prior sd of <see cref="LogSpread"/>, about 0. Only a wide table moves it far.</summary>
    public const double SpreadPriorSd = 0.3;

    private readonly FactorPlan plan;
    private readonly double[] parameters;

    public Hyperparameters(FactorPlan plan)
    {
        this.plan = plan;
        parameters = plan.Parameters.Central();
        OfCategories = Array.ConvertAll(plan.Parameters.Priors, prior => prior.ToUnbounded(prior.Centre));
        OfFactors = new double[parameters.Length];
        foreach (VarianceGroup group in plan.Groups)
        {
            OfFactors[group.Place] = Math.Log(group.FactorPrior?.Centre ?? 1);
        }
    }

    public double[] OfCategories { get; }

    public double[] OfFactors { get; }

    /// <summary>
    /// ln σ, where σ is the sd of a category's log variance about its typical value plus its volatility.
    /// </summary>
    public double LogSpread
    {
        get;
        set => (field, DeparturePrecision) = (value, Math.Exp(-2 * value));
    }

    /// <summary>1 / σ².</summary>
    public double DeparturePrecision { get; private set; } = 1;

    /// <summary>The values that results report.</summary>
    public ReadOnlySpan<double> Parameters
    {
        get
        {
            foreach (int place in plan.Parameters.Learned)
            {
                parameters[place] = plan.Parameters.Priors[place].FromUnbounded(OfCategories[place]);
            }

            return parameters;
        }
    }

    public double LogVariance(VarianceGroup group) => LogVariance(OfCategories, group);

    public double FactorVariance(VarianceGroup group) =>
        group.FactorPrior is null ? 0 : Math.Exp(LogVariance(OfFactors, group));

    public void CopyFrom(Hyperparameters other)
    {
        other.OfCategories.CopyTo(OfCategories);
        other.OfFactors.CopyTo(OfFactors);
        LogSpread = other.LogSpread;
    }

    /// <summary>Moves a parameter. If it is the noise's, each learned ratio makes up for it.</summary>
    public void Shift(int place, double step) => Shift(OfCategories, place, step);

    public void ShiftOfFactors(int place, double step) => Shift(OfFactors, place, step);

    /// <summary>NaN where a value is too extreme to use.</summary>
    public double LogPrior()
    {
        double sum = -0.5 * LogSpread * LogSpread / (SpreadPriorSd * SpreadPriorSd);
        foreach (int place in plan.Parameters.Learned)
        {
            sum += plan.Parameters.Priors[place].LogDensity(OfCategories[place]);
        }

        foreach (VarianceGroup group in plan.Groups)
        {
            sum += group.FactorPrior is { IsLearned: true } prior ? prior.LogDensity(OfFactors[group.Place]) : 0;
        }

        return sum;
    }

    private double LogVariance(double[] values, VarianceGroup group) =>
        values[group.Place] + (group.IsRatio ? values[plan.Noise] : 0);

    private void Shift(double[] values, int place, double step)
    {
        values[place] += step;
        foreach (VarianceGroup group in plan.Groups)
        {
            values[group.Place] -= place == plan.Noise && group is { IsRatio: true, Prior.IsLearned: true } ? step : 0;
        }
    }
}
