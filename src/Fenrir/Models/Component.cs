namespace Fenrir;

/// <summary>
/// A part of a model. The parts' signals add up to F'Θ. Variances are per step and are multiples of Σ; one that is left
/// out is learned under a wide prior.
/// </summary>
public abstract class Component
{
    private protected Component(string name, params Prior?[] priors)
    {
        Name = string.IsNullOrWhiteSpace(name)
            ? throw new InputException("A component's name is empty. Give it one, or leave it out.")
            : name;
        Priors = [.. priors];
    }

    /// <summary>The name that results use for this part.</summary>
    public string Name { get; }

    /// <summary>The prior of each of <see cref="ParameterNames"/>; null until defaults are filled in.</summary>
    internal ImmutableArray<Prior?> Priors { get; private set; }

    /// <summary>Its diagonal of C₀: one number for all states, or one for each. Empty until defaults are filled in.</summary>
    internal ImmutableArray<double> InitialVariances { get; private set; } = [];

    internal virtual string[] StateNames => [];

    internal virtual string[] ParameterNames => [];

    /// <summary>A random walk, with the state "level".</summary>
    /// <param name="variance">W.</param>
    /// <param name="name">The name of the component and its state.</param>
    public static Component Level(Prior? variance = null, string name = "level") => new LevelComponent(name, variance);

    /// <summary>A level that moves by a damped slope, with the states "level" and "slope".</summary>
    /// <param name="damping">The share of the slope that is kept at each step, in (0, 1]. Learned if left out.</param>
    /// <param name="levelVariance">The level's own variance.</param>
    /// <param name="slopeVariance">The slope's variance.</param>
    /// <param name="name">The name of the component. Any but "trend" prefixes the states.</param>
    public static Component Trend(
        Prior? damping = null,
        Prior? levelVariance = null,
        Prior? slopeVariance = null,
        string name = "trend"
    ) => new TrendComponent(name, damping, levelVariance, slopeVariance);

    /// <summary>A cycle made of harmonics, with the states "season.cos1", "season.sin1" and so on.</summary>
    /// <param name="period">The length of the cycle in steps. It need not be whole.</param>
    /// <param name="harmonics">How many sine waves make up its shape.</param>
    /// <param name="variance">How fast the shape drifts; 0 holds it still.</param>
    /// <param name="name">The name of the component.</param>
    public static Component Season(double period, int harmonics = 1, Prior? variance = null, string name = "season") =>
        new SeasonComponent(name, period, harmonics, variance);

    /// <summary>A disturbance that fades: a first-order autoregression, with the state "ar".</summary>
    /// <param name="coefficient">The share that is kept at each step, in (0, 1]. Learned if left out.</param>
    /// <param name="variance">The variance of its shocks.</param>
    /// <param name="name">The name of the component and its state.</param>
    public static Component Autoregression(Prior? coefficient = null, Prior? variance = null, string name = "ar") =>
        new FadingComponent(name, coefficient, variance);

    /// <summary>An autoregression of any order with known coefficients. It moves at whole steps and holds in between.</summary>
    /// <param name="coefficients">The weights of the last value, the one before, and so on.</param>
    /// <param name="variance">The variance of its shocks.</param>
    /// <param name="name">The name of the component and its first state; the others are "ar.lag1" and so on.</param>
    public static Component Lags(IEnumerable<double> coefficients, Prior? variance = null, string name = "ar") =>
        new LagComponent(name, coefficients, variance);

    /// <summary>A constant effect of a covariate. Labels get a state such as "diet.high" for each but the first in order.</summary>
    /// <param name="covariate">The covariate's name, which is also the component's.</param>
    /// <param name="levels">Its labels, the baseline first. Give them to treat numbers as labels, or to choose the baseline.</param>
    public static Component Regression(string covariate, IEnumerable<string>? levels = null) =>
        new RegressionComponent(covariate, levels, []);

    /// <summary>An effect of a covariate that drifts as a random walk.</summary>
    /// <param name="covariate">The covariate's name, which is also the component's.</param>
    /// <param name="variance">How fast the effect drifts.</param>
    /// <param name="levels">As for <see cref="Regression"/>.</param>
    public static Component DynamicRegression(
        string covariate,
        Prior? variance = null,
        IEnumerable<string>? levels = null
    ) => new RegressionComponent(covariate, levels, [variance]);

