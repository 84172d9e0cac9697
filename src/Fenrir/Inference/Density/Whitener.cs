namespace Fenrir;

/// <summary>
/// The filter as a linear map L from η over time to its whitened errors, with L'L = A⁻¹, for the parameters last set.
/// One thread's workspace; nothing allocates.
/// </summary>
internal sealed class Whitener
{
    private readonly Problem problem;
    private readonly AlignedBuffer stripedGains;
    private readonly AlignedBuffer logs;
    private readonly PriorMean? priorMean;
    private readonly double[] parameters;
    private readonly bool transitionsAreLearned;

    public Whitener(Problem problem)
    {
        this.problem = problem;
        parameters = problem.Space.Parameters.Central();
        transitionsAreLearned = Array.Exists(problem.Space.Parameters.Priors, prior => prior.IsOfFraction);
        Gains = new FilterGains(problem.Schedule);
        Gains.SetParameters(parameters);
        Filter = problem.Striped.NewFilter(Gains);
        stripedGains = new AlignedBuffer(Filter.GainsLength);
        logs = new AlignedBuffer(problem.Samples);
        priorMean = problem.Striped.HasPriorMean ? new PriorMean(problem) : null;
        priorMean?.Load(Gains);
        LogDeterminant = Stripe(stripedGains.Span);
    }

    /// <summary>ln |A| = Σ ln q.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>The mean of η: P striped rows. Null where it is zero.</summary>
    public Matrix? Mean => priorMean?.Values;

    /// <summary>The layout with the current F and G, for use with the gains of <see cref="GainsFor"/>.</summary>
    public StripedFilter Filter { get; }

    private FilterGains Gains { get; }

    [MethodImpl(Jit.Hot)]
    public void SetParameters(ReadOnlySpan<double> values)
    {
        if (problem.Space.Parameters.GiveSameFilter(values, parameters))
        {
            return;
        }

        values.CopyTo(parameters);
        Gains.SetParameters(values);
        if (transitionsAreLearned)
        {
            Filter.LoadSteps(Gains.AllSteps);
            priorMean?.Load(Gains);
        }

        LogDeterminant = Stripe(stripedGains.Span);
    }

    /// <summary>
    /// errors = L (values − reference). The reference may be empty, and the errors may be the values.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public void Forward(ReadOnlySpan<double> values, ReadOnlySpan<double> reference, Span<double> errors) =>
        Filter.Forward(stripedGains.Span, values, reference, errors);

    /// <summary>row ← L' row.</summary>
    [MethodImpl(Jit.Inline)]
    public void Backward(Span<double> row) => Filter.Backward(stripedGains.Span, row);

    /// <summary>Writes A⁻¹x and returns −½ x'A⁻¹x. The pull may be the path itself.</summary>
    public double Pull(ReadOnlySpan<double> path, Span<double> pull)
    {
        Forward(path, default, pull);
        double squares = Elementwise.Dot(pull, pull);
        Backward(pull);
        return -0.5 * squares;
    }

    /// <summary>Writes the striped gains of the same model with other values of γ, and returns its ln |A|.</summary>
    public double GainsFor(ReadOnlySpan<double> gammas, Span<double> striped)
    {
        Gains.Run(gammas);
        return Stripe(striped);
    }

    private double Stripe(Span<double> striped)
    {
        Filter.LoadGains(Gains.Gains, Gains.ForecastVariances, striped);
        Elementwise.Log(Gains.ForecastVariances, logs.Span);
        return Elementwise.Sum(logs.Span);
    }
}
