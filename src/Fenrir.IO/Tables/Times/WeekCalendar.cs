namespace Fenrir.IO;

/// <summary>
/// Settles whether weeks are ISO or US ones. The two start a day apart, and give week 53 to different years.
/// </summary>
internal static class WeekCalendar
{
    public const int LastWeek = 53;

    public static string NameOf(TimeKind kind) =>
        kind switch
        {
            TimeKind.IsoWeek => "ISO week",
            TimeKind.EpiWeek => "US epidemiological week",
            _ => kind.ToString().ToLowerInvariant(),
        };

    public static TimeKind Choose(PeriodText[] weeks, TimeCells cells, Reading reading)
    {
        bool Fits(TimeKind kind) => weeks.All(week => week.Number != LastWeek || week.As(kind) is not null);
        bool isUs =
            weeks[0].Marked == TimeKind.EpiWeek
            || cells.Grid.Source.HasEpiWeeks
            || ColumnNames.HasWord(cells.Name, "epi epiweek epiwk epiyear epiyw epidemiological epidemiologic")
            || cells.Name.Contains("mmwr", StringComparison.OrdinalIgnoreCase);
        bool isIso = weeks[0].Marked is not null || ColumnNames.HasWord(cells.Name, "iso isoweek isowk isoyear isoyw");

        // The years that end within the column, and in which the calendars differ.
        int first = weeks.Min(week => week.Year);
        int[] disputed =
        [
            .. Enumerable
                .Range(first, weeks.Max(week => week.Year) - first)
                .Where(year => IsLong(TimeKind.IsoWeek, year) != IsLong(TimeKind.EpiWeek, year)),
        ];
        return Fits(TimeKind.IsoWeek) != Fits(TimeKind.EpiWeek)
                ? Told(Fits(TimeKind.EpiWeek), "since only they have its week 53", TableCodes.ReadAs)
            : isUs || isIso ? Told(isUs, "as the file shows", TableCodes.ReadAs)
            : disputed.Length == 0 ? Told(false, "though either kind would give these steps", TableCodes.ReadAs)
            : Told(
                disputed.All(year => IsLong(TimeKind.IsoWeek, year)),
                $"but nothing shows the kind, and only one gives {disputed[0]} a week 53",
                TableCodes.OpenReading
            );

        TimeKind Told(bool areUs, string reason, MessageKind message)
        {
            TimeKind kind = areUs ? TimeKind.EpiWeek : TimeKind.IsoWeek;
            string text = $"Read {CellText.Quote(cells.Name)} as {NameOf(kind)}s, {reason}.";
            reading.Say(message, text, words =>
                $"If that is wrong, give {words(Setting.TimeAs, areUs ? "isoweek" : "epiweek")}."
            );
            return kind;
        }
    }

    private static bool IsLong(TimeKind kind, int year) => CalendarPeriod.Find(kind, year, LastWeek) is not null;
}
