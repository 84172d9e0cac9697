namespace Fenrir.Charts;

/// <summary>What a parameter says.</summary>
internal static class ParameterMeaning
{
    public static string Of(Parameter parameter)
    {
        string owner = Words.Quote(parameter.Owner);
        return parameter.Kind switch
        {
            ParameterKind.Variance =>
                $"How fast {owner} changes: its variance in a step, as a multiple of one sample's noise.",
            ParameterKind.Damping => $"The part of {owner} that lasts from one step to the next: near 1, trends go on.",
            ParameterKind.Coefficient =>
                $"The part of {owner} that lasts from one step to the next: near 0, it fades at once.",
            ParameterKind.Scale => "The prior size of Σ, the noise of one sample's log-ratios beyond that of counting.",
            _ => $"The prior size of {owner} at the start, in squared log-ratios. It is not an effect.",
        };
    }
}
