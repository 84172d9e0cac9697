using System.Globalization;

namespace Fenrir.IO;

/// <summary>
/// Suspicions about who was sampled. Subjects that are fitted as one series have their differences pass for effects or
/// for change, and a name that is spelled in two ways makes two of one.
/// </summary>
internal sealed class SeriesChecks(TableLayout layout, Reading reading)
{
    private readonly Sample[] samples = layout.Samples;
    private readonly OccasionColumns columns = layout.Table.Columns;
    private readonly string file = layout.Table.Columns.Grid.Source.Name;

    public static Remedy SpellAlike => $"If they are one, spell them alike.";

    /// <summary>Two names that a reader would take for one, as a message tells of them, or null.</summary>
    public static string? Twins(IEnumerable<string> names)
    {
        var alike = names.Distinct().GroupBy(Seen, StringComparer.OrdinalIgnoreCase);
        return alike.FirstOrDefault(same => same.Count() > 1)?.ToArray() is [string first, string second, ..]
            ? $"{Quote(first)} and {Quote(second)} differ only in case, width, spaces or a final stop"
            : null;
    }

    /// <summary>What a reader sees of a name, but for its case.</summary>
    public static string Seen(string name)
    {
        static bool IsSeen(char letter) =>
            !char.IsWhiteSpace(letter) && char.GetUnicodeCategory(letter) != UnicodeCategory.Format;
        static char Narrow(char letter) => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter;
        bool isPlain = !name.AsSpan().ContainsAnyExceptInRange('!', '~');
        return (isPlain ? name : new(name.Map(Narrow, IsSeen))).TrimEnd('.');
    }

    public void Run()
    {
        SuspectTwins("series", sample => sample.At.Series);
        foreach (string name in reading.Options.Covariates)
        {
            SuspectTwins($"labels of {Quote(name)}", sample => sample.At.Covariates.Find(name));
        }

        // One column of numbers is more likely a long table, whose repeating column names categories.
        Column[] unused =
            layout.Table.HasSheet ? columns.Grid.Unnamed(columns.Options)
            : layout.CountColumns.Length == 1 ? []
            : layout.Unused.Filter(column => layout.Long?.FirstToDiffer(column) is null);
        if (unused.Filter(column => !ColumnNames.IsReplicate(column.Name)) is [_, ..] others)
        {
            SuspectUnused(others);
        }
    }

    private static bool Differ(Sample[] some, Column column) =>
        some.Any(sample => column.Code(sample.Described) != column.Code(some[0].Described));

    private void SuspectTwins(string what, Func<Sample, string?> nameOf)
    {
        if (Twins(samples.Select(nameOf).OfType<string>()) is { } pair)
        {
            reading.Suspect(Lookalikes, file, $"The {what} {pair}, and would be kept apart.", SpellAlike);
        }
    }

    private void SuspectUnused(Column[] unused)
    {
        Sample[][] shared = layout.SharedTimes();
        int Splits(Column column) => shared.Count(same => Differ(same, column));
        int Values(Column column) => column.DistinctIn(samples.Map(sample => sample.Described)).Length;

        // Among named series, a few replicates may differ in anything.
        bool areCommon = columns.Series is [] || 3 * shared.Sum(same => same.Length) > samples.Length;
        bool SplitsMost(Column column) => areCommon && Splits(column) > Math.Max(1, shared.Length / 2);
        bool IsSeries(Column column) => (ColumnNames.IsSubject(column.Name) || SplitsMost(column)) && Recurs(column);
        bool HoldsDates(Column column) =>
            !column.Numeral(samples[0].Described).IsNumber && DateText.IsTime(column[samples[0].Described]);
        bool IsRelease(Column column) =>
            ColumnNames.IsRelease(column.Name) ? Splits(column) > 0 : HoldsDates(column) && IsSeries(column);
        if (Array.Find(unused, IsRelease) is { } release)
        {
            const string Text = "tells apart samples of one time, as it would the releases of one data set.";
            Remedy remedy = $"Choose one with {Setting.WhereColumn}.";
            reading.Suspect(RepeatedSamples, file, $"{release} {Text} Each would be taken for new counts.", remedy);
        }

        // Subjects nest within arms or sites, so the column with the most values is the likeliest.
        if (unused.Where(column => !IsRelease(column) && IsSeries(column)).MaxBy(Values) is { } series)
        {
            string text = $"{series} repeats {Values(series)} values over time and looks like a series.";
            Remedy remedy = $"If each has its own course, give {Setting.SeriesColumn}; if not, {Setting.Ignore}.";
            reading.Suspect(UnnamedSeries, file, $"{text} All would be fitted as one.", remedy);
        }
    }

    /// <summary>Whether most samples have a value that spans several times, in a series with several such.</summary>
    private bool Recurs(Column column)
    {
        bool IsCourse(IEnumerable<Sample> own) =>
            !column.IsMissing(own.First().Described) && own.DistinctBy(sample => sample.At.Time.Value).Count() > 1;
        int[] Courses(IEnumerable<Sample> series) =>
            series.GroupBy(sample => column.Code(sample.Described)).Map(own => own.Count(), IsCourse);
        int InCourses(IEnumerable<Sample> series) => Courses(series) is [_, _, ..] sizes ? sizes.Sum() : 0;
        return 2 * samples.GroupBy(sample => sample.At.Series).Sum(InCourses) > samples.Length;
    }
}
