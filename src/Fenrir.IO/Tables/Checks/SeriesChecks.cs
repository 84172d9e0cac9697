using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>
/// Suspicions about who was sampled. Subjects that are fitted as one series have their differences pass for effects or
/// for change, and a name that is spelled in two ways makes two of one.
/// </summary>
internal sealed partial class SeriesChecks(Samples samples, Reading reading)
{
    private readonly Grid grid = samples.Columns.Grid;

    public static void Run(TableLayout layout, Reading reading)
    {
        Samples samples = layout.Samples;
        var checks = new SeriesChecks(samples, reading);
        checks.SuspectLookalikes("series", at => at.Series);
        foreach (string name in reading.Options.Covariates)
        {
            checks.SuspectLookalikes($"labels of {CellText.Quote(name)}", at => at.Covariates.Find(name));
        }

        // One column of numbers is more likely a long table, whose repeating column names categories.
        Grid grid = samples.Columns.Grid;
        int[] unused =
            grid != layout.Grid ? grid.Unnamed(samples.Settled)
            : layout.CountColumns.Length == 1 ? []
            : layout.Unused.Filter(column => layout.Long?.FirstToDiffer(grid, column) is null);
        checks.SuspectUnused(unused.Filter(column => !ColumnNames.IsReplicate(grid.Columns[column])));
    }

    /// <summary>Two names that a reader would take for one, as a message tells of them, or null.</summary>
    public static string? Lookalikes(IEnumerable<string> names)
    {
        Dictionary<string, string> seen = new(StringComparer.OrdinalIgnoreCase);
        return names.Distinct().FirstOrDefault(name => !seen.TryAdd(Unseen().Replace(name, ""), name)) is { } twin
            ? $"{CellText.List([seen[Unseen().Replace(twin, "")]])} and {CellText.Quote(twin)} differ "
                + "only in case or spaces"
            : null;
    }

    [GeneratedRegex(@"[\s\p{Cf}]")]
    private static partial Regex Unseen();

    private void SuspectLookalikes(string what, Func<Occasion, string?> nameOf)
    {
        if (Lookalikes(samples.Occasions.Select(nameOf).OfType<string>()) is { } pair)
        {
            string text = $"The {what} {pair}, and would be kept apart.";
            reading.Suspect(TableCodes.Lookalikes, text, _ => "If they are one, spell them alike.", grid.Source.Name);
        }
    }

    private void SuspectUnused(int[] unused)
    {
        int[][] shared = unused.Length > 0 ? samples.SharedTimes() : [];
        int Splits(int column) =>
            shared.Count(same => same.Any(sample => Code(sample, column) != Code(same[0], column)));
        int Values(int column) => RowGroups.Distinct(grid, samples.Described, column).Count;

        // Among named series, a few replicates may differ in anything.
        bool areCommon =
            samples.Columns.Series.Length == 0 || 3 * shared.Sum(same => same.Length) > samples.Rows.Length;
        bool SplitsMost(int column) => areCommon && Splits(column) > Math.Max(1, shared.Length / 2);
        bool IsSeries(int column) =>
            (ColumnNames.IsSubject(grid.Columns[column]) || SplitsMost(column)) && Recurs(column);
        bool IsRelease(int column) =>
            ColumnNames.IsRelease(grid.Columns[column]) ? Splits(column) > 0 : HoldsDates(column) && IsSeries(column);
        if (unused.FirstThat(IsRelease) is { } release)
        {
            string text =
                $"{CellText.Quote(grid.Columns[release])} tells apart samples of one time, as it would the "
                + "releases of one data set. Each would be taken for new counts.";
            Phrase remedy = words => $"Choose one with {words(Setting.WhereColumn)}.";
            reading.Suspect(TableCodes.RepeatedSamples, text, remedy, grid.Source.Name);
        }

        // Subjects nest within arms or sites, so the column with the most values is the likeliest.
        if (unused.OrderByDescending(Values).FirstThat(column => !IsRelease(column) && IsSeries(column)) is { } series)
        {
            reading.Suspect(
                TableCodes.UnnamedSeries,
                $"{CellText.Quote(grid.Columns[series])} repeats {Values(series)} values over time and looks like a "
                    + "series, but all would be fitted as one.",
                words =>
                    $"If each has its own course, name it with {words(Setting.SeriesColumn)}; "
                    + $"if not, with {words(Setting.Ignore)}.",
                grid.Source.Name
            );
        }
    }

    private int Code(int sample, int column) => grid.Code(samples.Described[sample], column);

    private bool HoldsDates(int column) =>
        !grid.Numeral(samples.Described[0], column).IsNumber && DateText.IsTime(grid[samples.Described[0], column]);

    /// <summary>Whether most samples have a value that spans several times, in a series with several such.</summary>
    private bool Recurs(int column)
    {
        bool IsCourse(int[] own) =>
            !grid.IsMissing(samples.Described[own[0]], column)
            && own.Any(sample => samples.When(sample) != samples.When(own[0]));
        IEnumerable<int> recurring =
            from sample in Places.UpTo(samples.Rows.Length)
            group sample by samples.Occasions[sample].Series into series
            let courses = series.GroupBy(sample => Code(sample, column), (_, own) => own.ToArray()).Where(IsCourse)
            where courses.Count() > 1
            select courses.Sum(course => course.Length);
        return 2 * recurring.Sum() > samples.Rows.Length;
    }
}
