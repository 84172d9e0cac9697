namespace Fenrir;

/// <summary>
/// An approximation to the posterior precision with one block a category: M = H + c A⁻¹, where H = diag(h), c is the
/// category's prior precision and A the covariance of η over time. By Woodbury M⁻¹ = H⁻¹ − c H⁻¹ (A + c H⁻¹)⁻¹ H⁻¹, and
/// A + c H⁻¹ is the same model with γ raised by c / h. So M⁻¹p is the filter and its transpose with that category's
/// gains. See docs/mathematics.md, "The metric".
/// </summary>
internal sealed class SmootherMetric
{
    /// <summary>h is n π plus this share of c, which leaves nine digits after Woodbury's subtraction.</summary>
    public const double LeastCurvature = 1e-7;

    private readonly Problem problem;
    private readonly Whitener whitener;
    private readonly Matrix raisedGains;
    private readonly Matrix curvature;
    private readonly Matrix inverseCurvature;
    private readonly AlignedBuffer scratch;
    private readonly double[] precisions;
    private readonly double[] raisedGammas;
    private readonly double[] logDeterminants;

    public SmootherMetric(Problem problem)
    {
        this.problem = problem;
        whitener = new Whitener(problem);
        raisedGains = new Matrix(problem.Categories, whitener.Filter.GainsLength);
        curvature = problem.Striped.NewLogits();
        inverseCurvature = problem.Striped.NewLogits();
        scratch = new AlignedBuffer(Slots);
        precisions = new double[problem.Categories];
        logDeterminants = new double[problem.Categories];
        raisedGammas = new double[problem.Samples];
    }

    private int Slots => curvature.Columns;

    [MethodImpl(Jit.Hot)]
    public void Rebuild(ReadOnlySpan<double> parameters, Matrix expectedCounts, ReadOnlySpan<double> priorPrecisions)
    {
        priorPrecisions.CopyTo(precisions);
        whitener.SetParameters(parameters);
        int[] slotOf = problem.Striped.SlotOf;
        for (int d = 0; d < precisions.Length; d++)
        {
            Span<double> h = curvature.Row(d);
            Span<double> inverse = inverseCurvature.Row(d);
            Elementwise.Shift(LeastCurvature * precisions[d], expectedCounts.Row(d), h);
            for (int t = 0; t < slotOf.Length; t++)
            {
                inverse[slotOf[t]] = 1 / h[slotOf[t]];
                raisedGammas[t] = problem.Schedule.Gammas[t] + (precisions[d] * inverse[slotOf[t]]);
            }

            // M = H (A + c H⁻¹) A⁻¹.
            double raisedLogDeterminant = whitener.GainsFor(raisedGammas, raisedGains.Row(d));
            logDeterminants[d] = raisedLogDeterminant - whitener.LogDeterminant + SumOfLogs(h);
        }
    }

    /// <summary>target += weight × M⁻¹ p.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddInverseTimes(ReadOnlySpan<double> p, double weight, Span<double> target)
    {
        for (int d = 0; d < precisions.Length; d++)
        {
            AddInverseTimes(d, p.Slice(d * Slots, Slots), weight, target.Slice(d * Slots, Slots));
        }
    }

    /// <summary>The same for one category's block.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddInverseTimes(int category, ReadOnlySpan<double> p, double weight, Span<double> target)
    {
        ReadOnlySpan<double> inverse = inverseCurvature.Row(category);
        ReadOnlySpan<double> gains = raisedGains.Row(category);
        Span<double> work = scratch.Span;
        Elementwise.Multiply(1, p, inverse, work);
        whitener.Filter.Forward(gains, work, default, work);
        whitener.Filter.Backward(gains, work);
        Elementwise.Combine(-precisions[category], work, p, work);
        Elementwise.AddProduct(target, weight, inverse, work);
    }

    /// <summary>target = M x for one category's block.</summary>
    [MethodImpl(Jit.Hot)]
    public void Times(int category, ReadOnlySpan<double> x, Span<double> target)
    {
        whitener.Forward(x, default, target);
        whitener.Backward(target);
        Elementwise.Scale(precisions[category], target, target);
        Elementwise.AddProduct(target, 1, curvature.Row(category), x);
    }

    /// <summary>ln |M| for one category's block.</summary>
    public double LogDeterminant(int category) => logDeterminants[category];

    /// <summary>row ← L' row, where A⁻¹ = L'L.</summary>
    public void CarryBack(Span<double> row) => whitener.Backward(row);

    /// <summary>p ~ N(0, M), as √h ε₁ + √c L'ε₂.</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(ref RandomSource random, Span<double> p)
    {
        Span<double> noise = scratch.Span;
        Variates.Normal(ref random, p);
        Elementwise.MultiplyByRoot(p, curvature.Flat);
        for (int d = 0; d < precisions.Length; d++)
        {
            Variates.Normal(ref random, noise);
            whitener.Backward(noise);
            Elementwise.AddScaled(p.Slice(d * Slots, Slots), Math.Sqrt(precisions[d]), noise);
        }
    }

    /// <summary>Over the slots that hold a sample.</summary>
    private double SumOfLogs(ReadOnlySpan<double> row)
    {
        Span<double> logs = scratch.Span;
        Elementwise.Log(row, logs);
        double sum = 0;
        foreach (int slot in problem.Striped.SlotOf)
        {
            sum += logs[slot];
        }

        return sum;
    }
}
