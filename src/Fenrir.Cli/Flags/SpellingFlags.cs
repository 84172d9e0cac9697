using System.CommandLine;

namespace Fenrir.Cli;

/// <summary>How a table spells times, numbers and letters, and which worksheet it is.</summary>
internal sealed class SpellingFlags : OptionFlags
{
    public SpellingFlags(Command command)
        : base(command)
    {
        Text(
            "--time-as",
            "isoweek|epiweek|month|quarter|number|age",
            "How to read a time such as 202405. Dates are rounded to that period. An age counts back from now.",
            (options, kind) => options with { TimeAs = kind }
        );
        Text("--date-order", "dmy|mdy|ymd", "How to read a date such as 2/7/14.", (options, order) =>
            options with
            {
                DateOrder = order,
            }
        );
        Text("--decimal-mark", "point|comma", "How to read a number such as 1.234.", (options, mark) =>
            options with
            {
                DecimalMark = mark,
            }
        );
        Text(
            "--separator",
            "comma|tab|semicolon|bar|space",
            "What separates the cells, if the file does not show it.",
            (options, name) => options with { Separator = name }
        );
        Text("--encoding", "NAME", "The encoding of text that is not UTF-8, such as windows-1252.", (options, name) =>
            options with
            {
                Encoding = name,
            }
        );
        Text("--sheet", "NAME", "The worksheet that holds the table.", (options, name) =>
            options with
            {
                Sheet = name,
            }
        );
    }
}
