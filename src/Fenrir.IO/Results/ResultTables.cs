using System.Runtime.CompilerServices;

namespace Fenrir.IO;

/// <summary>The CSV files of summaries. Their columns are a promise to scripts: add to the end, and change none.</summary>
internal static class ResultTables
{
    private static readonly string[] Statistics = ["mean", "sd", "q2.5", "q50", "q97.5", "ess", "rhat"];

    /// <summary>Summaries on the same occasions. With a part column, such as "state", each is written under its name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteByOccasion(
        Stream stream,
        string? partColumn,
        IReadOnlyList<(string Name, Summary Summary)> parts,
        bool diagnostics = true
    )
    {
        using var csv = new CsvWriter(stream);
        int statistics = diagnostics ? Statistics.Length : Statistics.Length - 2;
        csv.Header([
            "series",
            "time",
            .. partColumn is null ? [] : (string[])[partColumn],
            "category",
            .. Statistics[..statistics],
        ]);
        byte[][][] labels =
        [
            .. parts.Select(part =>
                part.Summary.Columns.Select(column =>
                        partColumn is null ? CsvWriter.Label(column) : CsvWriter.Label(part.Name, column)
                    )
                    .ToArray()
            ),
        ];
        for (int row = 0; row < parts[0].Summary.RowCount; row++)
        {
            byte[] occasion = CsvWriter.Label(parts[0].Summary.Occasions[row]);
            for (int part = 0; part < labels.Length; part++)
            {
                for (int column = 0; column < labels[part].Length; column++)
                {
                    csv.Field(occasion);
                    csv.Field(labels[part][column]);
                    Finish(csv, parts[part].Summary[row, column], statistics);
                }
            }
        }
    }

    public static void WriteParameters(Stream stream, Summary parameters)
    {
        using var csv = new CsvWriter(stream);
        csv.Header(["name", .. Statistics]);
        int cell = 0;
        foreach (Estimate estimate in parameters.Estimates())
        {
            csv.Field(
                CsvWriter.Label(
                    parameters.RowCount > 1
                        ? $"{parameters.Columns[cell++ / parameters.RowCount]},{estimate.Name}"
                        : estimate.Name
                )
            );
            Finish(csv, estimate, Statistics.Length);
        }
    }

    /// <summary>Each pair once, with the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteCovariance(Stream stream, Summary entries, Summary correlations)
    {
        using var csv = new CsvWriter(stream);
        csv.Header(
            "category",
            "other",
            "mean",
            "sd",
            "q2.5",
            "q50",
            "q97.5",
            "correlation.mean",
            "correlation.q2.5",
            "correlation.q97.5"
        );
        byte[][] labels = [.. entries.Columns.Select(name => CsvWriter.Label(name))];
        for (int row = 0; row < labels.Length; row++)
        {
            for (int column = row; column < labels.Length; column++)
            {
                Estimate entry = entries[row, column];
                Estimate correlation = correlations[row, column];
                csv.Field(labels[row]);
                csv.Field(labels[column]);
                csv.Numbers(
                    entry.Mean,
                    entry.Sd,
                    entry.Lower,
                    entry.Median,
                    entry.Upper,
                    correlation.Mean,
                    correlation.Lower,
                    correlation.Upper
                );
                csv.EndRow();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Finish(CsvWriter csv, in Estimate estimate, int statistics)
    {
        ReadOnlySpan<double> all =
        [
            estimate.Mean,
            estimate.Sd,
            estimate.Lower,
            estimate.Median,
            estimate.Upper,
            Math.Round(estimate.Ess * 10) / 10,
            Math.Round(estimate.Rhat * 1e4) / 1e4,
        ];
        csv.Numbers(all[..statistics]);
        csv.EndRow();
    }
}
