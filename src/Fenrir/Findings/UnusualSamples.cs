namespace Fenrir;

/// <summary>The samples that a reader should look at again, in words that the console and the report share.</summary>
internal static class UnusualSamples
{
    private const int MostNamed = 3;

    /// <summary>A sentence on the outliers and one on the jumps, where there are any.</summary>
    public static IEnumerable<string> Describe(Posterior fit, Func<string, string> quote)
    {
        SampleResidual[] unusual = fit.Model.HasFactors ? [.. fit.Residuals().Where(sample => sample.Unusual)] : [];
        string Name(SampleResidual sample) =>
            fit.Counts.Series.Length == 1 ? $"{sample.Time}" : $"{sample.Time} in series {quote(sample.Series)}";

        return from kind in unusual.GroupBy(sample => sample.IsOutlier)
            orderby kind.Key descending
            let named = kind.OrderByDescending(sample => sample.Size).Take(MostNamed)
            let others = kind.Count() > MostNamed ? $", and {kind.Count() - MostNamed} more in residuals.csv" : ""
            let what = kind.Key ? "Unusual samples, which get less weight" : "Lasting jumps in the level"
            select $"{what}: {string.Join(", ", named.Select(Name))}{others}.";
    }
}
