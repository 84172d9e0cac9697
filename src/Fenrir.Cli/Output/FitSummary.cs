using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>What a finished fit prints.</summary>
internal static class FitSummary
{
    public static string Describe(Posterior posterior, FitResults? results, double seconds, string folder)
    {
        string? model = posterior.Model.Compared is null ? null : GroupSummary.ModelFileOf(posterior.Model);
        List<string> lines = [posterior.Describe(model), posterior.Diagnose().Verdict];
        if (results is not null)
        {
            lines.AddRange(
                results.Findings.Comparison is { } comparison
                    ? GroupSummary.Describe(comparison, results.View.FalseSignRate)
                    : Changes(results.Summaries.Proportions, posterior.Presences)
            );
            lines.AddRange(
                UnusualSamples.Describe(posterior, name => $"'{name}'").Select((line, i) => i == 0 ? $"\n{line}" : line)
            );
            lines.AddRange(EffectSummary.Describe(results.Findings, results.View));
        }
        lines.Add($"\nFitted in {Wording.Show(seconds, "F2")} s. The results are in {folder}.");
        return string.Join('\n', lines);
    }

    /// <summary>The first and last composition of the first series, for its commonest categories.</summary>
    private static IEnumerable<string> Changes(Summary shares, Presences presences)
    {
        (Estimate First, Estimate Last)[] ends = FitFindings.Ends(shares);
        string Share(Estimate share) => presences.IsLongAbsent(share) ? "too rare to count" : Interval(share);
        List<string[]> rows =
        [
            ["category", ends[0].First.Time.ToString(), ends[0].Last.Time.ToString()],
            .. ends.Select(own => new[] { own.First.Name, Share(own.First), Share(own.Last) }),
        ];
        string cut = shares.Columns.Length > ends.Length ? $" ({ends.Length} commonest categories)" : "";
        return [$"\nComposition of series '{ends[0].First.Series}', with 95% intervals{cut}:", .. Wording.Table(rows)];
    }

    private static string Interval(Estimate share) =>
        $"{Percent(share.Mean)}% ({Percent(share.Lower)} to {Percent(share.Upper)})";

    private static string Percent(double share) => Wording.Show(100 * share, "F1");
}
