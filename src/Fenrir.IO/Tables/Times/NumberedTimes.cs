using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>
/// Settles what a column of numbers stands for: dates such as 20231218, seasons, or labels such as day6.
/// </summary>
internal static partial class NumberedTimes
{
    // A spreadsheet's counts of days for the dates from 1954 to 2119.
    private const int FirstSerial = 20_000;
    private const int LastSerial = 80_000;

    /// <summary>What each cell stands for, if the whole column is written in one of these ways.</summary>
    public static Func<Cell, Cell>? Settle(TimeCells cells, Reading reading)
    {
        if (cells.IsJoined || cells.Texts is not [string first, ..])
        {
            return null;
        }

        bool areNumbers = reading.Options.TimeAs is "number" or "age" || reading.Precedent?.Times == TimeKind.Number;
        string word = Label().Match(first).Value;
        word =
            word.EndsWith('-') && !cells.Texts.All(text => text.StartsWith(word, StringComparison.OrdinalIgnoreCase))
                ? word[..^1]
                : word;
        string Rest(string text) =>
            text.StartsWith(word, StringComparison.OrdinalIgnoreCase) ? text[word.Length..] : "";
        double Number(string text) => Numeral.Of(Rest(text)).ByPoint;

        // 2010-11 and 2011-12 could be months, and a column of weeks could run so too.
        bool mayBeSeasons =
            areNumbers
            || word != ""
            || ColumnNames.HasWord(cells.Name, "season")
            || (
                reading.Precedent is null
                && reading.Options.TimeAs is null
                && PeriodChoice.KindInName(cells.Name) is null
                && cells.Texts.Length > 1
                && cells.Texts.Any(text => DateText.Read(text, "ymd") is null)
            );
        if (mayBeSeasons && cells.Texts.All(text => DateText.Season(Rest(text)) is not null))
        {
            return Told(cell => new(DateText.Season(Rest(cell.Text))!.Value), "seasons, by their first year");
        }

        if (word != "")
        {
            bool isMonth = DateText.ShortMonth($"{word} 23") is not null;
            return isMonth || !cells.Texts.All(text => Numeral.Of(Rest(text)).IsNumber && !double.IsNaN(Number(text)))
                ? null
                : Told(cell => new(Number(cell.Text)), $"numbers, without their {CellText.Quote(word.TrimEnd())}");
        }

        Moment? Compact(string text) => DateText.Compact(Wording.Show(Number(text), "R"));
        return areNumbers ? null
            : cells.Texts.All(text => Compact(text) is not null) ? Told(cell => new(Compact(cell.Text)!), "dates")
            : ColumnNames.HasWord(cells.Name, "date datum")
            && cells.Texts.All(text => Number(text) is > FirstSerial and < LastSerial)
                ? Told(cell => new(Moment.Of(DateTime.FromOADate(Number(cell.Text)))), "a spreadsheet's dates")
            : null;

        Func<Cell, Cell> Told(Func<Cell, Cell> meaning, string what)
        {
            reading.Say(
                TableCodes.ReadAs,
                $"Read the times as {what}: {CellText.Quote(first)} is {meaning(Cell.Of(first)).Text}."
            );
            return meaning;
        }
    }

    [GeneratedRegex(@"^\p{L}+[ _.]?-?")]
    private static partial Regex Label();
}
