namespace Fenrir.IO;

/// <summary>Settles what numbers stand for: dates such as 20231218, seasons, or labels such as day6.</summary>
internal static class NumberedTimes
{
    // A spreadsheet's counts of days for the dates from 1954 to 2119.
    private const int FirstSerial = 20_000;
    private const int LastSerial = 80_000;

    /// <summary>What each cell stands for, if the whole column is written in one of these ways.</summary>
    public static Func<Stamp, Cell>? Settle(TimeCells cells, Reading reading)
    {
        if (cells.IsJoined || cells.Stamps is not [Stamp first, ..] stamps)
        {
            return null;
        }

        string word = LabelOf(stamps);
        string Rest(Stamp stamp) => Starts(stamp.Text, word) ? stamp.Text[word.Length..] : "";
        Cell Season(Stamp stamp) => new(DateText.Season(Rest(stamp)) ?? double.NaN);
        Cell Number(Stamp stamp) =>
            Numeral.Of(Rest(stamp)) is { IsNumber: true } number ? new(number.ByPoint) : default;
        Cell Compact(Stamp stamp) => DateText.Compact(Number(stamp).Text) is { } date ? new(date) : default;
        Cell Serial(Stamp stamp) => DateOf(Number(stamp).Number);

        // 2010-11 and 2011-12 could be months, and a column of weeks could run so too.
        bool areNumbers = reading.Options.TimeAs is "number" or "age" || reading.Precedent?.Times == TimeKind.Number;
        bool isOpen = reading is { IsWhole: true, Options.TimeAs: null } && PeriodChoice.KindInName(cells.Name) is null;
        bool areNoMonths = isOpen && stamps.Length > 1 && stamps.Any(stamp => DateText.Read(stamp.Text, "ymd") is null);
        bool mayBeSeasons = areNumbers || word != "" || ColumnNames.HasWord(cells.Name, "season") || areNoMonths;
        bool isLabel = word != "" && DateText.ShortMonth($"{word} 23") is null;
        bool mayBeDates = word == "" && !areNumbers;
        return Try(mayBeSeasons, Season, "seasons, by their first year")
            ?? Try(isLabel, Number, $"numbers, without their {Quote(word.TrimEnd())}")
            ?? Try(mayBeDates, Compact, "dates")
            ?? Try(mayBeDates && ColumnNames.HasWord(cells.Name, "date datum"), Serial, "a spreadsheet's dates");

        Func<Stamp, Cell>? Try(bool mayBe, Func<Stamp, Cell> meaning, string what)
        {
            if (!mayBe || stamps.Any(stamp => meaning(stamp).IsEmpty))
            {
                return null;
            }

            reading.Say(ReadAs, $"Read the times as {what}: {first} is {meaning(first).Text}.");
            return meaning;
        }
    }

    private static Cell DateOf(double serial) =>
        serial is > FirstSerial and < LastSerial ? new(Moment.Of(DateTime.FromOADate(serial))) : default;

    /// <summary>The letters before the first number, and any mark. A hyphen is a sign unless all have it.</summary>
    private static string LabelOf(Stamp[] stamps)
    {
        string first = stamps[0].Text;
        int end = Places.UpTo(first.Length).FirstThat(at => !char.IsLetter(first[at])) ?? first.Length;
        end += end > 0 && first[end..] is [' ' or '_' or '.', ..] ? 1 : 0;
        return first[..(end > 0 && stamps.All(stamp => Starts(stamp.Text, first[..end] + "-")) ? end + 1 : end)];
    }
}
