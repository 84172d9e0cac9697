namespace Fenrir;

/// <summary>
/// An approximation to the posterior precision with one block a category: M = H + c A⁻¹, where H = diag(n π), c is the
/// category's prior precision and A the covariance of η over time. By Woodbury M⁻¹ = H⁻¹ − c H⁻¹ (A + c H⁻¹)⁻¹ H⁻¹, and
/// A + c H⁻¹ is the same model with γ raised by c / h. So M⁻¹p is the filter and its transpose with that category's gains.
/// </summary>
internal sealed class SmootherMetric
{
    /// <summary>Keeping h above this share of c leaves nine digits after the subtraction.</summary>
    private const double LeastCurvature = 1e-7;

    private readonly Problem problem;
    private readonly FilterGains gains;
    private readonly StripedFilter filter;
    private readonly Matrix categoryGains, priorGains, inverseCurvature, scratch;
    private readonly double[] precisions, raisedVariances;

    public SmootherMetric(Problem problem)
    {
        this.problem = problem;
        gains = new FilterGains(problem.Schedule);
        gains.SetParameters(problem.Space.CentralParameters());
        filter = problem.Striped.NewFilter(gains);
        (categoryGains, priorGains) = (new Matrix(problem.Categories, filter.GainsLength), new Matrix(1, filter.GainsLength));
        (inverseCurvature, scratch) = (problem.Striped.NewLogits(), new Matrix(2, filter.Slots));
        (precisions, raisedVariances) = (new double[problem.Categories], new double[problem.Samples]);
    }

    [MethodImpl(Jit.Hot)]
    public void Rebuild(ReadOnlySpan<double> parameters, Matrix curvature, ReadOnlySpan<double> priorPrecisions)
    {
        priorPrecisions.CopyTo(precisions);
        gains.SetParameters(parameters);
        filter.LoadSteps(gains.AllSteps);
        filter.LoadGains(gains.Gains, gains.ForecastVariances, priorGains.Row(0));
        int[] slotOf = problem.Striped.SlotOf;
        for (int d = 0; d < precisions.Length; d++)
        {
            Span<double> h = curvature.Row(d), inverse = inverseCurvature.Row(d);
            for (int t = 0; t < slotOf.Length; t++)
            {
                inverse[slotOf[t]] = 1 / (h[slotOf[t]] + (LeastCurvature * precisions[d]));
                raisedVariances[t] = problem.Schedule.Gammas[t] + (precisions[d] * inverse[slotOf[t]]);
            }

            gains.Run(raisedVariances);
            filter.LoadGains(gains.Gains, gains.ForecastVariances, categoryGains.Row(d));
        }
    }

    /// <summary>target += weight × M⁻¹ p.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddInverseTimes(ReadOnlySpan<double> p, double weight, Span<double> target)
    {
        int slots = filter.Slots;
        Span<double> work = scratch.Row(0);
        for (int d = 0; d < precisions.Length; d++)
        {
            ReadOnlySpan<double> row = p.Slice(d * slots, slots), inverse = inverseCurvature.Row(d), table = categoryGains.Row(d);
            Elementwise.Multiply(1, row, inverse, work);
            filter.Forward(table, work, default, work);
            filter.Backward(table, work);
            Elementwise.Combine(-precisions[d], work, row, work);
            Elementwise.AddProduct(target.Slice(d * slots, slots), weight, inverse, work);
        }
    }

    /// <summary>p ~ N(0, M), as √h ε₁ + √c backward(ε₂).</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(ref RandomSource random, Span<double> p)
    {
        int slots = filter.Slots;
        Span<double> root = scratch.Row(0), noise = scratch.Row(1);
        for (int d = 0; d < precisions.Length; d++)
        {
            // An unused slot has an inverse curvature of 0: its momentum is made finite here, and never moves it.
            Span<double> row = p.Slice(d * slots, slots);
            Elementwise.Shift(1e-300, inverseCurvature.Row(d), root);
            Elementwise.InverseRoot(root, root);
            Variates.Normal(ref random, noise);
            Elementwise.Multiply(1, root, noise, row);
            Variates.Normal(ref random, noise);
            filter.Backward(priorGains.Row(0), noise);
            Elementwise.AddScaled(row, Math.Sqrt(precisions[d]), noise);
        }
    }
}
