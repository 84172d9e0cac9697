using System.Runtime.CompilerServices;

namespace Fenrir.IO;

/// <summary>
/// The CSV files of summaries. Their columns are a promise to scripts: add to the end, and change none.
/// </summary>
internal static class ResultTables
{
    private static readonly string[] Spread = ["mean", "sd", "q2.5", "q50", "q97.5"];

    private static readonly string[] Diagnostics = ["ess", "rhat"];

    /// <summary>The columns of <see cref="WriteStatistics"/>.</summary>
    public static string[] Statistics { get; } = [.. Spread, .. Diagnostics];

    /// <summary>
    /// Summaries on the same occasions. With a part column, such as "state", each is written under its name. The column
    /// of covariates comes last, and says which each row is for where samples of one time differ in them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteByOccasion(
        Stream stream,
        string? partColumn,
        IReadOnlyList<(string Name, Summary Summary)> parts,
        bool withCovariates = false,
        string seriesColumn = "series"
    )
    {
        Summary first = parts[0].Summary;
        string[] part = partColumn is null ? [] : [partColumn];

        string[] conditions = withCovariates ? ["covariates"] : [];
        using var csv = new CsvWriter(stream);
        csv.Header([seriesColumn, "time", .. part, "category", .. Statistics, .. conditions]);

        byte[] Label(string name, string column) =>
            partColumn is null ? CsvWriter.Label(column) : CsvWriter.Label(name, column);

        byte[][][] labels =
        [
            .. parts.Select(each => each.Summary.Columns.Select(column => Label(each.Name, column)).ToArray()),
        ];
        for (int row = 0; row < first.RowCount; row++)
        {
            byte[] occasion = CsvWriter.Label(first.Occasions[row]);
            byte[] covariates = CsvWriter.Label(first.Occasions[row].Covariates.Describe(first.Conditions));
            for (int i = 0; i < labels.Length; i++)
            {
                for (int column = 0; column < labels[i].Length; column++)
                {
                    csv.Field(occasion);
                    csv.Field(labels[i][column]);
                    WriteStatistics(csv, parts[i].Summary[row, column]);
                    if (withCovariates)
                    {
                        csv.Field(covariates);
                    }

                    csv.EndRow();
                }
            }
        }
    }

    public static void WriteParameters(Stream stream, Summary parameters)
    {
        using var csv = new CsvWriter(stream);
        csv.Header(["name", .. Statistics]);
        foreach (Estimate estimate in parameters.Estimates())
        {
            csv.Field(CsvWriter.Label(parameters.RowCount > 1 ? $"{estimate.RowName},{estimate.Name}" : estimate.Name));
            WriteStatistics(csv, estimate);
            csv.EndRow();
        }
    }

    public static void WriteResiduals(Stream stream, IEnumerable<SampleResidual> samples)
    {
        using var csv = new CsvWriter(stream);
        csv.Header(["series", "time", "depth", "noise", "jump", "unusual"]);
        foreach (SampleResidual sample in samples)
        {
            csv.Field(CsvWriter.Label(new Occasion(sample.Time, sample.Series)));
            csv.Numbers(sample.Depth, sample.Noise, sample.Jump);
            csv.Field(sample.Unusual ? "true"u8 : "false"u8);
            csv.EndRow();
        }
    }

    /// <summary>Each pair once, with the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteCovariance(Stream stream, Summary entries, Summary correlations)
    {
        using var csv = new CsvWriter(stream);
        csv.Header([
            "category",
            "other",
            .. Spread,
            "correlation.mean",
            "correlation.q2.5",
            "correlation.q97.5",
            .. Diagnostics,
        ]);
        byte[][] labels = [.. entries.Columns.Select(name => CsvWriter.Label(name))];
        for (int row = 0; row < labels.Length; row++)
        {
            for (int column = row; column < labels.Length; column++)
            {
                Estimate correlation = correlations[row, column];
                csv.Field(labels[row]);
                csv.Field(labels[column]);
                Estimate entry = entries[row, column];
                WriteSpread(csv, entry);
                csv.Numbers(correlation.Mean, correlation.Lower, correlation.Upper);
                WriteDiagnostics(csv, Math.Min(entry.Ess, correlation.Ess), Math.Max(entry.Rhat, correlation.Rhat));
                csv.EndRow();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteStatistics(CsvWriter csv, in Estimate estimate)
    {
        WriteSpread(csv, estimate);
        WriteDiagnostics(csv, estimate.Ess, estimate.Rhat);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteSpread(CsvWriter csv, in Estimate estimate) =>
        csv.Numbers(estimate.Mean, estimate.Sd, estimate.Lower, estimate.Median, estimate.Upper);

    /// <summary>Further digits would be noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteDiagnostics(CsvWriter csv, double ess, double rhat) =>
        csv.Numbers(Math.Round(ess * 10) / 10, Math.Round(rhat * 1e4) / 1e4);
}
