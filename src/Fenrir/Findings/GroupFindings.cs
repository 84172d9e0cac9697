namespace Fenrir;

/// <summary>What the console and the report both say of a comparison of groups.</summary>
internal static class GroupFindings
{
    /// <summary>Smaller p-values rest on the normal's tail, and not on draws.</summary>
    private const double LeastP = 0.001;

    /// <summary>The one answer to whether the groups differ at all. It agrees with the list of changes.</summary>
    public static string Overall(GroupComparison comparison, double falseSignRate, Func<string, string> quote)
    {
        double p = comparison.OverallP();
        string groups = comparison.Groups is [string against, string only]
            ? $"{quote(only)} and {quote(against)}"
            : $"the {comparison.Groups.Length} groups";
        string evidence = p < LeastP ? $"p < {Wording.Show(LeastP)}" : $"p = {Wording.Show(p, "G2")}";
        string answer = p <= falseSignRate ? "Yes" : "Not clearly";
        return $"Do {groups} of {quote(comparison.Covariate)} differ at all? {answer}: {evidence}, "
            + "over all categories and times.";
    }

    /// <summary>What the times of its results are.</summary>
    public static string TimeInWords(GroupComparison comparison) =>
        comparison.IsWithinSeries
            ? $"{(comparison.Unit.Length > 0 ? comparison.Unit : "time")} since the switch"
            : "time";
}
