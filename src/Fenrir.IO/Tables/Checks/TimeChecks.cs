namespace Fenrir.IO;

/// <summary>Suspicions that times do not mean what they were read as.</summary>
internal static class TimeChecks
{
    /// <summary>No age of a living subject passes this, in years.</summary>
    private const double OldestAge = 150;

    private const int October = 10;

    public static void Run(TableLayout layout, Reading reading)
    {
        if (layout.Table.Columns.Time is not { } cells)
        {
            return;
        }

        if (!layout.Samples[0].At.Time.IsCalendar && reading.Options.TimeAs is null)
        {
            Direction(cells, layout.Samples, reading);
            Periods(cells, reading);
        }

        if (MistypedYears.Find(layout.Samples, isLong: layout.Long is not null) is { Described: int row })
        {
            string text = $"{cells[row]} lies a year or more from the times around it, as if its year were mistyped.";
            reading.Suspect(MistypedYear, cells.Place(row), text, $"Correct it.");
        }
    }

    private static void Direction(TimeCells cells, Sample[] samples, Reading reading)
    {
        bool Says(string words) => ColumnNames.HasWord(cells.Name, words);
        bool isAge = Says("age ages") && !Says("h hour hours d day days week weeks month months");
        bool isOld = isAge && samples.Any(sample => sample.At.Time.Value > OldestAge);
        bool isBack = Says("bp calbp yrbp ybp ka kyr kya ma myr mya bc bce ago before until depth");
        if ((isOld || isBack) && 2 * samples.Count(sample => sample.At.Time.Value > 0) > samples.Length)
        {
            string text = $"{Quote(cells.Name)} may count back from the present, so that rises would be read as falls.";
            Remedy remedy = $"If larger is earlier, give {Setting.TimeAs:age}; if later, {Setting.TimeAs:number}.";
            reading.Suspect(TimeDirection, cells.Source.Name, text, remedy);
        }
    }

    /// <summary>All are such as 202405, or such as 2023.9 with a 2023.10 or 2023.11 among them.</summary>
    private static void Periods(TimeCells cells, Reading reading)
    {
        static bool MayBe(Stamp stamp) => stamp.Period is { IsNumber: true, Number: >= 1 and <= PeriodText.LastWeek };
        static bool Shows(Stamp stamp) =>
            stamp.Text.Split('.', ',')[0].Length == "202405".Length
            || stamp.Period!.Number is >= October and <= CalendarPeriod.MonthsInYear;
        if (cells.Stamps is [Stamp first, ..] stamps && stamps.All(MayBe) && stamps.Any(Shows))
        {
            string text = $"Times such as {first.Text} look like weeks or months. As numbers they jump between years.";
            reading.Suspect(NumberedPeriods, cells.Place(first.Row), text, PeriodChoice.Choose);
        }
    }
}
