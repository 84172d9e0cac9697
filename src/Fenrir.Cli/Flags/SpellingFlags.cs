using System.CommandLine;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>How a table spells dates and numbers.</summary>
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

    public string? DateOrder(ParseResult parsed) => parsed.GetValue(dateOrder);

    public string? DecimalMark(ParseResult parsed) => parsed.GetValue(decimalMark);

    /// <summary>New rows are spelled as the fit's table was, unless these flags say otherwise.</summary>
    public SourceColumns Apply(ParseResult parsed, SourceColumns fitted) =>
        fitted with
        {
            DateOrder = DateOrder(parsed) ?? fitted.DateOrder,
            DecimalMark = DecimalMark(parsed) ?? fitted.DecimalMark,
        };
}
