namespace Fenrir;

/// <summary>What a component needs to know of the model and the data to fill in its defaults.</summary>
/// <param name="Model">The model as the user gave it.</param>
/// <param name="Counts">The data, if there are any.</param>
/// <param name="Step">The step, which is already settled.</param>
/// <param name="Categories">D.</param>
internal sealed record Resolution(Model Model, CountTable? Counts, TimeStep Step, int Categories)
{
    /// <summary>
    /// Whether default initial variances are learned. A model that is otherwise fixed stays fixed, since densities,
    /// trackers and independent draws need that. But beside shared states, a series' own starts are the spread
    /// between series, which no default can know.
    /// </summary>
    public bool LearnsStarts =>
        (Model.LearnsAnything || (Model.SharesStates && Counts is not null))
        && Model.InitialStates.Shared is null
        && (Counts?.Series.Any(series => Model.InitialStates.For(series) is null) ?? true);

    /// <summary>
    /// Whether a regression is to measure its covariate from the mean. That needs a level to take up the difference,
    /// and is not done where the user has said what the prior of the two is.
    /// </summary>
    public bool Centres(Component regression)
    {
        Component? level = regression.LevelAmong(Model.Components);
        bool priorIsGiven =
            Model.InitialStates.All.Any()
            || Model.Spread is not null
            || (level?.Spread is not null && regression.Spread is not null);
        return level is not null && !priorIsGiven;
    }

    /// <summary>The default diagonal of C₀ of a component whose states usually have these variances.</summary>
    public InitialSpread SpreadOf(Component component, double[] usual)
    {
        if (Model.HasFactors)
        {
            return new(
                [.. usual.Select((variance, state) => StartAmongFactors(component, state, variance))],
                IsScale: true
            );
        }
        if (component.Sharing is not null && StartsAsEffect(component))
        {
            return Defaults.SharedEffectSpread(usual, Math.Min(Categories - 1, Counts?.Rows.Length ?? Categories));
        }

        // A series' own level or drift beside a shared one is only its departure from that, and so is nearer to 0.
        Component[] shared = [.. Model.Components.Where(part => part.Sharing is not null)];
        double share = component switch
        {
            { IsLevel: true, Sharing: null } when shared.Any(part => part.IsLevel) => Defaults.DepartureShare,
            ResponseComponent => Defaults.DepartureShare,
            DriftComponent { Sharing: null } when shared.Any(part => part.SlopeState is not null) =>
                Defaults.DriftDepartureShare,
            _ => 1,
        };
        return Defaults.Spread(Array.ConvertAll(usual, variance => share * variance), LearnsStarts);
    }

    /// <summary>Whether its starts are differences that many categories may not have at all.</summary>
    private bool StartsAsEffect(Component component) =>
        component is { IsEffect: true, SlopeState: null } or CourseComponent
        || (component is LevelComponent && Model.Compared?.IsModelledBy(component) == true);

    private Prior StartAmongFactors(Component component, int state, double usual)
    {
        bool isAlone = component.Sharing is not null || Counts?.Series.Length == 1;
        return component switch
        {
            // Most of one row of effects are often 0, and a scale learned from those would shrink the rest.
            _ when isAlone && StartsAsEffect(component) => Defaults.SingleEffectVariance
                * usual
                / Defaults.InitialLevelVariance,
            { IsLevel: true, Sharing: not null } when state == 0 => Defaults.BaselineVariance,

            // One series cannot show how far it starts from the baseline.
            { IsLevel: true } when state == 0 && isAlone => Defaults.StartAmongFactors(usual).Centre,
            _ => Defaults.StartAmongFactors(usual),
        };
    }
}
