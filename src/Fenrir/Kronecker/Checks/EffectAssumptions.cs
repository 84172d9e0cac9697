namespace Fenrir;

/// <summary>Says where the series contradict what a shared effect takes for granted.</summary>
internal static class EffectAssumptions
{
    /// <summary>The chance of a warning where the model is right, shared among the categories.</summary>
    private const double FalseAlarm = 0.01;

    public static IEnumerable<Message> Check(Problem problem, Dictionary<int, SeriesEvidence> effects) =>
        effects.SelectMany(effect => OfEffect(problem, problem.Space.StateNames[effect.Key], effect.Value));

    private static IEnumerable<Message> OfEffect(Problem problem, string state, SeriesEvidence evidence)
    {
        IEnumerable<int> all = Enumerable.Range(0, problem.Categories);
        string Names(int[] categories) => Wording.List(categories.Select(d => problem.Counts.Categories[d]), 3);

        int[] widened =
        [
            .. all.Where(d => evidence.Widening.FactorOf(d) > 1).OrderByDescending(evidence.Widening.FactorOf),
        ];
        if (widened.Length > 0)
        {
            yield return Codes.EffectWidened.Say(
                $"The series differ more in {Names(widened)} than their samples suggest, so those intervals were "
                    + $"widened, by a factor of up to {Wording.Show(evidence.Widening.FactorOf(widened[0]), "F1")}.",
                place: state
            );
        }

        int[] diverging =
        [
            .. all.Where(d => evidence.ChanceOfDivergence(d) < FalseAlarm / problem.Categories)
                .OrderBy(evidence.ChanceOfDivergence),
        ];
        if (diverging.Length > 0)
        {
            yield return Codes.EffectChanges.Say(
                $"It is mostly the difference at the series' starts, and for {Names(diverging)} that later changes.",
                "Add a shared regression on the time under treatment, or a shared level shift.",
                state
            );
        }
    }
}