    /// <summary>A lasting jump of unknown size at a known time. Its state is the size.</summary>
    /// <param name="time">The first time at which the jump holds.</param>
    /// <param name="series">The series that it touches; by default all.</param>
    /// <param name="name">The name of the component and its state.</param>
    public static Component LevelShift(TimePoint time, string? series = null, string name = "shift") =>
        new Intervention(name, InterventionKind.LevelShift, time, series, 1);

    /// <summary>Lets the states move further than usual in the step that ends at a time: W is multiplied by the factor.</summary>
    /// <param name="time">The end of the step.</param>
    /// <param name="factor">1 or more.</param>
    /// <param name="series">The series that it touches; by default all.</param>
    public static Component LooseStep(TimePoint time, double factor, string? series = null) =>
        new Intervention("looseStep", InterventionKind.LooseStep, time, series, factor);

    /// <summary>Trusts the samples at a time less: their γ is multiplied by the factor.</summary>
    /// <param name="time">The samples' time.</param>
    /// <param name="factor">1 or more.</param>
    /// <param name="series">The series that it touches; by default all.</param>
    public static Component DownWeight(TimePoint time, double factor, string? series = null) =>
        new Intervention("downWeight", InterventionKind.DownWeight, time, series, factor);

    /// <summary>A copy whose states start with these variances (its diagonal of C₀): one for all, or one for each.</summary>
    public Component WithInitialVariance(params double[] variances)
    {
        ArgumentNullException.ThrowIfNull(variances);
        Require.That(
            variances.Length == 1 || (variances.Length == StateNames.Length && variances.Length > 0),
            variances.Length,
            $"The number of initial variances of '{Name}'",
            "1, or one for each state"
        );
        Component copy = WithPriors(Priors);
        copy.InitialVariances =
        [
            .. variances.Select(variance => Require.Positive(variance, $"The initial variance of '{Name}'")),
        ];
        return copy;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string[] settings =
        [
            .. ParameterNames.Zip(Priors, Model.Describe),
            .. InitialVariances.IsEmpty
                ? []
                : (string[])
                    [
                        $"initial variance {string.Join(" and ", InitialVariances.Select(variance => Wording.Show(variance, "G4")))}",
                    ],
        ];
        return $"{Name}{Detail()}{(settings.Length == 0 ? "" : ": ")}{string.Join(", ", settings)}";
    }

    internal Component WithPriors(IEnumerable<Prior?> priors)
    {
        var copy = (Component)MemberwiseClone();
        copy.Priors = [.. priors];
        return copy;
    }

    /// <summary>A copy with nothing left to defaults, checked against the data if there are any.</summary>
    internal virtual Component Resolve(CountTable? counts, double? initialVariance)
    {
        Component copy = WithPriors(Priors.Select((prior, index) => prior ?? DefaultPrior(index, counts)));
        copy.InitialVariances =
            !InitialVariances.IsEmpty ? InitialVariances
            : initialVariance is { } shared ? [shared]
            : DefaultInitialVariances(counts);
        return copy;
    }

    /// <summary>Writes this part of F into zeros.</summary>
    internal virtual void Observe(string series, TimePoint time, Covariates covariates, Span<double> f) => f[0] = 1;

    /// <summary>Writes this part's blocks of G and W, for the steps from one position to another, into zeros.</summary>
    internal virtual void Move(double start, double end, ReadOnlySpan<double> parameters, MatrixSpan g, MatrixSpan w)
    {
        // A random walk, or with no variance a constant.
        for (int i = 0; i < g.Rows; i++)
        {
            g[i, i] = 1;
            w[i, i] = parameters.IsEmpty ? 0 : (end - start) * parameters[0];
        }
    }

    private protected virtual string Detail() => "";

    private protected virtual Prior DefaultPrior(int index, CountTable? counts) => Defaults.LevelVariance;

    private protected virtual ImmutableArray<double> DefaultInitialVariances(CountTable? counts) =>
        [Defaults.InitialLevelVariance];
}
