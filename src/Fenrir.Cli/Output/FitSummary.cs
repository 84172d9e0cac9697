namespace Fenrir.Cli;

/// <summary>What a finished fit prints.</summary>
internal static class FitSummary
{
    /// <summary>As many as keep the whole summary on one screen.</summary>
    private const int MostCategories = 8;

    public static string Describe(
        Posterior posterior,
        Summary? shares,
        IEnumerable<string> effects,
        double seconds,
        string folder
    )
    {
        List<string> lines = [posterior.Describe(), posterior.Diagnose().Verdict];
        if (shares is not null)
        {
            lines.AddRange(Changes(shares, posterior.Counts.Series[0]));
        }

        lines.AddRange(effects);
        lines.Add($"\nFitted in {Wording.Show(seconds, "F2")} s. The results are in {folder}.");
        return string.Join('\n', lines);
    }

    /// <summary>The first and last composition of the first series, for its commonest categories.</summary>
    private static IEnumerable<string> Changes(Summary shares, string series)
    {
        int last = shares.Occasions.Count(at => at.Series == series) - 1;
        IEnumerable<int> commonest = Enumerable
            .Range(0, shares.Columns.Length)
            .OrderByDescending(column => shares[0, column].Mean + shares[last, column].Mean)
            .Take(MostCategories);

        List<string[]> rows =
        [
            ["category", shares.Occasions[0].Time.ToString(), shares.Occasions[last].Time.ToString()],
        ];
        foreach (int column in commonest)
        {
            rows.Add([shares.Columns[column], Interval(shares[0, column]), Interval(shares[last, column])]);
        }

        string cut = shares.Columns.Length > MostCategories ? $" ({MostCategories} commonest categories)" : "";
        return [$"\nComposition of series '{series}', with 95% intervals{cut}:", .. Wording.Table(rows)];
    }

    private static string Interval(Estimate share) =>
        $"{Percent(share.Mean)}% ({Percent(share.Lower)} to {Percent(share.Upper)})";

    private static string Percent(double share) => Wording.Show(100 * share, "F1");
}
