using System.Text;

namespace Fenrir.IO;

/// <summary>
/// The CSV files of effects, contrasts and growth. Their columns are a promise, as those of all results.
/// </summary>
internal static class EffectTables
{
    public const string Positive = "probabilityPositive";

    public static void WriteEffects(Stream stream, IEnumerable<Effect> effects)
    {
        using var csv = new CsvWriter(stream);
        csv.Header(["series", "state", "category", .. ResultTables.Statistics, Positive, "group"]);
        foreach (Effect effect in effects)
        {
            double[,] positive = effect.Draws.ProbabilityPositive();
            foreach ((int column, Estimate estimate) in effect.Draws.Summarize().Estimates().Index())
            {
                csv.Field(CsvWriter.Label(effect.Series, effect.Name, estimate.Name));
                ResultTables.WriteStatistics(csv, estimate);
                csv.Numbers(positive[0, column]);
                csv.Field(CsvWriter.Label(effect.Group));
                csv.EndRow();
            }
        }
    }

    public static void WriteChanges(Stream stream, IEnumerable<Effect> effects, double falseSignRate)
    {
        using var csv = new CsvWriter(stream);
        csv.Header(["series", "state", "category", .. ResultTables.Statistics, "falseSignRate", "group", "from", "to"]);
        foreach (Effect effect in effects)
        {
            foreach (ChangedCategory change in effect.Changes(falseSignRate))
            {
                csv.Field(CsvWriter.Label(effect.Series, effect.Name, change.Estimate.Name));
                ResultTables.WriteStatistics(csv, change.Estimate);
                csv.Numbers(change.FalseSignRate);
                csv.Field(CsvWriter.Label(effect.Group));
                csv.Field(Encoding.UTF8.GetBytes($"{change.From},{change.To}"));
                csv.EndRow();
            }
        }
    }

    /// <summary>
    /// Draws by series and time whose sign matters, with a last column that is the same in every row. A
    /// series, if one is given, stands for that of every row.
    /// </summary>
    public static void WriteSigned(
        Stream stream,
        Draws draws,
        string lastColumn,
        string lastValue,
        string? series = null
    )
    {
        using var csv = new CsvWriter(stream);
        csv.Header(["series", "time", "category", .. ResultTables.Statistics, Positive, lastColumn]);
        WriteSignedRows(
            csv,
            draws,
            at => CsvWriter.Label(new Occasion(at.Time, series ?? at.Series)),
            CsvWriter.Label(lastValue)
        );
    }

    /// <summary>For each cell: the fields of its occasion, its category, its summary, and any last field.</summary>
    public static void WriteSignedRows(CsvWriter csv, Draws draws, Func<Occasion, byte[]> fieldsOf, byte[]? last = null)
    {
        Summary summary = draws.Summarize();
        double[,] positive = draws.ProbabilityPositive();
        for (int row = 0; row < summary.RowCount; row++)
        {
            byte[] occasion = fieldsOf(summary.Occasions[row]);
            for (int column = 0; column < summary.Columns.Length; column++)
            {
                csv.Field(occasion);
                csv.Field(CsvWriter.Label(summary.Columns[column]));
                ResultTables.WriteStatistics(csv, summary[row, column]);
                csv.Numbers(positive[row, column]);
                if (last is not null)
                {
                    csv.Field(last);
                }
                csv.EndRow();
            }
        }
    }
}
