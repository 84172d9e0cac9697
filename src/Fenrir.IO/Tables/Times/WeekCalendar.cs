namespace Fenrir.IO;

/// <summary>
/// Settles whether weeks are ISO or US epidemiological ones. The two start a day apart, and give week 53 to different
/// years.
/// </summary>
internal static class WeekCalendar
{
    public const int LastWeek = 53;

    private const string Mend = "If that is wrong, give --time-as isoweek or epiweek (TableOptions.TimeAs).";

    public static string NameOf(TimeKind kind) =>
        kind switch
        {
            TimeKind.IsoWeek => "ISO week",
            TimeKind.EpiWeek => "US epidemiological week",
            TimeKind.Month => "month",
            _ => "quarter",
        };

    public static TimeKind Choose(PeriodText[] weeks, TimeCells times, TableRequest request)
    {
        bool Fits(TimeKind kind) => weeks.All(week => week.Number != LastWeek || week.As(kind) is not null);
        if (Fits(TimeKind.IsoWeek) != Fits(TimeKind.EpiWeek))
        {
            return Noted(
                Fits(TimeKind.IsoWeek) ? TimeKind.IsoWeek : TimeKind.EpiWeek,
                "since only they have its week 53"
            );
        }

        if (Declared(weeks, times, request) is { } declared)
        {
            return Noted(declared, "as the file shows");
        }

        // The years that end within the column, and in which the calendars differ.
        int first = weeks.Min(week => week.Year);
        int[] disputed =
        [
            .. Enumerable
                .Range(first, weeks.Max(week => week.Year) - first)
                .Where(year => IsLong(TimeKind.IsoWeek, year) != IsLong(TimeKind.EpiWeek, year)),
        ];
        if (disputed.Length == 0)
        {
            return Noted(TimeKind.IsoWeek, "though either kind would give these steps");
        }

        TimeKind gapless = disputed.All(year => IsLong(TimeKind.IsoWeek, year)) ? TimeKind.EpiWeek : TimeKind.IsoWeek;
        request.Say(
            TableCodes.OpenReading,
            $"Check {CellText.Quote(times.Name)}: it was read as {NameOf(gapless)}s, but nothing shows which kind it "
                + $"holds, and only one gives {disputed[0]} a week 53. {Mend}"
        );
        return gapless;

        TimeKind Noted(TimeKind kind, string reason)
        {
            request.Say(TableCodes.ReadAs, $"Read {CellText.Quote(times.Name)} as {NameOf(kind)}s, {reason}. {Mend}");
            return kind;
        }
    }

    private static bool IsLong(TimeKind kind, int year) => CalendarPeriod.Find(kind, year, LastWeek) is not null;

    private static TimeKind? Declared(PeriodText[] weeks, TimeCells times, TableRequest request)
    {
        bool Says(string part) => times.Name.Contains(part, StringComparison.OrdinalIgnoreCase);
        if (weeks[0].Marked == TimeKind.EpiWeek || request.HasEpiWeeks || Says("epi") || Says("mmwr"))
        {
            return TimeKind.EpiWeek;
        }

        return weeks[0].Marked is not null || Says("iso") ? TimeKind.IsoWeek : null;
    }
}
