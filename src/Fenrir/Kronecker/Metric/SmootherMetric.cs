namespace Fenrir;

/// <summary>
/// An approximation to the posterior precision with one block for each category or axis: M = H + c A⁻¹, where H =
/// diag(h) is the likelihood's curvature, c the block's prior precision and A the covariance over time. By Woodbury M⁻¹
/// = H⁻¹ − c H⁻¹ (A + c H⁻¹)⁻¹ H⁻¹, and A + c H⁻¹ is the same model with γ raised by c / h. So M⁻¹p is the filter and
/// its transpose with the block's raised gains. See docs/mathematics.md, "The metric".
/// </summary>
internal sealed class SmootherMetric
{
    /// <summary>h is raised by this share of c, which leaves nine digits after Woodbury's subtraction.</summary>
    public const double LeastCurvature = 1e-7;

    private readonly Problem problem;
    private readonly WhiteningMap[] raised;
    private readonly Matrix curvature;
    private readonly Matrix inverseCurvature;
    private readonly AlignedBuffer isSample;
    private readonly AlignedBuffer scratch;
    private readonly double[] precisions;
    private readonly double[] raisedGammas;

    public SmootherMetric(Problem problem, int blocks)
    {
        this.problem = problem;
        Whitener = new Whitener(problem);
        raised = [.. Enumerable.Range(0, blocks).Select(_ => Whitener.NewMap())];
        curvature = new Matrix(blocks, problem.Striped.Slots);
        inverseCurvature = new Matrix(blocks, Slots);
        scratch = new AlignedBuffer(Slots);
        precisions = new double[blocks];

        raisedGammas = new double[problem.Samples];
        isSample = new AlignedBuffer(Slots);
        foreach (int slot in problem.Striped.SlotOf)
        {
            isSample.Span[slot] = 1;
        }
    }

    /// <summary>L, with A⁻¹ = L'L. A change of its parameters outdates every block.</summary>
    public Whitener Whitener { get; }

    private int Slots => curvature.Columns;

    public void Rebuild(ReadOnlySpan<double> parameters, Matrix curvatures, ReadOnlySpan<double> priorPrecisions)
    {
        Whitener.SetParameters(parameters);
        for (int block = 0; block < precisions.Length; block++)
        {
            Rebuild(block, curvatures.Row(block), priorPrecisions[block]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Rebuild(int block, ReadOnlySpan<double> likelihoodCurvature, double precision)
    {
        Span<double> h = curvature.Row(block);
        Span<double> inverse = inverseCurvature.Row(block);
        precisions[block] = precision;
        Elementwise.Shift(LeastCurvature * precision, likelihoodCurvature, h);
        Elementwise.Reciprocal(1, h, inverse);
        Elementwise.Multiply(1, isSample.Span, inverse, inverse);
        int[] slotOf = problem.Striped.SlotOf;
        double[] gammas = problem.Schedule.Gammas;
        for (int t = 0; t < slotOf.Length; t++)
        {
            raisedGammas[t] = gammas[t] + (precision * inverse[slotOf[t]]);
        }

        Whitener.LoadWith(raisedGammas, raised[block]);
    }

    /// <summary>ln |M| for one block, from M = H (A + c H⁻¹) A⁻¹.</summary>
    public double LogDeterminant(int block)
    {
        Elementwise.Log(curvature.Row(block), scratch.Span);
        return Elementwise.Dot(isSample.Span, scratch.Span) + raised[block].LogDeterminant - Whitener.LogDeterminant;
    }

    /// <summary>target += weight × M⁻¹ p.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddInverseTimes(ReadOnlySpan<double> p, double weight, Span<double> target)
    {
        for (int block = 0; block < precisions.Length; block++)
        {
            AddInverseTimes(block, p.Slice(block * Slots, Slots), weight, target.Slice(block * Slots, Slots));
        }
    }

    /// <summary>The same for one block.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddInverseTimes(int block, ReadOnlySpan<double> p, double weight, Span<double> target)
    {
        ReadOnlySpan<double> inverse = inverseCurvature.Row(block);
        Span<double> work = scratch.Span;
        Elementwise.Multiply(1, p, inverse, work);
        raised[block].Divide(work);
        Elementwise.Combine(-precisions[block], work, p, work);
        Elementwise.AddProduct(target, weight, inverse, work);
    }

    /// <summary>p ~ N(0, M).</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(ref RandomSource random, Span<double> p)
    {
        Span<double> priorNoise = scratch.Span;
        for (int block = 0; block < precisions.Length; block++)
        {
            Span<double> own = p.Slice(block * Slots, Slots);
            Variates.Normal(ref random, own);
            Variates.Normal(ref random, priorNoise);
            RootTimes(block, own, priorNoise, own);
        }
    }

    /// <summary>target = K ε = √h ε₁ + √c L'ε₂ for one block, where K K' = M. The target may be ε₁.</summary>
    [MethodImpl(Jit.Hot)]
    public void RootTimes(
        int block,
        ReadOnlySpan<double> likelihoodNoise,
        ReadOnlySpan<double> priorNoise,
        Span<double> target
    )
    {
        priorNoise.CopyTo(scratch.Span);
        Whitener.Map.Backward(scratch.Span);
        likelihoodNoise.CopyTo(target);
        Elementwise.MultiplyByRoot(target, curvature.Row(block));
        Elementwise.AddScaled(target, Math.Sqrt(precisions[block]), scratch.Span);
    }

    /// <summary>ε += K'x for one block.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddRootTransposeTimes(
        int block,
        ReadOnlySpan<double> x,
        Span<double> likelihoodNoise,
        Span<double> priorNoise
    )
    {
        x.CopyTo(scratch.Span);
        Elementwise.MultiplyByRoot(scratch.Span, curvature.Row(block));
        Elementwise.AddScaled(likelihoodNoise, 1, scratch.Span);
        Whitener.Map.Forward(x, default, scratch.Span);
        Elementwise.AddScaled(priorNoise, Math.Sqrt(precisions[block]), scratch.Span);
    }

    /// <summary>
    /// row ← S row, where S = I − M⁻¹H = c H⁻¹ (A + c H⁻¹)⁻¹ keeps the part of a path that the counts leave free.
    /// </summary>
    public void KeepFreePart(int block, Span<double> row)
    {
        raised[block].Divide(row);
        Elementwise.Multiply(precisions[block], inverseCurvature.Row(block), row, row);
    }

    /// <summary>row ← S' row.</summary>
    public void KeepFreePartTransposed(int block, Span<double> row)
    {
        Elementwise.Multiply(precisions[block], inverseCurvature.Row(block), row, row);
        raised[block].Divide(row);
    }

    /// <summary>errors = the row whitened under A + c H⁻¹, the covariance of what the counts show of it.</summary>
    [MethodImpl(Jit.Inline)]
    public void WhitenRaised(int block, ReadOnlySpan<double> row, Span<double> errors) =>
        raised[block].Forward(row, default, errors);
}
