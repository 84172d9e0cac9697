namespace Fenrir;

/// <summary>
/// The filter as a linear map L from η over time to its whitened errors, with L'L = A⁻¹, for the parameters last set.
/// One thread's workspace; nothing allocates.
/// </summary>
internal sealed class Whitener
{
    private readonly Problem problem;
    private readonly FilterGains gains;
    private readonly StripedFilter filter;
    private readonly SharedPrior? sharedPrior;
    private readonly AlignedBuffer logs;
    private readonly PriorMean? priorMean;
    private readonly double[] parameters;
    private readonly double[] gammasByStep;

    /// <param name="problem">The problem.</param>
    /// <param name="initialWidening">A factor on C₀, to see how much the starts matter.</param>
    public Whitener(Problem problem, double initialWidening = 1)
    {
        this.problem = problem;
        parameters = problem.Space.Parameters.Central();

        IStepPlan steps = (problem.Plan.Steps as StackedSteps)?.Widened(initialWidening) ?? problem.Plan.Steps;
        gains = new FilterGains(steps) { InitialWidening = initialWidening };
        gains.SetParameters(parameters);
        filter = problem.Striped.NewFilter(gains);
        sharedPrior = problem.Plan.Columns is { } columns
            ? new SharedPrior(columns, problem.Striped, initialWidening)
            : null;
        sharedPrior?.SetParameters(parameters);
        gammasByStep = new double[problem.Plan.StepOf?.Length ?? 0];
        logs = new AlignedBuffer(problem.Samples);
        priorMean = problem.Striped.HasPriorMean ? new PriorMean(problem) : null;
        priorMean?.Load(gains);
        Map = NewMap();
        Load(Map);
    }

    /// <summary>L.</summary>
    public WhiteningMap Map { get; }

    /// <summary>ln |A|.</summary>
    public double LogDeterminant => Map.LogDeterminant;

    /// <summary>The mean of η: P striped rows. Null where it is zero.</summary>
    public Matrix? Mean => priorMean?.Values;

    /// <summary>Room for the map of the same model with other values of γ. New parameters outdate it.</summary>
    public WhiteningMap NewMap() => new(filter, sharedPrior);

    [MethodImpl(Jit.Hot)]
    public void SetParameters(ReadOnlySpan<double> values)
    {
        if (problem.Space.Parameters.GiveSameFilter(values, parameters))
        {
            return;
        }

        values.CopyTo(parameters);
        gains.SetParameters(values);
        sharedPrior?.SetParameters(values);
        if (gains.TransitionsChanged)
        {
            filter.LoadSteps(gains.AllSteps);
            priorMean?.Load(gains);
        }

        Load(Map);
    }

    /// <summary>Writes A⁻¹x and returns −½ x'A⁻¹x. The pull may be the path itself.</summary>
    public double Pull(ReadOnlySpan<double> path, Span<double> pull) => -0.5 * Map.Divide(path, pull);

    /// <summary>Makes a map that of the same model with these values of γ, one for each sample.</summary>
    public void LoadWith(ReadOnlySpan<double> gammas, WhiteningMap map)
    {
        if (problem.Plan.StepOf is { } stepOf)
        {
            for (int sample = 0; sample < stepOf.Length; sample++)
            {
                gammasByStep[stepOf[sample]] = gammas[sample];
            }

            gammas = gammasByStep;
        }

        gains.Run(gammas);
        Load(map);
    }

    private void Load(WhiteningMap map)
    {
        Elementwise.Log(gains.ForecastVariances, logs.Span);
        map.Load(gains, Elementwise.Sum(logs.Span));
    }
}
