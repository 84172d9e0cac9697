namespace Fenrir;

/// <summary>
/// ln p(Y, η) with Θ and Σ integrated out, and its exact gradient, on striped logits: docs/mathematics.md, "Density and
/// gradient". One thread's workspace; nothing allocates.
/// </summary>
internal sealed class CollapsedDensity
{
    private readonly StripedData data;
    private readonly ScatterFactor scatter;
    private readonly AlignedBuffer softmaxRoom;

    /// <summary>
    /// The scatter, if it takes residuals and coefficients from a <see cref="StillBatch"/> in place of E.
    /// </summary>
    private readonly DenseScatter? ofResiduals;

    /// <summary>Room for the logits with their offsets, if there are any.</summary>
    private readonly Matrix? offsetLogits;
    private readonly double[] parameters;
    private double logNormaliser;

    public CollapsedDensity(Problem problem, ReadOnlySpan<double> parameters)
    {
        Problem = problem;
        data = problem.Striped;
        Whitener = new Whitener(problem);
        scatter = ScatterFactor.For(problem);
        ofResiduals = problem.Plan.Columns is { PathColumnCount: 0 } ? scatter as DenseScatter : null;
        softmaxRoom = new AlignedBuffer(2 * data.Slots);
        offsetLogits = data.Offsets?.Copy();
        this.parameters = new double[parameters.Length];
        SetParameters(parameters);
    }

    public Problem Problem { get; }

    public Whitener Whitener { get; }

    public ReadOnlySpan<double> Parameters => parameters;

    /// <summary>s.</summary>
    public double Scale => Problem.Space.Parameters.ScaleIn(parameters);

    /// <summary>
    /// E after <see cref="WriteScatter"/>. On a wide problem, K⁻¹E after <see cref="Evaluate"/>. Else undefined.
    /// </summary>
    public Matrix Errors => scatter.Errors;

    /// <summary>How many gradients have been taken.</summary>
    public long Gradients { get; private set; }

    /// <summary>The likelihood's part of the last <see cref="Evaluate"/>.</summary>
    public double LogLikelihood { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void SetParameters(ReadOnlySpan<double> values)
    {
        values.CopyTo(parameters);
        Whitener.SetParameters(values);
        int ratios = Problem.Ratios;
        double priorLogDeterminant = data.ShapeLogDeterminant + (ratios * Math.Log(Scale));
        logNormaliser =
            data.LogConstant
            - (0.5 * ratios * Whitener.LogDeterminant)
            + (0.5 * Problem.Space.DegreesOfFreedom * priorLogDeterminant);
    }

    /// <summary>ln p(η), which is also the likelihood of the parameters. NaN if the arithmetic breaks down.</summary>
    [MethodImpl(Jit.Hot)]
    public double LogPrior(ReadOnlySpan<double> logits)
    {
        if (ofResiduals is null)
        {
            WhitenErrors(logits, Whitener.Map.Shared);
        }
        else
        {
            WhitenErrors(logits, shared: null);
            ofResiduals.MoreErrors = Whitener.Map.Shared!.Regress(scatter.Errors);
        }

        return logNormaliser - (0.5 * Problem.PosteriorDegreesOfFreedom * scatter.Factor(Scale));
    }

    /// <summary>Writes Ξ_N on and above its diagonal.</summary>
    public void WriteScatter(ReadOnlySpan<double> logits, Matrix target)
    {
        WhitenErrors(logits, Whitener.Map.Shared);
        Problem.Space.Model.Covariance.Write(Scale, target.Span);
        Dense.AddRowGram(Errors.Span, target.Span);
    }

    /// <summary>Counts a gradient that was taken with Σ given.</summary>
    public void CountGradient() => Gradients++;

    /// <summary>Returns ln p(Y | η) and writes its gradient.</summary>
    public double Likelihood(Span<double> logits, Span<double> gradient)
    {
        if (offsetLogits is not null)
        {
            Elementwise.Combine(1, data.Offsets!.Flat, logits, offsetLogits.Flat);
            logits = offsetLogits.Flat;
        }

        var logitRows = new MatrixSpan(logits, Problem.Categories, data.Slots);
        var gradientRows = new MatrixSpan(gradient, Problem.Categories, data.Slots);
        return Softmax.LogLikelihood(logitRows, data.Counts.Span, data.Totals.Flat, gradientRows, softmaxRoom.Span);
    }

    /// <summary>ln p(Y, η) alone. The gradient's room is needed all the same, and is left undefined.</summary>
    public double Value(Span<double> logits, Span<double> gradient)
    {
        LogLikelihood = Likelihood(logits, gradient);
        return LogLikelihood + LogPrior(logits);
    }

    [MethodImpl(Jit.Hot)]
    public double Evaluate(Span<double> logits, Span<double> gradient)
    {
        Gradients++;
        double value = Value(logits, gradient);
        if (double.IsNaN(value))
        {
            return value;
        }

        // The prior's gradient in E is −ν_N Ξ_N⁻¹ E. Carried back to η, it pulls each logit one way and the reference
        // the other.
        int slots = data.Slots;
        double freedom = Problem.PosteriorDegreesOfFreedom;
        Matrix solved = scatter.Solve();
        SharedCorrection? shared = ofResiduals is null ? Whitener.Map.Shared : null;
        Span<double> reference = gradient.Slice(Problem.Ratios * slots, slots);
        for (int d = 0; d < Problem.Ratios; d++)
        {
            Span<double> pull = solved.Row(d);
            shared?.Backward(pull);
            Whitener.Map.FilterBackward(pull);
            Elementwise.AddScaled(gradient.Slice(d * slots, slots), -freedom, pull);
            Elementwise.AddScaled(reference, freedom, pull);
        }

        return value;
    }

    /// <summary>After <see cref="Evaluate"/>: c_d, the precision that the prior gives each category's logit.</summary>
    public void PriorPrecisions(Span<double> target)
    {
        scatter.InverseDiagonal(target);
        Elementwise.Scale(Problem.PosteriorDegreesOfFreedom, target, target);
    }

    /// <summary>n π in every cell, which is also the likelihood's curvature.</summary>
    [MethodImpl(Jit.Hot)]
    public void ExpectedCounts(ReadOnlySpan<double> logits, Matrix target)
    {
        logits.CopyTo(target.Flat);
        if (data.Offsets is { } offsets)
        {
            Elementwise.AddScaled(target.Flat, 1, offsets.Flat);
        }

        Softmax.InPlace(target.Span, softmaxRoom.Span);
        for (int d = 0; d < target.Rows; d++)
        {
            Elementwise.Multiply(1, target.Row(d), data.Totals.Flat, target.Row(d));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void WhitenErrors(ReadOnlySpan<double> logits, SharedCorrection? shared)
    {
        int slots = data.Slots;
        ReadOnlySpan<double> reference = logits.Slice(Problem.Ratios * slots, slots);
        for (int d = 0; d < Problem.Ratios; d++)
        {
            ReadOnlySpan<double> row = logits.Slice(d * slots, slots);
            Span<double> errors = scatter.Errors.Row(d);
            if (Whitener.Mean is { } mean)
            {
                Elementwise.Combine(-1, mean.Row(d), row, errors);
                row = errors;
            }

            Whitener.Map.FilterForward(row, reference, errors);
            shared?.Forward(errors);
        }
    }
}
