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
    private readonly Matrix categoryGains;
    private readonly Matrix priorGains;
    private readonly Matrix curvature;
    private readonly Matrix inverseCurvature;
    private readonly Matrix scratch;
    private readonly double[] precisions;
    private readonly double[] raisedVariances;
    private readonly double[] logDeterminants;

    public SmootherMetric(Problem problem)
    {
        this.problem = problem;
        gains = new FilterGains(problem.Schedule);
        gains.SetParameters(problem.Space.Parameters.Central());
        filter = problem.Striped.NewFilter(gains);
        categoryGains = new Matrix(problem.Categories, filter.GainsLength);
        priorGains = new Matrix(1, filter.GainsLength);
        curvature = problem.Striped.NewLogits();
        inverseCurvature = problem.Striped.NewLogits();
        scratch = new Matrix(1, filter.Slots);
        precisions = new double[problem.Categories];
        logDeterminants = new double[problem.Categories];
        raisedVariances = new double[problem.Samples];
    }

    [MethodImpl(Jit.Hot)]
    public void Rebuild(ReadOnlySpan<double> parameters, Matrix expectedCounts, ReadOnlySpan<double> priorPrecisions)
    {
        priorPrecisions.CopyTo(precisions);
        gains.SetParameters(parameters);
        filter.LoadSteps(gains.AllSteps);
        filter.LoadGains(gains.Gains, gains.ForecastVariances, priorGains.Row(0));
        double priorLogDeterminant = FilteredLogDeterminant();
        int[] slotOf = problem.Striped.SlotOf;
        for (int d = 0; d < precisions.Length; d++)
        {
            Span<double> h = curvature.Row(d);
            Span<double> inverse = inverseCurvature.Row(d);
            Elementwise.Shift(LeastCurvature * precisions[d], expectedCounts.Row(d), h);
            for (int t = 0; t < slotOf.Length; t++)
            {
                inverse[slotOf[t]] = 1 / h[slotOf[t]];
                raisedVariances[t] = problem.Schedule.Gammas[t] + (precisions[d] * inverse[slotOf[t]]);
            }

            gains.Run(raisedVariances);
            filter.LoadGains(gains.Gains, gains.ForecastVariances, categoryGains.Row(d));
            logDeterminants[d] = FilteredLogDeterminant() - priorLogDeterminant + CurvatureLogDeterminant(h);
        }
    }

    /// <summary>target += weight × M⁻¹ p.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddInverseTimes(ReadOnlySpan<double> p, double weight, Span<double> target)
    {
        for (int d = 0, slots = filter.Slots; d < precisions.Length; d++)
        {
            AddInverseTimes(d, p.Slice(d * slots, slots), weight, target.Slice(d * slots, slots));
        }
    }

    /// <summary>The same for one category's block.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddInverseTimes(int category, ReadOnlySpan<double> p, double weight, Span<double> target)
    {
        ReadOnlySpan<double> inverse = inverseCurvature.Row(category);
        ReadOnlySpan<double> table = categoryGains.Row(category);
        Span<double> work = scratch.Row(0);
        Elementwise.Multiply(1, p, inverse, work);
        filter.Forward(table, work, default, work);
        filter.Backward(table, work);
        Elementwise.Combine(-precisions[category], work, p, work);
        Elementwise.AddProduct(target, weight, inverse, work);
    }

    /// <summary>target = M x for one category's block.</summary>
    [MethodImpl(Jit.Hot)]
    public void Times(int category, ReadOnlySpan<double> x, Span<double> target)
    {
        filter.Forward(priorGains.Row(0), x, default, target);
        CarryBack(target);
        Elementwise.Scale(precisions[category], target, target);
        Elementwise.AddProduct(target, 1, curvature.Row(category), x);
    }

    /// <summary>ln |M| for one category's block.</summary>
    public double LogDeterminant(int category) => logDeterminants[category];

    /// <summary>row ← L' row, where A⁻¹ = L'L.</summary>
    public void CarryBack(Span<double> row) => filter.Backward(priorGains.Row(0), row);

    /// <summary>p ~ N(0, M), as √h ε₁ + √c backward(ε₂).</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(ref RandomSource random, Span<double> p)
    {
        Span<double> noise = scratch.Row(0);
        Variates.Normal(ref random, p);
        Elementwise.MultiplyByRoot(p, curvature.Flat);
        for (int d = 0, slots = filter.Slots; d < precisions.Length; d++)
        {
            Variates.Normal(ref random, noise);
            CarryBack(noise);
            Elementwise.AddScaled(p.Slice(d * slots, slots), Math.Sqrt(precisions[d]), noise);
        }
    }

    /// <summary>ln |H|, over the slots that hold a sample.</summary>
    private double CurvatureLogDeterminant(ReadOnlySpan<double> h)
    {
        Span<double> logs = scratch.Row(0);
        Elementwise.Log(h, logs);
        double sum = 0;
        foreach (int slot in problem.Striped.SlotOf)
        {
            sum += logs[slot];
        }

        return sum;
    }

    /// <summary>The log determinant of the covariance over time that was last filtered.</summary>
    private double FilteredLogDeterminant()
    {
        Span<double> logs = scratch.Row(0)[..problem.Samples];
        Elementwise.Log(gains.ForecastVariances, logs);
        return Elementwise.Sum(logs);
    }
}
