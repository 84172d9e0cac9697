namespace Fenrir;

/// <summary>
/// A multinomial logistic-normal dynamic linear model, made of components or of raw matrices. It is immutable, and
/// one model serves any number of tables and threads.
/// </summary>
public sealed partial class Model
{
    private CovariancePrior? chosenCovariance;

    private Model() { }

    /// <summary>
    /// A random-walk level with everything learned, and a regression on each covariate that the table has. A fit adds a
    /// slope or a season if the table clearly shows one.
    /// </summary>
    public static Model Default { get; } = Of(Component.Level()).Change(copy => copy.ComponentsAreDefault = true);

    /// <summary>The parts of the model. Empty for raw matrices.</summary>
    public ImmutableArray<Component> Components { get; private set; } = [];

    /// <summary>
    /// The covariates that its regressions read, those that say which series share states, and any that it compares.
    /// </summary>
    public ImmutableArray<string> CovariateNames =>
        [
            .. Components
                .OfType<RegressionComponent>()
                .Select(part => part.Name)
                .Union(GroupingCovariates)
                .Union(Compared is null ? [] : [Compared.Covariate]),
        ];

    /// <summary>Whether it has a trend or a drift, without which its forecasts are flat.</summary>
    internal bool HasSlope => Components.Any(part => part.SlopeState is not null);

    /// <summary>Whether it is the factor model, and not the paper's.</summary>
    internal bool HasFactors => Covariance.Shape == CovarianceShape.Factors;

    /// <summary>Whether it leaves the family to what else it says, and to what is asked of it.</summary>
    internal bool FamilyIsOpen => chosenCovariance is null;

    /// <summary>Whether some series have states in common.</summary>
    internal bool SharesStates => Components.Any(part => part.Sharing is not null);

    /// <summary>Whether they share any besides the baseline about which their own levels start.</summary>
    internal bool SharesMoreThanBaseline => Components.Any(part => part is { Sharing: not null, PartOf: null });

    /// <summary>Whether the choice of components is left to the table.</summary>
    internal bool ComponentsAreDefault { get; private set; }

    /// <summary>Whether a fit adds a slope or a season that its table clearly shows.</summary>
    internal bool MayGainTerms => ComponentsAreDefault && HasFactors && Compared is null;

    internal IEnumerable<string> GroupingCovariates =>
        Components.Select(part => part.Sharing?.Covariate).OfType<string>().Distinct();

    /// <summary>Raw matrices: a list of one holds at every step.</summary>
    internal BySeries<StepMatrices[]> Matrices { get; private set; } = BySeries<StepMatrices[]>.Empty;

    internal ImmutableArray<string> MatrixStateNames { get; private set; } = [];

    internal TimeStep? Step { get; private set; }

    /// <summary>The diagonal of C₀ for states that have none of their own.</summary>
    internal InitialSpread? Spread { get; private set; }

    internal BySeries<InitialState> InitialStates { get; private set; } = BySeries<InitialState>.Empty;

    /// <summary>
    /// Unless one was chosen it is the factor model's, where nothing else is said in the paper's terms.
    /// </summary>
    internal CovariancePrior Covariance
    {
        get =>
            chosenCovariance
            ?? (StatedInPapersTerms() is null ? CovariancePrior.OfFactors(null, null) : CovariancePrior.Exchangeable());
        private set => chosenCovariance = value;
    }

    /// <summary>The sum of components.</summary>
    public static Model Of(params Component[] components) => Of(components.AsEnumerable());

    /// <summary>The sum of components.</summary>
    public static Model Of(IEnumerable<Component> components)
    {
        ArgumentNullException.ThrowIfNull(components);
        Component[] given = [.. components];
        return new Model { Components = CheckComponents(given.Select(part => part.ToldApartFrom(given))) };
    }

    /// <summary>A model whose F, G, W and γ are the same at every step. Times must fall on whole steps.</summary>
    /// <param name="matrices">The matrices.</param>
    /// <param name="stateNames">A name for each state. By default state1, state2 and so on.</param>
    public static Model FromMatrices(StepMatrices matrices, IEnumerable<string>? stateNames = null) =>
        FromSteps([matrices], stateNames);

