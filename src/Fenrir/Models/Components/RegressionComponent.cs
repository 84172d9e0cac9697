namespace Fenrir;

/// <summary>The effect of a covariate: one state for a number, or one for each label after the first.</summary>
internal sealed class RegressionComponent : Component
{
    /// <summary>The mean square of the covariate about its centre, which is the unit of the default priors.</summary>
    private double meanSquare = 1;

    public RegressionComponent(string covariate, IEnumerable<string>? levels, Prior?[] variance)
        : base(covariate, [.. variance.Select(prior => Prior.ForVariance(prior, $"{covariate}.variance"))])
    {
        Levels = levels is null ? [] : CheckLevels(levels);
    }

    /// <summary>The labels, baseline first. Empty for a number.</summary>
    public ImmutableArray<string> Levels { get; private set; }

    /// <summary>
    /// The value from which the engine measures the covariate, so that the level's prior is for a typical sample and
    /// not for a covariate of 0. Results move the level back. Null where it is 0, or not yet settled.
    /// </summary>
    public double? Centre { get; private set; }

    internal override string[] StateNames =>
        Levels.IsEmpty ? [Name] : [.. Levels.Skip(1).Select(level => $"{Name}.{level}")];

    internal override Parameter[] Parameters => Priors.IsEmpty ? [] : [new(Name, ParameterKind.Variance)];

    internal override bool IsEffect => Priors.IsEmpty;

    internal override double[] UsualInitialVariances => [Defaults.InitialLevelVariance / meanSquare];

    public RegressionComponent WithCentre(double? centre)
    {
        var copy = (RegressionComponent)Copy();
        copy.Centre = centre;
        return copy;
    }

    internal override void Observe(in Moment at, Span<double> f)
    {
        double value = at.Covariates.FindSlot(Name) ?? ValueAt(at);
        if (Levels.IsEmpty)
        {
            f[0] = value - (Centre ?? 0);
        }
        else if (value > 0)
        {
            f[(int)value - 1] = 1;
        }
    }

    private protected override Component FitTo(Resolution context)
    {
        // Rows that lack the covariate are refused later, by Observe.
        string[] values =
        [
            .. (context.Counts?.Rows ?? []).Select(row => row.Occasion.Covariates.Find(Name)).OfType<string>(),
        ];
        string[] labels = Array.FindAll(values, value => !Covariates.IsNumber(value, out _));
        var copy = (RegressionComponent)Copy();
        if (Levels.IsEmpty && labels.Length > 0)
        {
            copy.Levels =
                labels.Length == values.Length
                    ? CheckLevels(labels.Distinct().Order(NaturalOrder.Instance))
                    : throw new InputException(
                        $"Covariate '{Name}' mixes numbers with text such as '{labels[0]}'. "
                            + "Correct that value, or list the levels to treat all as labels."
                    );
        }

        bool hasLevel = LevelAmong(context.Model.Components) is not null;
        if (Centre is not null && !(copy.Levels.IsEmpty && hasLevel))
        {
            throw new InputException(
                $"'{Name}' has a centre, which is only for a numeric covariate beside a level or a trend. Leave it out."
            );
        }

        if (copy.Levels.IsEmpty && values.Length > 0)
        {
            copy.Measure(values, context.Centres(this));
        }

        return copy;
    }

    private protected override string Detail()
    {
        string centre = Centre is { } value ? $" about {Wording.Show(value)}" : "";
        return Levels.IsEmpty ? $" (regression{centre})" : $" (regression against '{Levels[0]}')";
    }

    private protected override Prior DefaultPrior(int index) => Defaults.EffectVariance(meanSquare);

    /// <summary>The covariate's number, or the place of its label.</summary>
    private double ValueAt(in Moment at)
    {
        string value = at.Covariates.Find(Name)
            ?? throw new InputException(
                $"Covariate '{Name}' has no value in {new Occasion(at.Time, at.Series)}. "
                    + "The model's regression needs one at every time: supply it, or leave that time out."
            );
        if (Levels.IsEmpty && Covariates.IsNumber(value, out double number))
        {
            return number;
        }

        if (Levels.IndexOf(value) is >= 0 and int level)
        {
            return level;
        }

        string wanted = Levels.IsEmpty ? "a number" : $"one of {Wording.List(Levels)}";
        throw new InputException(
            $"Covariate '{Name}' is '{value}' in {new Occasion(at.Time, at.Series)}. It must be {wanted}."
        );
    }

    private void Measure(string[] values, bool centres)
    {
        // Summed in order of size, so that the order of the rows cannot change a digit.
        double[] numbers = [.. values.Select(Covariates.ParseNumber).Order()];
        if (centres)
        {
            Centre ??= numbers[0] == numbers[^1] ? numbers[0] : numbers.Average();
        }

        double centre = Centre ?? 0;
        double measured = numbers.Average(number => (number - centre) * (number - centre));
        meanSquare = measured > 0 ? measured : 1;
    }

    private ImmutableArray<string> CheckLevels(IEnumerable<string> levels)
    {
        ImmutableArray<string> all = [.. levels];
        return all.Length >= 2 && all.Distinct().Count() == all.Length
            ? all
            : throw new InputException(
                $"Covariate '{Name}' has the labels {Wording.List(all)}. An effect needs at least two, all different."
            );
    }
}
