namespace Fenrir;

/// <summary>Says where the series contradict what a shared effect takes for granted.</summary>
internal static class EffectAssumptions
{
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
    }
}
