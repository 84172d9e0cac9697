using System.Collections.Concurrent;

namespace Fenrir;

/// <content>The constants of a fit that say how much something matters.</content>
public sealed partial class Posterior
{
    /// <summary>By the name of their coordinates. They are kept for their summaries.</summary>
    private readonly ConcurrentDictionary<string, ImmutableArray<Effect>> effects = [];

    /// <summary>
    /// Each constant regression, level shift and drift: once if all series share it, and else for each group or series
    /// that has its own and whose samples can show it. Those of a <see cref="Comparison"/> come first. The coordinates
    /// are CLR by default.
    /// </summary>
    public ImmutableArray<Effect> Effects(Coordinates? coordinates = null) =>
        effects.GetOrAdd($"{coordinates ?? Coordinates.Clr}", _ =>
            [.. Model.Compared is null ? [] : Comparison(coordinates).Effects, .. FindEffects(coordinates)]
        );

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

    private IEnumerable<Effect> FindEffects(Coordinates? coordinates) =>
        from part in Space.Parts
        where
            part.Component.IsEffect
            && (part.Component.Name != Model.Compared?.Covariate || part.Component.Sharing != Sharing.ByAll)
        from state in Enumerable.Range(part.FirstState, part.States)
        from owner in OwnersOf(part.Component, state)
        select new Effect(
            Space.StateNames[state],
            part.Component.Sharing is null ? Timeline.Schedule.Series[owner.Place].Name : "",
            owner.Group,
            Constant(state, owner.Place, coordinates),
            ChangesOf(state, owner.Place)
        )
        {
            IsDrift = part.Component is DriftComponent,
            Start = (part.Component as Intervention)?.Time,
        };

    /// <summary>The categories are ranked once, and only when that is needed.</summary>
    private Func<double, ImmutableArray<ChangedCategory>> ChangesOf(int state, int series)
    {
        ChangedCategory[]? ranked = null;
        return rate =>
        {
            ranked ??= ChangedCategory.Rank(Constant(state, series, Coordinates.Clr), Checks.WideningOf(state));
            return [.. ranked.TakeWhile(change => change.FalseSignRate <= rate)];
        };
    }

    /// <summary>For each copy of a state, the place of a series that has it, and the words for its group.</summary>
    private IEnumerable<(int Place, string Group)> OwnersOf(Component component, int state)
    {
        Schedule schedule = Timeline.Schedule;
        IEnumerable<(int Place, string Group)> touched =
            from series in schedule.Series.Index()
            let first = schedule.Stops[series.Item.FirstStep].Occasion
            where Fit.Design.Estimability.Shows(component, state, first)
            select (series.Index, component.Sharing?.Covariate is { } name ? first.Covariates.Describe([name]) : "");
        return component.Sharing is null ? touched : touched.DistinctBy(owner => owner.Group);
    }

    /// <summary>A state that never changes is read at its series' start.</summary>
    private Draws Constant(int state, int series, Coordinates? coordinates)
    {
        double[] weights = Space.Readout.OfState(state);
        return InCoordinates([], coordinates, FromStates(Read), centred => Checks.WideningOf(state)?.Apply(centred));

        void Read(int row, Matrix target) => ReadSum(Occasions.Length + series, weights, target);
    }
}
