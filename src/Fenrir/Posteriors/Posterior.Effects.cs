namespace Fenrir;

/// <content>The constants of a fit that say how much something matters.</content>
public sealed partial class Posterior
{
    private Dictionary<int, SeriesEvidence>? evidenceOfSeries;

    /// <summary>
    /// Each constant regression, level shift and drift: once if all series share it, and else for each group or series
    /// that has its own. The coordinates are CLR by default.
    /// </summary>
    public ImmutableArray<Effect> Effects(Coordinates? coordinates = null) =>
        [
            .. from part in Space.Parts
            where part.Component.IsEffect
            from state in Enumerable.Range(part.FirstState, part.States)
            from owner in OwnersOf(part.Component)
            select new Effect(
                StateNames[state],
                part.Component.Sharing is null ? Timeline.Schedule.Series[owner.Place].Name : "",
                owner.Group,
                Constant(state, owner.Place, coordinates),
                Constant(state, owner.Place, Coordinates.Clr)
            )
            {
                IsDrift = part.Component is DriftComponent,
                Start = (part.Component as Intervention)?.Time,
                Evidence = () => EvidenceOfSeries(CancellationToken.None).GetValueOrDefault(state),
            },
        ];

    /// <summary>
    /// The one effect of this name. Where series or groups have their own, choose among <see cref="Effects"/>.
    /// </summary>
    public Effect Effect(string name, Coordinates? coordinates = null)
    {
        ImmutableArray<Effect> all = Effects(coordinates);
        Wording.IndexOf(name, [.. all.Select(effect => effect.Name).Distinct()], "effect");
        Effect[] named = [.. all.Where(effect => effect.Name == name)];
        return named is [Effect only]
            ? only
            : throw new InputException(
                $"There are {named.Length} effects called '{name}', since each series or group has its own. "
                    + "Choose among all the effects, or share the component among all series."
            );
    }

    /// <summary>Threads that race here find the same.</summary>
    internal Dictionary<int, SeriesEvidence> EvidenceOfSeries(CancellationToken cancellation) =>
        evidenceOfSeries ??= SeriesEvidence.OfEffects(Fit, cancellation);

    /// <summary>For each copy of a component, the place of a series that has it, and the words for its group.</summary>
    private IEnumerable<(int Place, string Group)> OwnersOf(Component component)
    {
        Schedule schedule = Timeline.Schedule;
        IEnumerable<(int Place, string Group)> touched =
            from series in schedule.Series.Index()
            where component is not Intervention shift || shift.Touches(series.Item.Name)
            let covariates = schedule.Stops[series.Item.FirstStep].Occasion.Covariates
            select (series.Index, component.Sharing?.Covariate is { } name ? covariates.Describe([name]) : "");
        return component.Sharing is null ? touched : touched.DistinctBy(owner => owner.Group);
    }

    /// <summary>A state that never changes is read at its series' start.</summary>
    private Draws Constant(int state, int series, Coordinates? coordinates)
    {
        double[] weights = Space.Readout.OfState(state);
        return InCoordinates(
            [],
            coordinates,
            FromStates((_, target) => ReadSum(Occasions.Length + series, weights, target))
        );
    }
}
