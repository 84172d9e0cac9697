namespace Fenrir;

/// <summary>What a component needs to know of the model and the data to fill in its defaults.</summary>
/// <param name="Model">The model as the user gave it.</param>
/// <param name="Counts">The data, if there are any.</param>
/// <param name="Step">The step, which is already settled.</param>
internal sealed record Resolution(Model Model, CountTable? Counts, TimeStep Step)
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

    /// <summary>
    /// A series' own level beside a shared one is only its departure from that, and so starts nearer to 0.
    /// </summary>
    public double[] InitialVariancesOf(Component component, double[] usual)
    {
        bool departs =
            component is { IsLevel: true, Sharing: null }
            && Model.Components.Any(part => part is { IsLevel: true, Sharing: not null });
        return departs ? Array.ConvertAll(usual, variance => Defaults.DepartureShare * variance) : usual;
    }
}
