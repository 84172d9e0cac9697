namespace Fenrir;

/// <summary>The collapsed step: draws the learned parameters given η, with Θ and Σ integrated out. It leaves them set in the density.</summary>
internal sealed class ParameterSampler : ILogDensity
{
    private readonly CollapsedDensity density;
    private readonly Matrix logits;
    private readonly StateSpace space;
    private readonly LowDimensionalSampler sampler;
    private readonly double[] point;
    private readonly double[] values;

    /// <summary>Starts a chain from its own point near the centre of the priors.</summary>
    public ParameterSampler(CollapsedDensity density, Matrix logits, ref RandomSource random)
    {
        this.density = density;
        this.logits = logits;
        space = density.Problem.Space;
        sampler = new(space.Parameters.Learned.Length);
        point = new double[space.Parameters.Learned.Length];
        values = space.Parameters.Central();
        for (int i = 0; i < point.Length; i++)
        {
            Prior prior = space.Parameters.Priors[space.Parameters.Learned[i]];
            point[i] = prior.ToUnbounded(prior.Centre) + random.NextUniform() - 0.5;
        }

        Set(point);
    }

    /// <summary>The iterations that the slowest parameter took to forget its value, late in warm-up.</summary>
    public double CorrelationTime => sampler.CorrelationTime();

    /// <summary>Draws the parameters, tuning as the stage of warm-up asks.</summary>
    public void Update(ref RandomSource random, WarmupStage stage)
    {
        if (point.Length > 0 && stage.Retunes)
        {
            ReadPoint();
            sampler.Tune(this, point);
            Set(point);
        }

        Update(ref random);
        if (stage.IsSettling)
        {
            sampler.Remember(point);
        }
    }

    public void Update(ref RandomSource random)
    {
        if (point.Length > 0)
        {
            ReadPoint();
            sampler.Update(this, ref random, point);
            Set(point);
        }
    }

    public double At(ReadOnlySpan<double> point)
    {
        double logPrior = 0;
        for (int i = 0; i < point.Length; i++)
        {
            // Past these bounds a variance overflows the filter, or a fraction rounds to 0 or 1.
            Prior prior = space.Parameters.Priors[space.Parameters.Learned[i]];
            logPrior +=
                Math.Abs(point[i]) < (prior.Kind == PriorKind.Beta ? 35 : 230)
                    ? prior.LogDensity(point[i])
                    : double.NaN;
        }

        if (!double.IsFinite(logPrior))
        {
            return double.NaN;
        }

        Set(point);
        return logPrior + density.LogPrior(logits.Flat);
    }

    /// <summary>Takes up what other moves have changed.</summary>
    private void ReadPoint()
    {
        for (int i = 0; i < point.Length; i++)
        {
            int parameter = space.Parameters.Learned[i];
            point[i] =
                density.Parameters[parameter] == values[parameter]
                    ? point[i]
                    : space.Parameters.Priors[parameter].ToUnbounded(density.Parameters[parameter]);
        }
    }

    private void Set(ReadOnlySpan<double> unbounded)
    {
        for (int i = 0; i < unbounded.Length; i++)
        {
            values[space.Parameters.Learned[i]] = space
                .Parameters.Priors[space.Parameters.Learned[i]]
                .FromUnbounded(unbounded[i]);
        }

        density.SetParameters(values);
    }
}
