namespace Fenrir.IO;

/// <summary>How <see cref="CountFile.Read"/> understands a file. Every property is optional.</summary>
public sealed class TableOptions
{
    /// <summary>
    /// Columns that together name the series. Their values are joined with '/', as in "subject-1/gut".
    /// </summary>
    public IEnumerable<string> Series { get; init; } = [];

    /// <summary>Columns or categories to leave out.</summary>
    public IEnumerable<string> Ignore { get; init; } = [];

    /// <summary>Columns kept on each row's <see cref="Occasion.Covariates"/>. A missing value is left unset.</summary>
    public IEnumerable<string> Covariates { get; init; } = [];

    /// <summary>The path of a sample sheet, which gives the time, series and covariates of each sample id.</summary>
    public string? Samples { get; init; }

    /// <summary>
    /// In a long table, the column that names the category. Without <see cref="Count"/>, each row counts 1.
    /// </summary>
    public string? Category { get; init; }

    /// <summary>In a long table, the column that holds the count. Goes with <see cref="Category"/>.</summary>
    public string? Count { get; init; }

    /// <summary>
    /// Conditions such as "site=gut" that a row must meet. Several values for one column mean any of them.
    /// </summary>
    public IEnumerable<string> Where { get; init; } = [];

    /// <summary>
    /// How many categories to keep in all: the commonest, and last "other" for the rest. 0 keeps every one.
    /// </summary>
    public int Top { get; init; }

    /// <summary>"rows" or "columns": where the samples of a wide table are, if the file does not show it.</summary>
    public string? SamplesIn { get; init; }

    /// <summary>"dmy", "mdy" or "ymd": how to read a date such as 2/7/14, if its column does not show it.</summary>
    public string? DateOrder { get; init; }

    /// <summary>"point" or "comma": how to read a number such as 1.234, if the file does not show it.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>The encoding of text that is not Unicode, such as "windows-1251" or "shift_jis".</summary>
    public string? Encoding { get; init; }

    /// <summary>The worksheet that holds the counts, in a workbook with several.</summary>
    public string? Sheet { get; init; }

    /// <summary>The label to read, in a mothur .shared file with several.</summary>
    public string? Label { get; init; }

    /// <summary>
    /// Whether an empty or NA count is 0. Otherwise a sample that lacks only some of its counts is refused.
    /// </summary>
    public bool MissingAsZero { get; init; }

    /// <summary>Whether an empty or NA count means that the sample did not ask about that category.</summary>
    public bool MissingAsUnasked { get; init; }

    /// <summary>
    /// "isoweek", "epiweek", "month", "quarter" or "number": what a time such as 2024-05 or 202405 is, if its column
    /// does not show it. Dates become the period that holds them.
    /// </summary>
    public string? TimeAs { get; init; }

    /// <summary>
    /// "domain", "kingdom", "phylum", "class", "order", "family", "genus" or "species": the rank to pool categories to,
    /// by their names or the file's taxonomy.
    /// </summary>
    public string? Rank { get; init; }

    /// <summary>The column of each sample's total, which turns proportions or percentages into counts.</summary>
    public string? Total { get; init; }
}
