namespace Fenrir;

/// <summary>
/// A part of a model. The parts' signals add up to F'Θ. Variances are per step and are multiples of Σ; one that is left
/// out is learned under a wide prior.
/// </summary>
public abstract partial class Component
{
    private protected Component(string name, params Prior?[] priors)
    {
        Name = CheckedName(name);
        Priors = [.. priors];
    }

    /// <summary>The name that results use for this part.</summary>
    public string Name { get; private set; }

    /// <summary>The prior of each of <see cref="Parameters"/>; null until defaults are filled in.</summary>
    internal ImmutableArray<Prior?> Priors { get; private set; }

    /// <summary>Its diagonal of C₀; null until defaults are filled in.</summary>
    internal InitialSpread? Spread { get; private set; }

    /// <summary>Once it is resolved: its states with their diagonal of C₀. Null if it has no states.</summary>
    internal InitialStateGroup? Start => StateNames.Length == 0 ? null : new(Name, [.. StateNames], Spread!);

    /// <summary>Which series have one copy of its states between them. Null where each has its own.</summary>
    internal Sharing? Sharing { get; private set; }

    /// <summary>The level or trend in whose results it is included, if it has none of its own.</summary>
    internal string? PartOf { get; private set; }

    /// <summary>Whether a fit is to add no response of each series' own to this effect.</summary>
    internal bool DeclinesResponses { get; private set; }

    /// <summary>Whether it is a shared effect to which series may respond each in its own way.</summary>
    internal bool AdmitsResponses => Sharing is not null && this is (RegressionComponent or Intervention);

    internal virtual string[] StateNames => [];

    internal virtual Parameter[] Parameters => [];

    /// <summary>Whether its first state is a level, which takes up any constant.</summary>
    internal virtual bool IsLevel => false;

    /// <summary>Whether each of its states is a constant that says how much something matters.</summary>
    internal virtual bool IsEffect => false;

    /// <summary>Whether its states never change.</summary>
    internal virtual bool IsConstant => Priors.IsEmpty;

    /// <summary>The state by which its signal is expected to grow in a step, if it has one.</summary>
    internal virtual int? SlopeState => null;

    /// <summary>C₀ where it cannot be learned: one number for all its states, or one for each.</summary>
    internal virtual double[] UsualInitialVariances => [Defaults.InitialLevelVariance];

    /// <summary>
    /// A copy whose states start with these variances (its diagonal of C₀): one for all, or one for each.
    /// </summary>
    public Component WithInitialVariance(params double[] variances)
    {
        ArgumentNullException.ThrowIfNull(variances);
        RequireOneOrEach(variances.Length, "variances");
        return WithSpread(InitialSpread.OfVariances(variances, $"The initial variance of '{Name}'"));
    }

    /// <summary>
    /// A copy with these priors for its initial scale, which is C₀ times the covariance's scale: one for all states, or
    /// one for each.
    /// </summary>
    public Component WithInitialScale(params Prior[] scales)
    {
        ArgumentNullException.ThrowIfNull(scales);
        RequireOneOrEach(scales.Length, "scales");
        return WithSpread(InitialSpread.OfScales(scales, $"The initial scale of '{Name}'"));
    }

    /// <summary>A copy whose states all series have in common.</summary>
    public Component Shared() => WithSharing(Sharing.ByAll);

    /// <summary>A copy whose states are common to the series that have the same label of a covariate.</summary>
    /// <param name="covariate">One that stays the same within each series, such as a trial's arm.</param>
    public Component SharedBy(string covariate) =>
        string.IsNullOrWhiteSpace(covariate)
            ? throw new InputException($"'{Name}' is shared by a covariate with no name. Give it one.")
            : WithSharing(new Sharing(covariate));

