namespace Fenrir;

/// <summary>
/// Draws states that series share, and their own, by the simulation smoother of Durbin and Koopman (2002): with Θ⁺ and
/// η⁺ from the prior, Θ = Θ⁺ + Cov(Θ, η) A⁻¹(η − η⁺).
/// </summary>
internal sealed class SharedUncollapser(Problem problem, JointPrior prior, int extraRows, double initialWidening)
    : Uncollapser(problem, prior.Schedule, prior.NoiseRows + problem.Samples, extraRows)
{
    private readonly Problem problem = problem;
    private readonly JointPrior prior = prior;
    private readonly Whitener whitener = new(problem, initialWidening);
    private readonly Matrix striped = problem.Striped.NewLogits();

    /// <summary>A row for each sample: η, then η − η⁺, and then A⁻¹ times that.</summary>
    private readonly Matrix misfits = new(problem.Samples, problem.Ratios);

    /// <summary>ln |A| for the parameters of the last pass.</summary>
    public double LogDeterminant => whitener.LogDeterminant;

    public override void Filter(ReadOnlySpan<double> parameters)
    {
        whitener.SetParameters(parameters);
        Values.Flat.CopyTo(misfits.Flat);
        problem.Striped.ToLogits(Values.Span, striped.Flat);
        for (int d = 0; d < problem.Ratios; d++)
        {
            whitener.Map.Forward(striped.Row(d), default, striped.Row(d));
        }

        problem.Striped.ToRows(striped.Flat, Values.Span, asRatios: false);
    }

    public override void Draw(ref RandomSource random, ReadOnlySpan<double> parameters)
    {
        Filter(parameters);
        Noise.Draw(ref random, Values, problem.Space.Parameters.ScaleIn(parameters));
        WriteStates(parameters);
    }

    /// <summary>After <see cref="Filter"/>: the states for the noise that is there. With none, their mean.</summary>
    [MethodImpl(Jit.Hot)]
    public void WriteStates(ReadOnlySpan<double> parameters)
    {
        prior.Simulate(parameters, Noise.Rows);
        prior.AddSignals(-1, misfits);
        for (int sample = 0; sample < problem.Samples; sample++)
        {
            double noiseSd = Math.Sqrt(problem.Schedule.Gammas[sample]);
            Elementwise.AddScaled(misfits.Row(sample), -noiseSd, Noise.Rows.Row(prior.NoiseRows + sample));
        }

        problem.Striped.ToLogits(misfits.Span, striped.Flat);
        for (int d = 0; d < problem.Ratios; d++)
        {
            whitener.Map.Divide(striped.Row(d));
        }

        problem.Striped.ToRows(striped.Flat, misfits.Span, asRatios: false);
        prior.AddCovarianceTimes(misfits);
        prior.WriteStates(States);
    }
}
