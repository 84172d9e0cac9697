using System.Globalization;
using System.Text;

namespace Fenrir.IO;

/// <summary>
/// Suspicions about who was sampled. Subjects that are fitted as one series have their differences pass for effects or
/// for change, and a name that is spelled in two ways makes two of one.
/// </summary>
internal static class SeriesChecks
{
    public static void Run(TableLayout layout, Reading reading)
    {
        Samples samples = layout.Samples;
        Grid grid = samples.Columns.Grid;
        SuspectLookalikes(samples.Occasions.Select(at => at.Series), "series", grid, reading);
        foreach (string name in reading.Options.Covariates)
        {
            IEnumerable<string> labels = samples
                .Occasions.Select(at => at.Covariates)
                .Distinct()
                .Select(values => values.Find(name))
                .OfType<string>();
            SuspectLookalikes(labels, $"labels of {CellText.Quote(name)}", grid, reading);
        }

        // One column of numbers is more likely a long table, whose repeating column names categories.
        IEnumerable<int> unused =
            grid != layout.Grid ? grid.Unnamed(samples.Settled)
            : layout.CountColumns.Length == 1 ? []
            : layout.Unused.Where(column => layout.Long is not { } rows || rows.FirstToDiffer(grid, column) < 0);
        Unnamed(samples, [.. unused.Where(column => !ColumnNames.IsReplicate(grid.Columns[column]))], reading);
    }

    /// <summary>For each series and time that has several samples, their places.</summary>
    public static int[][] SharedTimes(Samples samples) =>
        [
            .. Enumerable
                .Range(0, samples.Rows.Length)
                .GroupBy(sample => When(samples, sample))
                .Select(same => same.ToArray())
                .Where(same => same.Length > 1),
        ];

    /// <summary>Two names that a reader would take for one, as they are quoted in a message, or null.</summary>
    public static string? Lookalikes(IEnumerable<string> names)
    {
        static string Visible(string name) => Letters(name).TrimEnd('.');
        static string Letters(string name) =>
            Ascii.IsValid(name)
                ? name.Replace(" ", "", StringComparison.Ordinal)
                : string.Concat(
                    name.Where(letter =>
                        !char.IsWhiteSpace(letter) && char.GetUnicodeCategory(letter) != UnicodeCategory.Format
                    )
                );
        Dictionary<string, string> seen = new(StringComparer.OrdinalIgnoreCase);
        return names.Distinct().FirstOrDefault(name => !seen.TryAdd(Visible(name), name)) is { } twin
            ? $"{CellText.Quote(seen[Visible(twin)])} and {CellText.Quote(twin)} differ only in case or spaces"
            : null;
    }

    private static (string Series, double Time) When(Samples samples, int sample) =>
        (samples.Occasions[sample].Series, samples.Occasions[sample].Time.Value);

    private static void SuspectLookalikes(IEnumerable<string> names, string what, Grid grid, Reading reading)
    {
        if (Lookalikes(names) is { } pair)
        {
            reading.Suspect(
                TableCodes.Lookalikes,
                $"The {what} {pair}, and would be kept apart.",
                _ => "If they are one, spell them alike.",
                grid.Source.Name
            );
        }
    }

    private static void Unnamed(Samples samples, int[] unused, Reading reading)
    {
        Grid grid = samples.Columns.Grid;
        int[][] shared = unused.Length > 0 ? SharedTimes(samples) : [];
        int Code(int sample, int column) => grid.Code(samples.Described[sample], column);
        int Splits(int column) =>
            shared.Count(same => same.Any(sample => Code(sample, column) != Code(same[0], column)));
        int Values(int column) => RowGroups.Distinct(grid, samples.Described, column).Count;

        // Among named series, a few replicates may differ in anything.
        bool areCommon =
            samples.Columns.Series.Length == 0 || 3 * shared.Sum(same => same.Length) > samples.Rows.Length;
        bool IsRelease(int column) => ColumnNames.IsRelease(grid.Columns[column]) && Splits(column) > 0;
        bool IsSeries(int column) =>
            (
                ColumnNames.IsSubject(grid.Columns[column])
                || (areCommon && Splits(column) > Math.Max(1, shared.Length / 2))
            ) && Recurs(samples, column);

        // Subjects nest within arms or sites, so the column with the most values is the likeliest.
        foreach (
            int column in unused
                .Where(column => IsRelease(column) || IsSeries(column))
                .OrderByDescending(IsRelease)
                .ThenByDescending(Values)
                .Take(1)
        )
        {
            string name = CellText.Quote(grid.Columns[column]);
            bool isRelease =
                IsRelease(column)
                || (
                    grid[samples.Described[0], column] is var cell
                    && !Numeral.Of(cell).IsNumber
                    && DateText.IsTime(cell)
                );
            reading.Suspect(
                isRelease ? TableCodes.RepeatedSamples : TableCodes.UnnamedSeries,
                isRelease
                    ? $"{name} tells apart samples of one time, as it would the releases of one data set. "
                        + "Each would be taken for new counts."
                    : $"{name} repeats {Wording.Count(Values(column), "value")} over time and looks like a series, "
                        + "but all would be fitted as one.",
                words =>
                    isRelease
                        ? $"Choose one with {words(Setting.WhereColumn)}."
                        : $"If each has its own course, name it with {words(Setting.SeriesColumn)}; if not, "
                            + $"with {words(Setting.Ignore)}.",
                grid.Source.Name
            );
        }
    }

    /// <summary>Whether most samples have a value that spans several times, in a series with several such.</summary>
    private static bool Recurs(Samples samples, int column)
    {
        Grid grid = samples.Columns.Grid;
        bool IsCourse(IEnumerable<int> own) =>
            !grid.IsMissing(samples.Described[own.First()], column)
            && own.DistinctBy(sample => When(samples, sample)).Skip(1).Any();
        int recurring = Enumerable
            .Range(0, samples.Rows.Length)
            .GroupBy(sample => samples.Occasions[sample].Series)
            .Select(series =>
                series.GroupBy(sample => grid.Code(samples.Described[sample], column)).Where(IsCourse).ToArray()
            )
            .Where(courses => courses.Length > 1)
            .Sum(courses => courses.Sum(course => course.Count()));
        return 2 * recurring > samples.Rows.Length;
    }
}
