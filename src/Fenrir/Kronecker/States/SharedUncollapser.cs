namespace Fenrir;

/// <summary>
/// Draws states that series share, and their own, by the simulation smoother of Durbin and Koopman (2002): with Θ⁺ and
/// η⁺ from the prior, Θ = Θ⁺ + Cov(Θ, η) A⁻¹(η − η⁺).
/// </summary>
internal sealed class SharedUncollapser(Problem problem, JointPrior prior, int extraRows, double initialWidening)
    : Uncollapser(problem, prior.Schedule, prior.NoiseRows + problem.Samples, extraRows)
{
    /// <summary>The misfit that may be left, in squares, as a share of the samples' own noise.</summary>
    private const double Tolerance = 1e-12;

    private const int MostIterations = 100;

    private readonly Problem problem = problem;
    private readonly JointPrior prior = prior;
    private readonly Whitener whitener = new(problem, initialWidening);
    private readonly Matrix striped = problem.Striped.NewLogits();

    // A row for each sample. The misfit is η, then η − η⁺, and then what the states have yet to take up of that.
    private readonly Matrix misfit = new(problem.Samples, problem.Ratios);
    private readonly Matrix direction = new(problem.Samples, problem.Ratios);
    private readonly Matrix work = new(problem.Samples, problem.Ratios);

    /// <summary>ln |A| for the parameters of the last pass.</summary>
    public double LogDeterminant => whitener.LogDeterminant;

    public override void Filter(ReadOnlySpan<double> parameters)
    {
        whitener.SetParameters(parameters);
        Values.Flat.CopyTo(misfit.Flat);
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
        prior.SubtractSignals(misfit);
        for (int sample = 0; sample < problem.Samples; sample++)
        {
            double noiseSd = Math.Sqrt(problem.Schedule.Gammas[sample]);
            Elementwise.AddScaled(misfit.Row(sample), -noiseSd, Noise.Rows.Row(prior.NoiseRows + sample));
        }

        TakeUpMisfit();
        prior.WriteStates(States);
    }

    /// <summary>
    /// Conjugate gradients, preconditioned by the density's A⁻¹. One step is exact but for two things: rounding under a
    /// vast prior variance, and a trend whose W over parts of a step does not add up, as the wanted times may cut it.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void TakeUpMisfit()
    {
        direction.Flat.Clear();
        double enough = 0;
        double lastSquares = 1;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            DivideByCovariance(misfit, work);
            double squares = Elementwise.Dot(misfit.Flat, work.Flat);
            enough = iteration == 0 ? Tolerance * squares : enough;
            if (squares == 0)
            {
                return;
            }

            Elementwise.Combine(squares / lastSquares, direction.Flat, work.Flat, direction.Flat);
            lastSquares = squares;
            MultiplyByCovariance(direction, work);
            double step = squares / Elementwise.Dot(direction.Flat, work.Flat);
            prior.AddShifts(step);
            Elementwise.AddScaled(misfit.Flat, -step, work.Flat);
            if (Elementwise.Dot(misfit.Flat, misfit.Flat) <= enough)
            {
                return;
            }
        }

        throw Breakdown.At("a draw of the shared states");
    }

    private void DivideByCovariance(Matrix rows, Matrix quotient)
    {
        problem.Striped.ToLogits(rows.Span, striped.Flat);
        for (int d = 0; d < problem.Ratios; d++)
        {
            whitener.Map.Divide(striped.Row(d));
        }

        problem.Striped.ToRows(striped.Flat, quotient.Span, asRatios: false);
    }

    /// <summary>
    /// A times some rows, by the prior's own steps. It leaves their shifts of the states in the prior.
    /// </summary>
    private void MultiplyByCovariance(Matrix rows, Matrix product)
    {
        for (int sample = 0; sample < problem.Samples; sample++)
        {
            Elementwise.Scale(problem.Schedule.Gammas[sample], rows.Row(sample), product.Row(sample));
        }

        prior.FindShifts(rows, product);
    }
}
