using System.Text;

namespace Fenrir.IO;

/// <summary>Refuses options that are unknown or at odds, and spells the others in one way.</summary>
internal static class OptionCheck
{
    public const string Separators = "\t;,| ";

    /// <summary>Stands for bytes that the encoding has no letter for. No text holds it, as some do U+FFFD.</summary>
    public const char Undecoded = '\uFFFF';

    public static readonly string[] SeparatorNames = ["tab", "semicolon", "comma", "bar", "space"];

    public static TableOptions Checked(TableOptions given)
    {
        EncodingOf(given);
        if (Conflict(given) is var (text, remedy))
        {
            throw TableCodes.BadOption.Refuse(text, remedy);
        }

        return given with
        {
            Time = given.Time is "" ? null : given.Time,
            Ignore = given.Ignore.Select(Accents.Compose),
            Where = given.Where.Select(Accents.Compose),
            Rank = Choice(given.Rank, Setting.Rank, Lineage.Ranks),
            SharesAs = Choice(given.SharesAs, Setting.SharesAs, "percent", "proportion"),
            SamplesIn = Choice(given.SamplesIn, Setting.SamplesIn, "rows", "columns"),
            TimeAs = Choice(given.TimeAs, Setting.TimeAs, "isoweek", "epiweek", "month", "quarter", "number", "age"),
            DateOrder = Choice(given.DateOrder, Setting.DateOrder, "dmy", "mdy", "ymd"),
            DecimalMark = Choice(InWords(given.DecimalMark), Setting.DecimalMark, "point", "comma"),
            Separator = Choice(InWords(given.Separator), Setting.Separator, SeparatorNames),
            Accept = given.Accept.Select(code => Choice(code, Setting.Accept, TableCodes.Suspicions)!),
        };
    }

    /// <summary>The remedy where an option names the wrong thing.</summary>
    public static Phrase Check(Setting option) => words => $"Check {words(option)}.";

    public static Encoding EncodingOf(TableOptions options)
    {
        string name = options.Encoding ?? "utf-8";
        name = name.StartsWith("cp125", StringComparison.OrdinalIgnoreCase) ? "windows-" + name[2..] : name;
        var marks = new DecoderReplacementFallback(Undecoded.ToString());
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name, EncoderFallback.ExceptionFallback, marks)
                ?? Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, marks);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw TableCodes.BadOption.Refuse($"There is no encoding '{name}'.", words =>
                $"Give {words(Setting.Encoding)} a name such as windows-1252, utf-16, gbk or shift_jis."
            );
        }
    }

    private static (string Text, Phrase Remedy)? Conflict(TableOptions options) =>
        options switch
        {
            { Top: < 0 or 1 } => ("Too few categories would be kept.", words =>
                $"Give {words(Setting.Top)} 2 or more."
            ),
            { MissingAsZero: true, MissingAsUnasked: true } => OneOf(Setting.MissingAsZero, Setting.MissingAsUnasked),
            { Total: not null, OutOf: not null } => OneOf(Setting.Total, Setting.OutOf),
            { Category: null, Count: not null } => Needs(Setting.Count, Setting.Category),
            { Category: not null, Count: null, Total: not null } => Needs(Setting.Total, Setting.Count),
            { Taxonomy: not null, Rank: null } => Needs(Setting.Taxonomy, Setting.Rank),
            { SharesAs: not null, Total: null } => Needs(Setting.SharesAs, Setting.Total),
            _ when options.Where.FirstOrDefault(text => text.IndexOf('=', StringComparison.Ordinal) < 1) is { } odd => (
                $"'{odd}' is no condition.",
                words => $"Give {words(Setting.WhereColumn)} COLUMN=VALUE, as in site=gut."
            ),
            _ => null,
        };

    private static (string, Phrase) OneOf(Setting first, Setting second) =>
        ("Two options contradict each other.", words => $"Give either {words(first)} or {words(second)}.");

    private static (string, Phrase) Needs(Setting first, Setting second) =>
        ("An option is missing.", words => $"With {words(first)}, give {words(second)} too.");

    private static string? InWords(string? mark) =>
        mark switch
        {
            "." => "point",
            [char letter] when Separators.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int i => SeparatorNames[
                i
            ],
            _ => mark,
        };

    private static string? Choice(string? given, Setting setting, params string[] choices) =>
        given is null
            ? null
            : Array.Find(choices, choice => CellText.Same(choice, given))
                ?? throw TableCodes.BadOption.Refuse($"'{given}' is not a choice.", words =>
                    $"Give {words(setting)} one of {Wording.List(choices, choices.Length)}."
                );
}
