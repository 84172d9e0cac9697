namespace Fenrir;

/// <summary>The effect of a covariate: one state for a number, or one for each label after the first.</summary>
internal sealed class RegressionComponent : Component
{
    public RegressionComponent(string covariate, IEnumerable<string>? levels, Prior?[] variance)
        : base(covariate, [.. variance.Select(prior => Prior.ForVariance(prior, $"{covariate}.variance"))])
    {
        Levels = [.. levels ?? []];
        if (levels is not null && (Levels.Length < 2 || Levels.Distinct().Count() < Levels.Length))
        {
            throw new InputException(
                $"Covariate '{covariate}' has the labels {Wording.List(Levels)}. An effect needs at least two, all different."
            );
        }
    }

    /// <summary>The labels, baseline first. Empty for a number.</summary>
    public ImmutableArray<string> Levels { get; }

    internal override string[] StateNames =>
        Levels.IsEmpty ? [Name] : [.. Levels.Skip(1).Select(level => $"{Name}.{level}")];

    internal override string[] ParameterNames => Priors.IsEmpty ? [] : [$"{Name}.variance"];

    internal override Component Resolve(CountTable? counts, double? initialVariance)
    {
        string[] values = [.. Values(counts)];
        int numbers = values.Count(value => Covariates.IsNumber(value, out _));
        if (!Levels.IsEmpty || numbers == values.Length)
        {
            return base.Resolve(counts, initialVariance);
        }

        if (numbers > 0)
        {
            throw new InputException(
                $"Covariate '{Name}' mixes numbers with text such as '{values.First(value => !Covariates.IsNumber(value, out _))}'. Mend that value, or list the levels to treat all as labels."
            );
        }

        return new RegressionComponent(Name, values.Distinct().Order(NaturalOrder.Instance), [.. Priors]).Resolve(
            counts,
            InitialVariances.IsEmpty ? initialVariance : InitialVariances[0]
        );
    }

    internal override void Observe(string series, TimePoint time, Covariates covariates, Span<double> f)
    {
        string value = Value(series, time, covariates);
        int level = Levels.IndexOf(value);
        if (Levels.IsEmpty ? !Covariates.IsNumber(value, out f[0]) : level < 0)
        {
            throw new InputException(
                $"Covariate '{Name}' is '{value}' in {new Occasion(time, series)}. It must be {(Levels.IsEmpty ? "a number" : $"one of {Wording.List(Levels)}")}."
            );
        }

        if (level > 0)
        {
            f[level - 1] = 1;
        }
    }

    private protected override string Detail() =>
        Levels.IsEmpty ? " (regression)" : $" (regression against '{Levels[0]}')";

    private protected override Prior DefaultPrior(int index, CountTable? counts) =>
        Defaults.EffectVariance(MeanSquare(counts));

    private protected override ImmutableArray<double> DefaultInitialVariances(CountTable? counts) =>
        [Defaults.InitialLevelVariance / MeanSquare(counts)];

    private double MeanSquare(CountTable? counts) =>
        Levels.IsEmpty
        && Values(counts)
            .Select(value => Covariates.IsNumber(value, out double x) ? x * x : 0)
            .DefaultIfEmpty()
            .Average()
            is > 0
                and var mean
            ? mean
            : 1;

    /// <summary>Rows that lack the covariate are refused later, by <see cref="Observe"/>.</summary>
    private IEnumerable<string> Values(CountTable? counts) =>
        counts?.Rows.Select(row => row.Occasion.Covariates.Find(Name)).OfType<string>() ?? [];

    private string Value(string series, TimePoint time, Covariates covariates) =>
        covariates.Find(Name)
        ?? throw new InputException(
            $"Covariate '{Name}' has no value in {new Occasion(time, series)}. The model's regression needs one at every time: supply it, or leave that time out."
        );
}
