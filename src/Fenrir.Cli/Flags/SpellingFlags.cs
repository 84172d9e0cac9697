using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>How a table spells times, numbers and letters, and which worksheet it is.</summary>
internal sealed class SpellingFlags(Command command)
{
    private readonly Option<string> dateOrder = command.Text(
        "--date-order",
        "dmy|mdy|ymd",
        "How to read a date such as 2/7/14."
    );
    private readonly Option<string> decimalMark = command.Text(
        "--decimal-mark",
        "point|comma",
        "How to read a number such as 1.234."
    );
    private readonly Option<string> timeAs = command.Text(
        "--time-as",
        "isoweek|epiweek|month|quarter|number",
        "What a time such as 2024-05 or 202405 is. Dates become the period that holds them."
    );
    private readonly Option<string> encoding = command.Text(
        "--encoding",
        "NAME",
        "The encoding of text that is not Unicode, such as windows-1251."
    );
    private readonly Option<string> sheet = command.Text("--sheet", "NAME", "The worksheet that holds the table.");

    /// <summary>New rows are spelled as the fit's table was, unless these flags say otherwise.</summary>
    public SourceColumns Apply(ParseResult parsed, SourceColumns fitted) =>
        fitted with
        {
            DateOrder = parsed.GetValue(dateOrder) ?? fitted.DateOrder,
            DecimalMark = parsed.GetValue(decimalMark) ?? fitted.DecimalMark,
            TimeAs = parsed.GetValue(timeAs) ?? fitted.TimeAs,
            Encoding = parsed.GetValue(encoding) ?? fitted.Encoding,
            Sheet = parsed.GetValue(sheet),
        };
}
