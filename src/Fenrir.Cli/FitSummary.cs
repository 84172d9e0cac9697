namespace Fenrir.Cli;

/// <summary>What a finished fit prints.</summary>
internal static class FitSummary
{
    private const int MostCategories = 8;

    public static string Describe(Posterior posterior, Trajectories? shown, double seconds, string folder) =>
        string.Join(
            '\n',
            [
                posterior.Describe(withWarnings: false),
                .. shown is null ? [] : Changes(shown.Proportions().Summarize(), posterior.Counts.Series[0]),
                $"\nFitted in {Wording.Show(seconds, "F2")} s. The results are in {folder}.",
            ]
        );

    /// <summary>The first and last composition of one series, for its commonest categories.</summary>
    private static IEnumerable<string> Changes(Summary shares, string series)
    {
        int last = shares.Occasions.Count(at => at.Series == series) - 1;
        IEnumerable<int> commonest = Enumerable
            .Range(0, shares.Columns.Length)
            .OrderByDescending(column => shares[0, column].Mean + shares[last, column].Mean)
            .Take(MostCategories);
        return
        [
            $"\nComposition of series '{series}', with 95% intervals{(shares.Columns.Length > MostCategories ? $" ({MostCategories} commonest categories)" : "")}:",
            .. Wording.Table([
                ["category", shares.Occasions[0].Time.ToString(), shares.Occasions[last].Time.ToString()],
                .. commonest.Select(column =>
                    (string[])[shares.Columns[column], Percent(shares[0, column]), Percent(shares[last, column])]
                ),
            ]),
        ];
    }

    private static string Percent(Estimate share) =>
        $"{Wording.Show(100 * share.Mean, "F1")}% ({Wording.Show(100 * share.Lower, "F1")} to {Wording.Show(100 * share.Upper, "F1")})";
}
