namespace Fenrir.IO;

/// <summary>Settles whether weeks are ISO or US ones, which start a day apart and have other weeks 53.</summary>
internal static class WeekCalendar
{
    public static string NameOf(TimeKind kind) =>
        kind == TimeKind.IsoWeek ? "ISO week"
        : kind == TimeKind.EpiWeek ? "US epidemiological week"
        : kind.ToString().ToLowerInvariant();

    public static TimeKind Choose(PeriodText[] weeks, TimeCells cells, Reading reading)
    {
        bool Fits(TimeKind kind) => weeks.All(week => week.Number != PeriodText.LastWeek || IsLong(kind, week.Year));
        bool isUs =
            weeks[0].Marked == TimeKind.EpiWeek
            || cells.Source.HasEpiWeeks
            || ColumnNames.HasWord(cells.Name, "epi epiweek epiwk epiyear epiyw epidemiological epidemiologic")
            || cells.Name.Contains("mmwr", StringComparison.OrdinalIgnoreCase);
        bool isIso = weeks[0].Marked is not null || ColumnNames.HasWord(cells.Name, "iso isoweek isowk isoyear isoyw");

        // The years that end within the column, and in which the calendars differ.
        int[] years = weeks.Map(week => week.Year);
        int[] disputed = Enumerable
            .Range(years.Min(), years.Max() - years.Min())
            .Filter(year => IsLong(TimeKind.IsoWeek, year) != IsLong(TimeKind.EpiWeek, year));
        bool isProved = Fits(TimeKind.IsoWeek) != Fits(TimeKind.EpiWeek);
        bool isGuess = !isProved && !isUs && !isIso && disputed is not [];
        bool hasShortYears = disputed.All(year => IsLong(TimeKind.IsoWeek, year));
        (bool areUs, string reason) =
            isProved ? (Fits(TimeKind.EpiWeek), "since only they have its week 53")
            : isGuess ? (hasShortYears, $"but nothing shows the kind, and only one gives {disputed[0]} a week 53")
            : (isUs, isUs || isIso ? "as the file shows" : "though either kind would give these steps");
        TimeKind chosen = areUs ? TimeKind.EpiWeek : TimeKind.IsoWeek;
        Remedy remedy = $"If that is wrong, give {(Setting.TimeAs, areUs ? "isoweek" : "epiweek")}.";
        string text = $"Read {Quote(cells.Name)} as {NameOf(chosen)}s, {reason}.";
        reading.Say(isGuess ? OpenReading : ReadAs, "", text, remedy);
        return chosen;
    }

    private static bool IsLong(TimeKind kind, int year) =>
        CalendarPeriod.Find(kind, year, PeriodText.LastWeek) is not null;
}