    /// <summary>
    /// A model whose matrices change: the first is for each series' first time, and one follows for every step, with or
    /// without a sample.
    /// </summary>
    /// <param name="steps">The matrices in order. A list of one holds at every step.</param>
    /// <param name="stateNames">A name for each state. By default state1, state2 and so on.</param>
    public static Model FromSteps(IEnumerable<StepMatrices> steps, IEnumerable<string>? stateNames = null)
    {
        ArgumentNullException.ThrowIfNull(steps);
        StepMatrices[] all = [.. steps];
        var model = new Model
        {
            MatrixStateNames =
            [
                .. stateNames ?? Enumerable.Range(1, all.FirstOrDefault()?.F.Length ?? 0).Select(i => $"state{i}"),
            ],
        };
        CheckNames(model.MatrixStateNames);
        return model.WithMatrices(null, all);
    }

    /// <summary>A copy in which one series has raw matrices of its own.</summary>
    public Model WithSteps(string series, IEnumerable<StepMatrices> steps)
    {
        ArgumentNullException.ThrowIfNull(series);
        return Components.IsEmpty
            ? WithMatrices(series, [.. steps])
            : throw new InputException(
                "Raw steps cannot be added to a model of components. Start from Model.FromSteps."
            );
    }

    /// <summary>
    /// A copy with this step. By default it is the median gap between visits, or 1 for raw matrices on numeric times.
    /// </summary>
    public Model WithStep(TimeStep step) =>
        Change(copy =>
        {
            copy.Step = step;
            copy.StepIsDefault = false;
        });

    /// <summary>A copy with C₀ = variance × I, except for components that have their own.</summary>
    public Model WithInitialVariance(double variance) =>
        WithSpread(InitialSpread.OfVariances([variance], "initialVariance"));

    /// <summary>A copy with this prior for the state one step before a series' first time.</summary>
    /// <param name="mean">M₀: Q × P, as log-ratios against the last category.</param>
    /// <param name="variance">C₀: Q × Q, positive definite.</param>
    /// <param name="series">The series that it is for; by default all that have none of their own.</param>
    public Model WithInitialState(double[,] mean, double[,] variance, string? series = null)
    {
        ArgumentNullException.ThrowIfNull(mean);
        if (SharesStates)
        {
            throw new InputException(
                "Initial states cannot be given for a model with shared components. "
                    + "Give each component an initial variance or scale instead."
            );
        }

        int states = mean.GetLength(0);
        var initial = new InitialState(
            states,
            Require.Matrix(mean, states, mean.GetLength(1), "The initial mean M₀"),
            Require.Covariance(variance, states, "The initial variance C₀", maySingular: false)
        );
        return Change(copy => copy.InitialStates = InitialStates.With(series, initial));
    }

    /// <summary>A copy that is the paper's model, with this prior for its Σ.</summary>
    public Model WithCovariancePrior(CovariancePrior prior) =>
        Change(copy => copy.Covariance = prior ?? throw new ArgumentNullException(nameof(prior)));

    /// <summary>
    /// A copy that is the factor model, as a model is by default: a few common factors carry the correlations, each
    /// category has variances of its own, and samples and steps have heavy tails. Its cost is linear in the categories.
    /// </summary>
    /// <param name="count">The number of factors, from 0 to 64. By default up to 8, by the size of the table.</param>
    /// <param name="scale">The typical variance of a category's noise. It is learned if left out.</param>
    public Model WithFactors(int? count = null, Prior? scale = null) =>
        HasFactors || Covariance.IsUnstated
            ? WithCovariancePrior(CovariancePrior.OfFactors(count ?? Covariance.Factors, scale ?? Covariance.Scale))
            : throw OnlyWithFullCovariance("a covariance prior");

    /// <summary>A copy that is the paper's model, in which one full Σ serves every state and the noise.</summary>
    public Model WithFullCovariance() => HasFactors ? WithCovariancePrior(CovariancePrior.Exchangeable()) : this;

