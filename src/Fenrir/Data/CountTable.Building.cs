using System.Numerics;

namespace Fenrir;

/// <content>Tables from what a program holds in memory.</content>
public sealed partial class CountTable
{
    /// <summary>Creates a table from samples in any order.</summary>
    public static CountTable FromRows(IEnumerable<string> categories, IEnumerable<CountRow> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        return new(categories, rows, []);
    }

    /// <summary>Creates a table from a matrix with a row for each sample.</summary>
    /// <param name="counts">Whole numbers, 0 or more: samples × categories.</param>
    /// <param name="categories">A name for each column. By default c1, c2 and so on.</param>
    /// <param name="times">A time for each row. By default each series counts from 1.</param>
    /// <param name="series">A series name for each row. By default there is one series.</param>
    public static CountTable FromMatrix<T>(
        T[,] counts,
        IEnumerable<string>? categories = null,
        IEnumerable<double>? times = null,
        IEnumerable<string>? series = null
    )
        where T : INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(counts);
        int width = counts.GetLength(1);
        T[] RowAt(int row) => [.. Enumerable.Range(0, width).Select(column => counts[row, column])];

        IEnumerable<T[]> rows = Enumerable.Range(0, counts.GetLength(0)).Select(RowAt);
        return FromArrays(rows, categories ?? Numbered(width), times?.Select(TimePoint.FromNumber), series);
    }

    /// <summary>Creates a table from an array of counts for each sample.</summary>
    /// <param name="counts">Whole numbers, 0 or more.</param>
    /// <param name="categories">A name for each column. By default c1, c2 and so on.</param>
    /// <param name="times">A number or a date for each sample. By default each series counts from 1.</param>
    /// <param name="series">A series name for each sample. By default there is one series.</param>
    public static CountTable FromArrays<T>(
        IEnumerable<T[]> counts,
        IEnumerable<string>? categories = null,
        IEnumerable<TimePoint>? times = null,
        IEnumerable<string>? series = null
    )
        where T : INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(counts);
        T[][] rows = [.. counts];
        string[] names = OneForEachRow(series ?? rows.Select(_ => Occasion.OnlySeries), nameof(series));
        TimePoint[] at = OneForEachRow(times ?? NumberedWithinSeries(names), nameof(times));
        return FromRows(
            categories ?? Numbered(rows.FirstOrDefault()?.Length ?? 2),
            rows.Select((own, row) => CountRow.Of(at[row], own, series is null ? null : names[row]))
        );

        TItem[] OneForEachRow<TItem>(IEnumerable<TItem> items, string name)
        {
            TItem[] all = [.. items];
            return all.Length == rows.Length
                ? all
                : throw new InputException(
                    $"'{name}' has {all.Length} entries, but the counts have {rows.Length} rows. Give one for each row."
                );
        }
    }

    /// <summary>
    /// Creates a table from records that each count one category on one occasion. Those of one occasion add up to a
    /// sample, and the categories are put in order of name.
    /// </summary>
    /// <param name="records">The records.</param>
    /// <param name="occasion">A record's time, with its series and covariates if it has any.</param>
    /// <param name="category">Its category.</param>
    /// <param name="count">Its count. By default each record counts 1.</param>
    public static CountTable FromRecords<T>(
        IEnumerable<T> records,
        Func<T, Occasion> occasion,
        Func<T, string> category,
        Func<T, long>? count = null
    )
    {
        ArgumentNullException.ThrowIfNull(records);
        (Occasion At, string Category, long Count)[] all =
        [
            .. records.Select(record => (occasion(record), category(record), count?.Invoke(record) ?? 1)),
        ];
        ImmutableArray<string> names = CheckCategories(
            all.Select(record => record.Category ?? "").Distinct().Order(NaturalOrder.Instance)
        );
        Dictionary<string, int> places = names.Index().ToDictionary(name => name.Item, name => name.Index);
        return FromRows(names, all.GroupBy(record => record.At).Select(sample => RowOf(sample.Key, sample)));

        CountRow RowOf(Occasion at, IEnumerable<(Occasion, string, long)> own)
        {
            // In 128 bits no sum can wrap round before the row refuses it.
            var counts = new Int128[names.Length];
            foreach ((_, string name, long value) in own)
            {
                counts[places[name]] +=
                    value >= 0
                        ? value
                        : throw new InputException(
                            $"A count of '{name}' in {at} is {value}. Counts must be 0 or more."
                        );
            }

            return new CountRow(at, CountRow.Of(at.Time, counts, at.Series).Counts) { OmitsZeros = true };
        }
    }

    private static IEnumerable<string> Numbered(int categories) => Enumerable.Range(1, categories).Select(d => $"c{d}");

    private static IEnumerable<TimePoint> NumberedWithinSeries(string[] series)
    {
        var lengths = new Dictionary<string, int>();
        foreach (string name in series)
        {
            lengths[name] = lengths.GetValueOrDefault(name) + 1;
            yield return lengths[name];
        }
    }
}
