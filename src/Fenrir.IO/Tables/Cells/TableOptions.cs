using System.Collections.Immutable;

namespace Fenrir.IO;

/// <summary>How a file of counts is to be read. Every property is optional.</summary>
public sealed record TableOptions
{
    /// <summary>The column of times, or several, as "YEAR+WEEK". Without one, samples are numbered in order.</summary>
    public string? Time { get; init; }

    /// <summary>Columns that together name the series. Their values are joined, as in "subject-1/gut".</summary>
    public IEnumerable<string> Series
    {
        get;
        init => field = Names(value);
    } = [];

    /// <summary>Columns or categories to leave out.</summary>
    public IEnumerable<string> Ignore
    {
        get;
        init => field = Names(value);
    } = [];

    /// <summary>Columns kept on each row's <see cref="Occasion.Covariates"/>. A missing value is left unset.</summary>
    public IEnumerable<string> Covariates
    {
        get;
        init => field = Names(value);
    } = [];

    /// <summary>The path of a sample sheet, which gives the time, series and covariates of each sample id.</summary>
    public string? Samples { get; init; }

    /// <summary>
    /// The path of a like table, whose samples replace those at their series and times, or are added.
    /// </summary>
    public string? Revised { get; init; }

    /// <summary>In a long table, the column that names the category.</summary>
    public string? Category { get; init; }

    /// <summary>In a long table, the column that holds the count. Without it, each row counts 1.</summary>
    public string? Count { get; init; }

    /// <summary>Conditions such as "site=gut" that a row must meet. Values for one column mean any of them.</summary>
    public IEnumerable<string> Where
    {
        get;
        init => field = Names(value);
    } = [];

    /// <summary>How many categories to keep, with "other" last; more if many are taking over. 0 keeps all.</summary>
    public int Top { get; init; }

    /// <summary>The rank to pool categories to: "domain", "kingdom", "phylum" and so on to "species".</summary>
    public string? Rank { get; init; }

    /// <summary>The path of QIIME 2's or DADA2's table of lineages, for <see cref="Rank"/>.</summary>
    public string? Taxonomy { get; init; }

    /// <summary>The column of each sample's size, or one size for all, which turns proportions into counts.</summary>
    public string? Total { get; init; }

    /// <summary>"percent" or "proportion": the unit of the shares, if their sums do not show it.</summary>
    public string? SharesAs { get; init; }

    /// <summary>The column of each sample's size, where only some categories were counted.</summary>
    public string? OutOf { get; init; }

    /// <summary>Whether the counts are running totals, so that each sample is the rise since the one before.</summary>
    public bool Cumulative { get; init; }

    /// <summary>"rows" or "columns": where the samples of a wide table are, if the file does not show it.</summary>
    public string? SamplesIn { get; init; }

    /// <summary>
    /// "isoweek", "epiweek", "month", "quarter" or "number": what a time such as 202405 is. Dates become the period
    /// that holds them. "age" is a number that counts back from the present, and becomes negative.
    /// </summary>
    public string? TimeAs { get; init; }

    /// <summary>"dmy", "mdy" or "ymd": how to read a date such as 2/7/14, if its column does not show it.</summary>
    public string? DateOrder { get; init; }

    /// <summary>"point" or "comma": how to read a number such as 1.234, if the file does not show it.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>"comma", "tab", "semicolon", "bar" or "space", if the file does not show its separator.</summary>
    public string? Separator { get; init; }

    /// <summary>The encoding of text that is not UTF-8 and has no byte-order mark, such as "windows-1252".</summary>
    public string? Encoding { get; init; }

    /// <summary>The worksheet that holds the counts, in a workbook with several.</summary>
    public string? Sheet { get; init; }

    /// <summary>The label to read, in a mothur .shared file with several.</summary>
    public string? Label { get; init; }

    /// <summary>Whether an empty or NA count is 0. Otherwise a sample that lacks some counts is refused.</summary>
    public bool MissingAsZero { get; init; }

    /// <summary>Whether a missing count means that the sample did not ask about that category.</summary>
    public bool MissingAsUnasked { get; init; }

    /// <summary>Whether rows that cannot be read are left out and listed. Otherwise the first is refused.</summary>
    public bool SkipBadRows { get; init; }

    /// <summary>The codes of refusals, such as "running-totals", whose suspicion is mistaken for this table.</summary>
    public IEnumerable<string> Accept
    {
        get;
        init => field = Names(value);
    } = [];

    /// <summary>Whether the table is a list with one observation in each row.</summary>
    internal bool IsList => Category is not null && Count is null;

    /// <summary>What gives each sample's size, if anything does.</summary>
    internal string? Size => Total ?? OutOf;

    /// <summary>The columns that the time joins, as YEAR+WEEK does.</summary>
    internal string[] TimeParts =>
        Time?.Split('+', StringSplitOptions.TrimEntries) is not { } parts ? []
        : parts.All(part => part.Any(char.IsLetter)) ? parts
        : [Time];

    /// <summary>The columns that say when and where a sample was taken.</summary>
    internal string[] OccasionNames => [.. TimeParts, .. Series, .. Covariates];

    /// <summary>The columns that were given a role.</summary>
    internal string[] RoleNames =>
        [.. new[] { Time, Category, Count, Size }.OfType<string>(), .. OccasionNames, .. Where.Select(ColumnOf)];

    /// <summary>Without the worksheet and the separator, which another file need not share.</summary>
    internal TableOptions OfAnyFile() => this with { Sheet = null, Separator = null };

    /// <summary>The column of a condition.</summary>
    internal static string ColumnOf(string condition) => condition.Split('=')[0].Trim();

    private static ImmutableArray<string> Names(IEnumerable<string?>? names) =>
        [.. (names ?? []).OfType<string>().Distinct()];
}