    /// <summary>
    /// A copy of a shared regression or level shift that is exactly the same in every series. Otherwise a fit adds a
    /// <see cref="Response"/> wherever the effect changes within several series.
    /// </summary>
    public Component WithoutResponses()
    {
        Component copy = Copy();
        copy.DeclinesResponses = true;
        return this is RegressionComponent or Intervention { Kind: InterventionKind.LevelShift }
            ? copy
            : throw new InputException(
                $"'{Name}' is no regression or level shift, so it has no responses to leave out."
            );
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        List<string> settings =
        [
            .. Parameters.Zip(Priors, (parameter, prior) => Prior.Describe(parameter.Name, prior)),
        ];
        if (Spread is not null)
        {
            settings.Add(Spread.ToString());
        }

        string title = Sharing is null ? Name + Detail() : $"{Name}{Detail()}, {Sharing}";
        title += PartOf is null ? "" : $", part of {PartOf}";
        return settings.Count == 0 ? title : $"{title}: {string.Join(", ", settings)}";
    }

    /// <summary>
    /// The level that takes up a constant on its behalf: one that the same series share, or else each series' own.
    /// </summary>
    internal Component? LevelAmong(IReadOnlyList<Component> components) =>
        components.FirstOrDefault(part => part.IsLevel && part.Sharing == Sharing)
        ?? components.FirstOrDefault(part => part.IsLevel && part.Sharing is null);

    internal Component WithPriors(IEnumerable<Prior?> priors)
    {
        Component copy = Copy();
        copy.Priors = [.. priors];
        return copy;
    }

    internal Component WithoutSharing()
    {
        Component copy = Copy();
        copy.Sharing = null;
        return copy;
    }

    internal Component AsPartOf(string? level)
    {
        Component copy = Copy();
        copy.PartOf = level;
        return copy;
    }

    internal Component WithSpread(InitialSpread? spread)
    {
        Component copy = Copy();
        copy.Spread = spread;
        return copy;
    }

    /// <summary>A copy with nothing left to defaults, checked against the data if there are any.</summary>
    internal Component Resolve(Resolution context)
    {
        Component fitted = FitTo(context);
        if (fitted.StateNames.Length == 0)
        {
            return fitted;
        }

        // Its precision would swamp what the samples say, and leave no digit of that.
        const double LeastSharedVariance = 1e-12;
        if (
            Sharing is not null
            && Priors.Any(prior => prior is { IsLearned: false, First: > 0 and < LeastSharedVariance })
        )
        {
            throw new InputException($"'{Name}' is shared, and has a variance under 1e-12. Make it 0, or larger.");
        }

        // The spread of responses decides an effect's interval, so one that is meant for all starts cannot serve.
        InitialSpread? ofModel = this is ResponseComponent ? null : context.Model.Spread;
        InitialSpread spread = Spread ?? ofModel ?? context.SpreadOf(fitted, fitted.UsualInitialVariances);
        return fitted
            .WithPriors(Priors.Select((prior, index) => prior ?? fitted.DefaultPrior(index)))
            .WithSpread(spread);
    }

    /// <summary>Writes this part of F into zeros.</summary>
    internal virtual void Observe(in Moment at, Span<double> f) => f[0] = 1;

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

    private protected Component Copy() => (Component)MemberwiseClone();

    /// <summary>Settles whatever, besides its priors, depends on the data or the step.</summary>
    private protected virtual Component FitTo(Resolution context) => this;

    private protected virtual string Detail() => "";

    private protected virtual Prior DefaultPrior(int index) => Defaults.LevelVariance;

    private Component WithSharing(Sharing sharing)
    {
        Component copy =
            StateNames.Length > 0
                ? Copy()
                : throw new InputException(
                    $"'{Name}' has no states to share. Leave out its series to apply it to all."
                );
        copy.Sharing = sharing;
        return copy;
    }

    private void RequireOneOrEach(int count, string what) =>
        Require.That(
            count == 1 || (count == StateNames.Length && count > 0),
            count,
            $"The number of initial {what} of '{Name}'",
            "1, or one for each state"
        );
}
