namespace Fenrir;

/// <content>The kinds of component.</content>
public abstract partial class Component
{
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

    /// <summary>
    /// A constant slope, with the state "drift". Beside a level it makes forecasts go on as the data went.
    /// </summary>
    /// <param name="name">The name of the component and its state.</param>
    /// <param name="origin">
    /// For a shared drift: the time at which it adds nothing, or "each series" to count from each one's first time.
    /// By default it is the table's first time.
    /// </param>
    public static Component Drift(string name = "drift", string? origin = null) => new DriftComponent(name, origin);

    /// <summary>A cycle made of harmonics, with the states "season.cos1", "season.sin1" and so on.</summary>
    /// <param name="period">The length of the cycle in steps. It need not be whole.</param>
    /// <param name="harmonics">How many sine waves make up its shape.</param>
    /// <param name="variance">How fast the shape drifts; 0 holds it still.</param>
    /// <param name="name">The name of the component.</param>
    public static Component Season(double period, int harmonics = 1, Prior? variance = null, string name = "season") =>
        new SeasonComponent(name, period, harmonics, variance);

    /// <summary>
    /// A <see cref="Season"/> whose period is a length of time, so that it does not depend on the step.
    /// </summary>
    /// <param name="period">Such as "7d" or "1y"; or where times are plain numbers, a number in their units.</param>
    /// <param name="harmonics">How many sine waves make up its shape.</param>
    /// <param name="variance">How fast the shape drifts; 0 holds it still.</param>
    /// <param name="name">The name of the component.</param>
    public static Component SeasonLasting(
        TimeStep period,
        int harmonics = 1,
        Prior? variance = null,
        string name = "season"
    )
    {
        ArgumentNullException.ThrowIfNull(period);
        return new SeasonComponent(name, period.Size, harmonics, variance) { Duration = period };
    }

    /// <summary>A disturbance that fades: a first-order autoregression, with the state "ar".</summary>
    /// <param name="coefficient">The share that is kept at each step, in (0, 1]. Learned if left out.</param>
    /// <param name="variance">The variance of its shocks.</param>
    /// <param name="name">The name of the component and its state.</param>
    public static Component Autoregression(Prior? coefficient = null, Prior? variance = null, string name = "ar") =>
        new FadingComponent(name, coefficient, variance);

    /// <summary>
    /// An autoregression of any order with known coefficients. It moves at whole steps and holds in between.
    /// </summary>
    /// <param name="coefficients">The weights of the last value, the one before, and so on.</param>
    /// <param name="variance">The variance of its shocks.</param>
    /// <param name="name">The name of the component and its first state; the others are "ar.lag1" and so on.</param>
    public static Component Lags(IEnumerable<double> coefficients, Prior? variance = null, string name = "ar") =>
        new LagComponent(name, coefficients, variance);

    /// <summary>
    /// A constant effect of a covariate. Labels get a state such as "diet.high" for each but the first in order.
    /// </summary>
    /// <param name="covariate">The covariate's name, which is also the component's.</param>
    /// <param name="levels">
    /// Its labels, the baseline first. Give them to treat numbers as labels, or to choose the baseline.
    /// </param>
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

    /// <summary>
    /// Each series' own departure from a shared effect, with a state such as "arm.drug.own". Its spread between series
    /// is learned, as its initial scale.
    /// </summary>
    /// <param name="effect">The name of a shared regression or level shift of the model.</param>
    public static Component Response(string effect) => new ResponseComponent(effect);

    /// <summary>
    /// Lets the effect of each label build up or fade over the time since a series switched to it. All series share it,
    /// and the regression on that covariate, which the model must have too, is then the mean effect.
    /// </summary>
    /// <param name="covariate">The covariate. The component is called by its name and ".course".</param>
    /// <param name="knots">
    /// The steps since the switch between which it is linear, after 0. By default up to 8 of those that samples have.
    /// </param>
    public static Component Course(string covariate, IEnumerable<double>? knots = null) =>
        new CourseComponent(covariate, knots).Shared();

    /// <summary>A lasting jump of unknown size at a known time. Its state is the size.</summary>
    /// <param name="time">The first time at which the jump holds.</param>
    /// <param name="series">The series that it touches; by default all.</param>
    /// <param name="name">The name of the component and its state.</param>
    public static Component LevelShift(TimePoint time, string? series = null, string name = "shift") =>
        new Intervention(name, InterventionKind.LevelShift, time, OneOrAll(series), 1);

    /// <summary>A <see cref="LevelShift"/> in some of the series. Share it to give them one size.</summary>
    /// <param name="time">The first time at which the jump holds.</param>
    /// <param name="series">The series that it touches.</param>
    /// <param name="name">The name of the component and its state.</param>
    public static Component LevelShiftIn(TimePoint time, IEnumerable<string> series, string name = "shift")
    {
        ArgumentNullException.ThrowIfNull(series);
        ImmutableArray<string> named = [.. series.Distinct()];
        return named.IsEmpty
            ? throw new InputException($"The list of series of '{name}' is empty. Name some, or leave it out for all.")
            : new Intervention(name, InterventionKind.LevelShift, time, named, 1);
    }

    /// <summary>
    /// Lets the states move further than usual in the step that ends at a time: W is multiplied by the factor.
    /// </summary>
    /// <param name="time">The end of the step.</param>
    /// <param name="factor">1 or more.</param>
    /// <param name="series">The series that it touches; by default all.</param>
    public static Component LooseStep(TimePoint time, double factor, string? series = null) =>
        new Intervention("looseStep", InterventionKind.LooseStep, time, OneOrAll(series), factor);

    /// <summary>Trusts the samples at a time less: their γ is multiplied by the factor.</summary>
    /// <param name="time">The samples' time.</param>
    /// <param name="factor">1 or more.</param>
    /// <param name="series">The series that it touches; by default all.</param>
    public static Component DownWeight(TimePoint time, double factor, string? series = null) =>
        new Intervention("downWeight", InterventionKind.DownWeight, time, OneOrAll(series), factor);

    private static ImmutableArray<string> OneOrAll(string? series) => series is null ? [] : [series];
}
