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

/// <summary>Preconditioned limited-memory BFGS. It stops on the gain that it still predicts, since a relative change says nothing of a value of 10⁷.</summary>
internal sealed class Lbfgs(int dimension)
{
    private const int Memory = 8;

    private readonly Matrix moves = new(Memory, dimension);
    private readonly Matrix changes = new(Memory, dimension);
    private readonly Matrix vectors = new(5, dimension);
    private readonly double[] curvatures = new double[Memory];
    private readonly double[] weights = new double[Memory];

    public (double Value, int Evaluations, ModeStatus Status) Maximise(
        IObjective objective,
        Span<double> position,
        double tolerance,
        int mostEvaluations,
        CancellationToken cancellation
    )
    {
        Span<double> gradient = vectors.Row(0);
        Span<double> direction = vectors.Row(1);
        Span<double> trial = vectors.Row(2);
        Span<double> trialGradient = vectors.Row(3);
        double value = objective.Evaluate(position, gradient);
        int evaluations = 1;
        int stored = 0;
        for (int iteration = 0; double.IsFinite(value); iteration++)
        {
            objective.Accept(position, iteration);
            Direct(objective, gradient, stored, direction);
            double slope = Elementwise.Dot(gradient, direction);
            double step = 1;
            double reached;
            if (slope / 2 < tolerance)
            {
                return (value, evaluations, ModeStatus.Converged);
            }

            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                if (evaluations >= mostEvaluations || !(step > 1e-12))
                {
                    return (value, evaluations, step > 1e-12 ? ModeStatus.EvaluationLimit : ModeStatus.Stalled);
                }

                Elementwise.Combine(step, direction, position, trial);
                reached = objective.Evaluate(trial, trialGradient);
                evaluations++;

                // Where rounding hides the gain, the slope at the trial point still tells whether it overshot.
                double gain = reached - value;
                double noise = 1e-14 * Math.Abs(value);
                if (
                    gain >= (1e-4 * step * slope) + noise
                    || (gain >= -noise && Elementwise.Dot(trialGradient, direction) > -0.8 * slope)
                )
                {
                    break;
                }

                step *= double.IsFinite(gain)
                    ? Math.Clamp(0.5 * step * slope / ((step * slope) - gain), 0.1, 0.5)
                    : 0.1;
            }

            // A pair from a stretch that is not concave would spoil the direction.
            Elementwise.Combine(-1, trialGradient, gradient, gradient);
            double curvature = step * Elementwise.Dot(gradient, direction);
            if (curvature > 1e-8 * step * slope)
            {
                int slot = stored++ % Memory;
                Elementwise.Scale(step, direction, moves.Row(slot));
                gradient.CopyTo(changes.Row(slot));
                curvatures[slot] = curvature;
            }

            trial.CopyTo(position);
            trialGradient.CopyTo(gradient);
            value = reached;
        }

        return (value, evaluations, ModeStatus.Stalled);
    }

    private void Direct(IObjective objective, ReadOnlySpan<double> gradient, int stored, Span<double> direction)
    {
        Span<double> rest = vectors.Row(4);
        int oldest = Math.Max(0, stored - Memory);
        double scale = 1;
        if (stored > 0)
        {
            int newest = (stored - 1) % Memory;
            objective.Precondition(changes.Row(newest), rest);
            scale = curvatures[newest] / Elementwise.Dot(changes.Row(newest), rest);
        }

        gradient.CopyTo(rest);
        for (int i = stored - 1; i >= oldest; i--)
        {
            weights[i % Memory] = Elementwise.Dot(moves.Row(i % Memory), rest) / curvatures[i % Memory];
            Elementwise.AddScaled(rest, -weights[i % Memory], changes.Row(i % Memory));
        }

        objective.Precondition(rest, direction);
        Elementwise.Scale(scale, direction, direction);
        for (int i = oldest; i < stored; i++)
        {
            double correction = Elementwise.Dot(changes.Row(i % Memory), direction) / curvatures[i % Memory];
            Elementwise.AddScaled(direction, weights[i % Memory] - correction, moves.Row(i % Memory));
        }
    }
}
