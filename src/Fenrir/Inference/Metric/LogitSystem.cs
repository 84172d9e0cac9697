namespace Fenrir;

/// <summary>The collapsed density as a Hamiltonian system, under the smoother metric and its soft directions.</summary>
internal sealed class LogitSystem(CollapsedDensity density)
    : SmoothedSystem(new SmootherMetric(density.Problem, density.Problem.Categories)),
        IFusedSystem,
        IPersistentSystem
{
    /// <summary>
    /// In nats. The force's error, measured in the metric, is the sd of the energy error that it would add over a unit
    /// of time if it never averaged out, as rounding does. This much adds little to the integrator's own error, near ½.
    /// </summary>
    private const double LargestForceError = 0.25;

    /// <summary>With fewer log-ratios or samples, the algebra is too small a part of a gradient to matter.</summary>
    private const int SmallestForSingle = 16;

    private SingleForce? single;

    public SoftDirections Soft { get; } = new();

    /// <summary>
    /// Whether trajectories use <see cref="SingleForce"/>, as <see cref="ChoosePrecision"/> last decided.
    /// </summary>
    public bool UsesSinglePrecision { get; private set; }

    /// <summary>
    /// The error of the single-precision force at the last choice, in the metric. It is infinite where that force broke
    /// down, and null for a table too small to try it.
    /// </summary>
    public double? ForceError { get; private set; }

    /// <summary>Builds the metric and its soft directions from a window, and chooses the precision.</summary>
    /// <param name="window">The window.</param>
    /// <param name="scatterRoot">A root of its mean Ξ_N, if it has one.</param>
    /// <param name="widensCategories">
    /// Whether rare categories get directions too, which helps only their absences.
    /// </param>
    public void Rebuild(WarmupWindow window, Matrix? scatterRoot, bool widensCategories = true)
    {
        Problem problem = density.Problem;
        Metric.Rebuild(window.Parameters, window.Curvature, window.Precisions);

        // A wide problem's c already allows for what a category can follow.
        widensCategories &= !problem.IsWide(problem.Striped.Slots);
        Soft.OfCategories =
            widensCategories && scatterRoot is not null
                ? [.. RareCategoryDirections.Find(problem, Metric, window, scatterRoot)]
                : [];
        Matrix? factors = StrongFactors.Of(problem, window, scatterRoot);
        Soft.OfSamples = factors is null ? null : ShallowSampleDirections.Find(problem, window, factors);
        ChoosePrecision(window.Logits.Flat);
    }

    /// <summary>Takes single precision if its force is close enough to the gradient at a typical position.</summary>
    public void ChoosePrecision(Span<double> position)
    {
        // The fused passes take one row at a time, with every category asked about.
        Problem problem = density.Problem;
        bool canFuse = problem.Plan.Columns is null && problem.Striped.Offsets is null;
        if (!canFuse || Math.Min(problem.Ratios, problem.Samples) < SmallestForSingle)
        {
            return;
        }

        single ??= new SingleForce(density);
        ForceError = MeasureError(single, position);
        UsesSinglePrecision = ForceError <= LargestForceError;
    }

    /// <summary>Goes back to double precision until the next choice.</summary>
    public void UseDoublePrecision() => UsesSinglePrecision = false;

    [MethodImpl(Jit.Hot)]
    public bool DriftAndKick(
        Span<double> position,
        Span<double> momentum,
        double drift,
        double kick,
        Span<double> scratch
    )
    {
        if (!UsesSinglePrecision)
        {
            Drift(momentum, drift, position);
        }
        else
        {
            DriftAndRead(single!, momentum, drift, position, scratch);
            if (single!.TryKick(scratch, kick, momentum))
            {
                return true;
            }
        }

        // Where single precision breaks down depends on the position alone, so the force still does.
        double value = density.Evaluate(position, scratch);
        Elementwise.AddScaled(momentum, kick, scratch);
        return double.IsFinite(value);
    }

    public override double Evaluate(Span<double> position, Span<double> gradient) =>
        density.Evaluate(position, gradient);

    public override void DrawMomentum(ref RandomSource random, Span<double> momentum)
    {
        base.DrawMomentum(ref random, momentum);
        Soft.Draw(ref random, momentum);
    }

    public void RefreshMomentum(ref RandomSource random, Span<double> momentum, double keep, Span<double> scratch)
    {
        Metric.Draw(ref random, scratch);
        Soft.Draw(ref random, scratch, keep);
        Elementwise.Scale(keep, momentum, momentum);
        Elementwise.AddScaled(momentum, Math.Sqrt(1 - (keep * keep)), scratch);
    }

    public override void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position)
    {
        base.Drift(momentum, time, position);
        Soft.Drift(momentum, time, position);
    }

    public override double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch) =>
        base.Kinetic(momentum, scratch) + Soft.Kinetic(momentum);

    /// <summary>
    /// Each row is read as soon as it has moved. The reference moves first, since every row needs it.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void DriftAndRead(
        SingleForce force,
        ReadOnlySpan<double> momentum,
        double time,
        Span<double> position,
        Span<double> odds
    )
    {
        int slots = density.Problem.Striped.Slots;
        int ratios = density.Problem.Ratios;
        Soft.Drift(momentum, time, position);
        Metric.AddInverseTimes(ratios, momentum[^slots..], time, position[^slots..]);
        force.Begin();
        for (int d = 0; d < ratios; d++)
        {
            Metric.AddInverseTimes(d, momentum.Slice(d * slots, slots), time, position.Slice(d * slots, slots));
            force.Read(d, position, odds);
        }
    }

    /// <summary>√(δ'M⁻¹δ), where δ is the gradient less the force.</summary>
    private double MeasureError(SingleForce force, Span<double> position)
    {
        Span<double> error = density.Problem.Striped.NewLogits().Flat;
        Span<double> scratch = density.Problem.Striped.NewLogits().Flat;
        if (!double.IsFinite(density.Evaluate(position, error)) || !force.TryKickAt(position, -1, error, scratch))
        {
            return double.PositiveInfinity;
        }

        // The soft directions drift by momenta of their own too, which a drift back with no momentum takes off.
        scratch.Clear();
        Drift(error, 1, scratch);
        Soft.Drift(density.Problem.Striped.NewLogits().Flat, -1, scratch);
        double square = Elementwise.Dot(error, scratch);
        return double.IsNaN(square) ? double.PositiveInfinity : Math.Sqrt(Math.Abs(square));
    }
}
