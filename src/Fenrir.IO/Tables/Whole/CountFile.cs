using System.Collections.Immutable;

namespace Fenrir.IO;

/// <summary>Reads and writes tables of counts.</summary>
public static partial class CountFile
{
    /// <summary>
    /// Reads delimited text, Excel, Parquet, BIOM or QIIME 2, plain or compressed. <see cref="CountTable.Messages"/>
    /// says how it was understood. Parquet needs the package Fenrir.Native.Parquet.
    /// </summary>
    /// <param name="path">The file. Its content shows its format.</param>
    /// <param name="time">The column of times, in place of <see cref="TableOptions.Time"/>.</param>
    /// <param name="series">The column of the series. For several, use <see cref="TableOptions.Series"/>.</param>
    /// <param name="options">Everything else.</param>
    /// <exception cref="InputException">The file cannot be read, is ambiguous, or is suspected of a fault.</exception>
    public static CountTable Read(string path, string? time = null, string? series = null, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return TableReader.Read(path, ReadingOf(time, series, options)).Table;
    }

    /// <summary>
    /// Reads a file once, and gives a table for each value of a column, in their order. Each is what
    /// <see cref="Read"/> gives with a condition on that value. A group whose rows are refused has its
    /// <see cref="CountGroup.Refusal"/>, and the others are read all the same.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="column">The column of the groups, in the table or its sample sheet. It may name series too.</param>
    /// <param name="time">The column of times.</param>
    /// <param name="series">The column of the series.</param>
    /// <param name="options">Everything else.</param>
    /// <exception cref="InputException">The file or the column cannot be read.</exception>
    public static ImmutableArray<CountGroup> ReadEach(
        string path,
        string column,
        string? time = null,
        string? series = null,
        TableOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(column);
        return [.. new GroupReader(column, ReadingOf(time, series, options)).Read(path)];
    }

    /// <summary>
    /// Writes wide CSV in UTF-8: series, time, any covariates, then the categories. An unasked one is left empty. The
    /// file is replaced in one step.
    /// </summary>
    public static void Write(CountTable table, string path)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentException.ThrowIfNullOrEmpty(path);
        AtomicFile.Write(path, stream => WriteTo(table, stream));
    }

    /// <summary>Writes what <see cref="Write"/> would to a stream, which is left open.</summary>
    public static void WriteTo(CountTable table, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(table);
        IEnumerable<Covariates> all = table.Rows.Select(row => row.Occasion.Covariates);
        var values = new HashSet<Covariates>(all, ReferenceEqualityComparer.Instance);
        string[] covariates = [.. values.SelectMany(own => own.Names).Distinct().Order(StringComparer.Ordinal)];
        using var csv = new CsvWriter(Streams.ToWrite(stream));
        csv.Header([ColumnNames.Series, ColumnNames.Time, .. covariates, .. table.Categories]);
        Dictionary<long, byte[]> times = [];
        var series = table.Series.ToDictionary(name => name, name => CsvWriter.Label(name));
        foreach (CountRow row in table.Rows)
        {
            Occasion at = row.Occasion;
            csv.Field(series[at.Series]);
            long time = BitConverter.DoubleToInt64Bits(at.Time.Value);
            csv.Field(times.GetValueOrDefault(time) ?? (times[time] = CsvWriter.Label(at.Time.ToString())));
            foreach (string name in covariates)
            {
                csv.Field(CsvWriter.Label(at.Covariates.Find(name) ?? ""));
            }

            csv.Counts(row);
            csv.EndRow();
        }
    }
}
