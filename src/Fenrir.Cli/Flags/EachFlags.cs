using System.CommandLine;
using System.Globalization;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The flags that split a table into groups.</summary>
internal sealed class EachFlags(Command command)
{
    private readonly Option<string> column = command.Text(
        "--each",
        "COL",
        "Make a separate fit for each value of this column, all in one folder. If it is interrupted, the same "
            + "command goes on where it stopped."
    );
    private readonly Option<string> part = command.Text(
        "--part",
        "K/N",
        "With --each, fit only the Kth of N parts of the groups. 'fenrir merge' joins them."
    );

    /// <summary>Null if the table is fitted as one.</summary>
    public (string Column, GroupsPart Part)? Read(ParseResult parsed) =>
        parsed.GetValue(column) is { } name ? (name, PartOf(parsed.GetValue(part) ?? "1/1"))
        : parsed.Gives(part) ? throw new InputException("--part goes with --each. Add that, or leave the flag out.")
        : null;

    private static GroupsPart PartOf(string text) =>
        Array.ConvertAll(text.Split('/'), Whole) is [> 0 and int number, int of] && number <= of
            ? new(number, of)
            : throw new InputException($"--part is '{text}'. Give it as in 2/5, for the second of five parts.");

    private static int Whole(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int whole) ? whole : 0;
}
