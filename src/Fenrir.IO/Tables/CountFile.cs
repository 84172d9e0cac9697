using System.Globalization;

namespace Fenrir.IO;

/// <summary>Reads and writes tables of counts.</summary>
public static class CountFile
{
    /// <summary>
    /// Reads delimited text, Excel, Parquet, BIOM or QIIME 2, plain or compressed. <see cref="CountTable.Notes"/> says
    /// how it was understood.
    /// </summary>
    /// <param name="path">The file. Its content shows its format.</param>
    /// <param name="time">
    /// The column of times, or several, as "YEAR+WEEK". Without one, each series' samples are numbered in order.
    /// </param>
    /// <param name="series">
    /// The column that names the series. For several, use <see cref="TableOptions.Series"/>.
    /// </param>
    /// <param name="options">Everything else.</param>
    /// <exception cref="InputException">The file is missing, damaged, ambiguous or not a table of counts.</exception>
    public static CountTable Read(string path, string? time = null, string? series = null, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return TableReader.ReadTable(path, new TableRequest(time, series, options ?? new()));
    }

    /// <summary>
    /// Writes wide CSV in UTF-8: series, time, any covariates, then the categories. An unasked one is left empty. The
    /// file is replaced in one step.
    /// </summary>
    public static void Write(CountTable table, string path)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentException.ThrowIfNullOrEmpty(path);
        AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream);
            WriteTo(table, writer);
        });
    }

    internal static void WriteTo(CountTable table, TextWriter writer)
    {
        string[] covariates =
        [
            .. table.Rows.SelectMany(row => row.Occasion.Covariates.Names).Distinct().Order(StringComparer.Ordinal),
        ];
        string[] header = [ColumnNames.Series, ColumnNames.Time, .. covariates, .. table.Categories];
        writer.Write(string.Join(',', header.Select(CsvText.Escape)));
        writer.Write('\n');

        const int DigitsInLong = 20;
        char[] digits = new char[DigitsInLong];
        foreach (CountRow row in table.Rows)
        {
            writer.Write(CsvText.Escape(row.Occasion.Series));
            writer.Write(',');
            writer.Write(row.Occasion.Time.ToString());
            foreach (string name in covariates)
            {
                writer.Write(',');
                writer.Write(CsvText.Escape(row.Occasion.Covariates.Find(name) ?? ""));
            }

            for (int d = 0; d < row.Counts.Length; d++)
            {
                row.Counts[d].TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
                writer.Write(',');
                writer.Write(digits, 0, row.Unasked.Contains(d) ? 0 : length);
            }

            writer.Write('\n');
        }
    }
}
