namespace Fenrir.Charts;

/// <summary>What a parameter says. The core names each by its owner, a dot, and its kind.</summary>
internal static class ParameterMeaning
{
    public static string Of(string parameter)
    {
        int dot = parameter.LastIndexOf('.');
        string owner = Words.Quote(parameter[..Math.Max(0, dot)]);
        return parameter[(dot + 1)..] switch
        {
            "variance" => $"How fast {owner} changes: its variance in a step, as a multiple of one sample's noise.",
            "damping" => $"The part of {owner} that lasts from one step to the next: near 1, trends go on.",
            "coefficient" => $"The part of {owner} that lasts from one step to the next: near 0, it fades at once.",
            "scale" => "The prior size of Σ, the noise of one sample's log-ratios beyond that of counting.",
            "initialScale" => $"The prior size of {owner} at the start, in squared log-ratios. It is not an effect.",
            _ => "",
        };
    }
}