    /// <summary>The model in a few lines.</summary>
    public override string ToString()
    {
        string raw = $"raw matrices for {Wording.List(MatrixStateNames)}";
        IEnumerable<string> parts = Components.IsEmpty
            ? [Spread is null ? raw : $"{raw}: {Spread}"]
            : Components.Select(part => part.ToString());
        parts = Compared is null ? parts : parts.Append(Compared.ToString());
        return string.Join('\n', [$"step {Step?.ToString() ?? "by default"}", .. parts, Covariance.ToString()]);
    }

    /// <summary>The numbers of a factor fit do not fix the paper's model, so that one needs a fit of its own.</summary>
    internal InputException OnlyWithFullCovariance(string what)
    {
        string ifFitted = LearnsAnything
            ? ""
            : " For a FittedModel(), do so before the fit: model.WithFullCovariance().Sample(counts).FittedModel().";
        return Codes.NeedsFullCovariance.Refuse($"The factor model does not take {what}.", words =>
            $"Choose the paper's model, with {words(Setting.FullCovariance)}.{ifFitted}"
        );
    }

    internal void RequireGrowthPer(TimeStep per, bool timesAreCalendar)
    {
        if (!HasSlope)
        {
            throw new InputException("The model has no slope, so nothing grows in it. Add a drift or a trend.");
        }

        if (per.IsCalendar != timesAreCalendar)
        {
            string mend = timesAreCalendar ? "dates. Give it a unit, as in 1d or 1w" : "plain numbers. Give it as one";
            throw new InputException($"Growth is asked for per {per}, but the times are {mend}.");
        }
    }

    /// <summary>For what only the paper's model can do. A model that has chosen factors stays as it is.</summary>
    internal Model WithFullCovarianceByDefault() => FamilyIsOpen ? WithFullCovariance() : this;

    internal Model WithoutSharing() =>
        Change(copy => copy.Components = [.. Components.Select(part => part.WithoutSharing())]);

    internal Model WithComponents(IEnumerable<Component> components) =>
        Change(copy =>
        {
            copy.Components = CheckComponents(components);
            copy.ComponentsAreDefault = false;
        });

    internal Model WithSpread(InitialSpread spread) => Change(copy => copy.Spread = spread);

    private static ImmutableArray<Component> CheckComponents(IEnumerable<Component> components)
    {
        ImmutableArray<Component> all = [.. components];
        CheckNames(all.SelectMany(part => part.StateNames));
        CheckNames(all.Where(part => part.StateNames.Length > 0).Select(part => part.Name));
        foreach (Component part in all.Where(part => part.PartOf is not null))
        {
            if (
                !part.IsConstant
                || !all.Any(whole => whole is { IsLevel: true, PartOf: null } && whole.Name == part.PartOf)
            )
            {
                throw new InputException(
                    $"'{part.Name}' is part of '{part.PartOf}'. For that it must have a variance of 0, and "
                        + $"'{part.PartOf}' must be a level or a trend of the model."
                );
            }
        }

        return all;
    }

    private static void CheckNames(IEnumerable<string> names)
    {
        string[] all = [.. names];
        Require.InRange(all.Length, 1, StepSequence.MostStates, "The model's number of states");
        var seen = new HashSet<string>();
        if (Array.Find(all, name => !seen.Add(name)) is { } repeated)
        {
            string otherMend = repeated == "level" ? ", or drop the level if there is a trend, which includes one" : "";
            throw new InputException(
                $"The model has two states or components called '{repeated}'. Give one of them another name{otherMend}."
            );
        }
    }

    private Model WithMatrices(string? series, StepMatrices[] steps)
    {
        if (steps.Length == 0)
        {
            throw new InputException("The list of steps is empty. Give the matrices of at least one.");
        }

        int wrong = Array.FindIndex(steps, step => step.F.Length != MatrixStateNames.Length);
        if (wrong >= 0)
        {
            throw new InputException(
                $"Step {wrong + 1} has an F of length {steps[wrong].F.Length}, but the model has "
                    + $"{Wording.Count(MatrixStateNames.Length, "state")}. Give every step the same size."
            );
        }

        return Change(copy => copy.Matrices = Matrices.With(series, steps));
    }

    private Model Copy() => (Model)MemberwiseClone();

    private Model Change(Action<Model> change)
    {
        Model copy = Copy();
        change(copy);
        return copy;
    }
}
