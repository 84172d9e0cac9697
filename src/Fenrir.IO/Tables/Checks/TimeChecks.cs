namespace Fenrir.IO;

/// <summary>Suspicions that times do not mean what they were read as.</summary>
internal static class TimeChecks
{
    private const double SecondsInYear = 365.25 * 24 * 3600;

    // A visit may be a few years late. One that lies further from all others, in years and in steps, is no visit.
    private const double MostYearsApart = 8;
    private const double MostStepsApart = 50;

    /// <summary>Fewer times than this show no order and no usual step.</summary>
    private const int LeastTimes = 5;

    /// <summary>No age of a living subject passes this, in years.</summary>
    private const double OldestAge = 150;

    public static void Run(Samples samples, Reading reading)
    {
        if (samples.Columns.Time is not { } cells)
        {
            return;
        }

        Occasion[] at = samples.Occasions;
        if (!at[0].Time.IsCalendar && reading.Options.TimeAs is null)
        {
            Direction(cells, at, reading);
            NumberedPeriods(cells, reading);
        }

        if ((FarApart(at) ?? OutOfOrder(at)) is { } sample)
        {
            int row = samples.Described[sample];
            string text =
                $"{CellText.Quote(cells[row].Text)} lies years from the times around it, as if its year were mistyped.";
            reading.Suspect(TableCodes.MistypedYear, text, _ => "Correct it.", cells.Place(row));
        }
    }

    private static void Direction(TimeCells cells, Occasion[] at, Reading reading)
    {
        string name = cells.Name;
        bool isOld =
            ColumnNames.HasWord(name, "age ages")
            && !ColumnNames.HasWord(name, "h hour hours d day days week weeks month months")
            && at.Any(one => one.Time.Value > OldestAge);
        bool isBack = ColumnNames.HasWord(
            name,
            "bp calbp yrbp ybp ka kyr kya ma myr mya bc bce ago before until depth"
        );
        if ((isOld || isBack) && at.Count(one => one.Time.Value > 0) * 2 > at.Length)
        {
            reading.Suspect(
                TableCodes.TimeDirection,
                $"{CellText.Quote(name)} may count back from the present, so that every rise would be read as a fall.",
                words =>
                    $"If larger is earlier, give {words(Setting.TimeAs, "age")}; if later, "
                    + $"{words(Setting.TimeAs, "number")}.",
                cells.Grid.Source.Name
            );
        }
    }

    /// <summary>All are such as 202405, or such as 2023.9 with a 2023.10 or 2023.11 among them.</summary>
    private static void NumberedPeriods(TimeCells cells, Reading reading)
    {
        const int October = 10;
        static bool Shows(string text) =>
            text.Split('.', ',')[0].Length == "202405".Length
            || PeriodText.Parse(text)!.Number is >= October and <= CalendarPeriod.MonthsInYear;
        if (
            cells.Texts.All(text =>
                PeriodText.Parse(text) is { IsNumber: true, Number: >= 1 and <= WeekCalendar.LastWeek }
            ) && cells.Texts.Any(Shows)
        )
        {
            string text =
                $"Times such as {cells.Texts[0]} look like a year and a week or month. "
                + "As plain numbers they would jump between years.";
            reading.Suspect(TableCodes.NumberedPeriods, text, PeriodChoice.Remedy, cells.Place(cells.Distinct[0]));
        }
    }

    /// <summary>A sample of the few that lie before or after a gap which dwarfs the usual step.</summary>
    private static int? FarApart(Occasion[] at)
    {
        double[] times = [.. at.Select(one => one.Time.Value).Distinct().Order()];
        if (
            times.Length < LeastTimes
            || !(
                at[0].Time.IsCalendar
                || times.Count(PeriodText.IsYear) >= times.Length - 1 && PeriodText.IsYear(times[times.Length / 2])
            )
        )
        {
            return null;
        }

        double[] gaps = [.. times.Zip(times.Skip(1), (before, after) => after - before)];
        double far = Math.Max(
            MostYearsApart * (at[0].Time.IsCalendar ? SecondsInYear : 1),
            MostStepsApart * gaps.Order().ElementAt((gaps.Length - 1) / 2)
        );
        int few = Math.Max(1, times.Length / 10);
        bool CutsOffFew(int gap) => gaps[gap] > far && Math.Min(gap + 1, gaps.Length - gap) <= few;
        return Places.UpTo(gaps.Length).FirstThat(CutsOffFew) is { } found
            ? Array.FindIndex(at, one => one.Time.Value == times[found < few ? found : found + 1])
            : null;
    }

    /// <summary>
    /// A sample that alone breaks the order of its series, and in another year would lie between its neighbours.
    /// </summary>
    private static int? OutOfOrder(Occasion[] at)
    {
        foreach (
            IEnumerable<int> series in Places
                .UpTo(at[0].Time.IsCalendar ? at.Length : 0)
                .GroupBy(sample => at[sample].Series)
        )
        {
            int[] own = [.. series.DistinctBy(sample => at[sample].Time)];
            DateTime[] times = Array.ConvertAll(own, sample => at[sample].Time.ToDateTime());
            bool Between(DateTime time, int i) =>
                Math.Sign((time - times[i - 1]).Ticks) * Math.Sign((times[i + 1] - time).Ticks) > 0;
            bool IsMistyped(int i) =>
                i > 0
                && i < own.Length - 1
                && !Between(times[i], i)
                && Math.Abs((times[i + 1] - times[i - 1]).TotalSeconds) < SecondsInYear
                && (
                    Between(times[i].AddYears(times[i - 1].Year - times[i].Year), i)
                    || Between(times[i].AddYears(times[i + 1].Year - times[i].Year), i)
                );
            int[] odd = [.. Places.UpTo(own.Length).Where(IsMistyped)];
            DateTime[] rest = [.. times.Where((_, i) => Array.BinarySearch(odd, i) < 0)];
            if (
                odd.Length > 0
                && rest.Length >= LeastTimes
                && (rest.SequenceEqual(rest.Order()) || rest.SequenceEqual(rest.OrderDescending()))
            )
            {
                return own[odd[0]];
            }
        }

        return null;
    }
}
