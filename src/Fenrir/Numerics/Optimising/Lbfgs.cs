namespace Fenrir;

/// <summary>A function to maximise, with a guess at its curvature.</summary>
internal interface IObjective
{
    /// <summary>The value, or NaN where it is undefined.</summary>
    double Evaluate(Span<double> position, Span<double> gradient);

    /// <summary>Called at each accepted point, right after its evaluation.</summary>
    void Accept(ReadOnlySpan<double> position, int iteration);

    /// <summary>result = H₀ vector, for an approximate inverse of the negated Hessian.</summary>
    void Precondition(ReadOnlySpan<double> vector, Span<double> result);
}

/// <summary>
/// Preconditioned limited-memory BFGS. It stops on the gain that it still predicts, since a relative change says
/// nothing of a value of 10⁷.
/// </summary>
internal sealed class Lbfgs(IObjective objective, int dimension)
{
    /// <summary>Armijo's condition: the share of the predicted gain that a step must make.</summary>
    private const double SufficientGain = 1e-4;

    /// <summary>A step has overshot once the slope has turned by this share of its first value.</summary>
    private const double Overshoot = 0.8;

    /// <summary>The relative rounding of a sum over a table.</summary>
    private const double Rounding = 1e-14;

    /// <summary>A step this short changes no digit.</summary>
    private const double LeastStep = 1e-12;

    // Backtracking follows a parabola, within these bounds.
    private const double LeastShrink = 0.1;
    private const double MostShrink = 0.5;

    /// <summary>A pair from a stretch that is not clearly concave would spoil the direction.</summary>
    private const double LeastCurvature = 1e-8;

    private readonly LbfgsMemory memory = new(objective, dimension);
    private readonly AlignedBuffer gradient = new(dimension);
    private readonly AlignedBuffer direction = new(dimension);
    private readonly AlignedBuffer trial = new(dimension);
    private readonly AlignedBuffer trialGradient = new(dimension);

    public ModeSearch Maximise(
        Span<double> position,
        double tolerance,
        int mostEvaluations,
        CancellationToken cancellation
    )
    {
        memory.Clear();
        double value = objective.Evaluate(position, gradient.Span);
        int evaluations = 1;
        for (int iteration = 0; double.IsFinite(value); iteration++)
        {
            objective.Accept(position, iteration);
            memory.Direct(gradient.Span, direction.Span);
            double slope = Elementwise.Dot(gradient.Span, direction.Span);
            if (slope / 2 < tolerance)
            {
                return new ModeSearch(value, evaluations, ModeStatus.Converged);
            }

            for (double step = 1; ; )
            {
                cancellation.ThrowIfCancellationRequested();
                bool stalled = !(step > LeastStep);
                if (stalled || evaluations >= mostEvaluations)
                {
                    return new ModeSearch(
                        value,
                        evaluations,
                        stalled ? ModeStatus.Stalled : ModeStatus.EvaluationLimit
                    );
                }

                Elementwise.Combine(step, direction.Span, position, trial.Span);
                double reached = objective.Evaluate(trial.Span, trialGradient.Span);
                evaluations++;
                if (IsProgress(value, reached, step, slope))
                {
                    TakeStep(position, step, slope);
                    value = reached;
                    break;
                }

                step *= Shrink(reached - value, step, slope);
            }
        }

        return new ModeSearch(value, evaluations, ModeStatus.Stalled);
    }

    private static double Shrink(double gain, double step, double slope) =>
        double.IsFinite(gain)
            ? Math.Clamp(0.5 * step * slope / ((step * slope) - gain), LeastShrink, MostShrink)
            : LeastShrink;

    private bool IsProgress(double value, double reached, double step, double slope)
    {
        double gain = reached - value;
        double noise = Rounding * Math.Abs(value);
        if (gain >= (SufficientGain * step * slope) + noise)
        {
            return true;
        }

        // Where rounding hides the gain, the slope at the trial point still tells whether it overshot.
        return gain >= -noise && Elementwise.Dot(trialGradient.Span, direction.Span) > -Overshoot * slope;
    }

    private void TakeStep(Span<double> position, double step, double slope)
    {
        Span<double> gradientFall = gradient.Span;
        Elementwise.Combine(-1, trialGradient.Span, gradientFall, gradientFall);
        double curvature = step * Elementwise.Dot(gradientFall, direction.Span);
        if (curvature > LeastCurvature * step * slope)
        {
            memory.Add(step, direction.Span, gradientFall, curvature);
        }

        trial.Span.CopyTo(position);
        trialGradient.Span.CopyTo(gradient.Span);
    }
}
