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
        string? odd = given.Where.FirstOrDefault(text => text.IndexOf('=') < 1);
        Remedy condition = $"Give {Setting.WhereColumn} COLUMN=VALUE, as in site=gut.";
        bool hasTwoMeanings = given is { MissingAsZero: true, MissingAsUnasked: true };
        return given switch
        {
            { Top: < 0 or 1 } => throw Bad("Too few categories would be kept.", $"Give {Setting.Top} 2 or more."),
            _ when hasTwoMeanings => throw Both(Setting.MissingAsZero, Setting.MissingAsUnasked),
            { Total: not null, OutOf: not null } => throw Both(Setting.Total, Setting.OutOf),
            { Category: null, Count: not null } => throw Needs(Setting.Count, Setting.Category),
            { IsList: true, Total: not null } => throw Needs(Setting.Total, Setting.Count),
            { Taxonomy: not null, Rank: null } => throw Needs(Setting.Taxonomy, Setting.Rank),
            { SharesAs: not null, Total: null } => throw Needs(Setting.SharesAs, Setting.Total),
            _ => odd is null ? Respelled(given) : throw Bad($"'{odd}' is no condition.", condition),
        };
    }

    public static Encoding EncodingOf(TableOptions options)
    {
        string name = (options.Encoding ?? "utf-8").Replace("cp125", "windows-125", StringComparison.OrdinalIgnoreCase);
        var marks = new DecoderReplacementFallback(Undecoded.ToString());
        try
        {
            EncodingProvider? codePages = options.Encoding is null ? null : CodePagesEncodingProvider.Instance;
            return codePages?.GetEncoding(name, EncoderFallback.ExceptionFallback, marks)
                ?? Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, marks);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            Remedy remedy = $"Give {Setting.Encoding} a name such as windows-1252, utf-16, gbk or shift_jis.";
            throw Bad($"There is no encoding '{name}'.", remedy);
        }
    }

    private static TableOptions Respelled(TableOptions given) =>
        given with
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
            Accept = given.Accept.Select(code => Choice(code, Setting.Accept, Suspicions)!),
        };

    private static InputException Bad(string text, Remedy remedy) => BadOption.At("", text, remedy);

    private static InputException Both(Setting first, Setting second) =>
        Bad("Two options contradict each other.", $"Give either {first} or {second}.");

    private static InputException Needs(Setting first, Setting second) =>
        Bad("An option is missing.", $"With {first}, give {second} too.");

    private static string? InWords(string? mark) =>
        mark is "." ? "point"
        : mark is [char letter] && Separators.Contains(letter) ? SeparatorNames[Separators.IndexOf(letter)]
        : mark;

    private static string? Choice(string? given, Setting setting, params string[] choices) =>
        given is null || IsAny(given, choices)
            ? given?.ToLowerInvariant()
            : throw Bad($"'{given}' is not a choice.", $"Give {setting} one of {Listed(choices, choices.Length)}.");
}
