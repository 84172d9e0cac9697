namespace Fenrir;

/// <summary>The shared effects that differ only between series, which the series' own levels can check.</summary>
/// <param name="States">Those of the effects.</param>
/// <param name="Regression">That of any value of the series on those effects.</param>
internal sealed record BetweenSeries(int[] States, LeastSquares Regression)
{
    /// <summary>With fewer, the series show no spread to speak of.</summary>
    public const int LeastFreedom = 2;

    /// <summary>Null where there is nothing to check.</summary>
    public static BetweenSeries? In(Design design)
    {
        Schedule schedule = design.Schedule;
        var effects = (
            from state in SharedEffects(design)
            let weights = Array.ConvertAll(schedule.Series, run => schedule.WeightsOf([run], state))
            where weights.All(own => own.Length == 1) && weights.DistinctBy(own => own[0]).Count() > 1
            select (State: state, Weights: Array.ConvertAll(weights, own => own[0]))
        ).ToArray();
        if (OwnLevels.StateIn(design) is null || effects.Length == 0)
        {
            return null;
        }

        var regression = new LeastSquares(Array.ConvertAll(effects, effect => effect.Weights));
        return regression.Freedom < LeastFreedom
            ? null
            : new(Array.ConvertAll(effects, effect => effect.State), regression);
    }

    /// <summary>The states of the constant regressions that all series share.</summary>
    public static IEnumerable<int> SharedEffects(Design design) =>
        from part in design.Space.Parts
        where part.Component is RegressionComponent { IsEffect: true } && part.Component.Sharing == Sharing.ByAll
        from state in Enumerable.Range(part.FirstState, part.States)
        select state;
}
