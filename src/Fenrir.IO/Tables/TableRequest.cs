namespace Fenrir.IO;

/// <summary>One reading of a table: its checked options, and the notes gathered on the way.</summary>
internal sealed class TableRequest
{
    public TableRequest(string? time, string? series, TableOptions options)
    {
        Options = options;
        Time = time is null ? null : Accents.Compose(time);
        Series = Names(series is null ? options.Series : [series, .. options.Series ?? []]);
        Ignore = Names(options.Ignore);
        Covariates = [.. (options.Covariates ?? []).OfType<string>().Distinct()];
        Where = Names(options.Where);
        SamplesIn = Choice(options.SamplesIn, "--samples-in (TableOptions.SamplesIn)", "rows", "columns");
        DateOrder = Choice(options.DateOrder, "--date-order (TableOptions.DateOrder)", "dmy", "mdy", "ymd");
        DecimalMark = Choice(
            MarkInWords(options.DecimalMark),
            "--decimal-mark (TableOptions.DecimalMark)",
            "point",
            "comma"
        );
        TimeAs = KindOf(
            Choice(
                options.TimeAs,
                "--time-as (TableOptions.TimeAs)",
                "isoweek",
                "epiweek",
                "month",
                "quarter",
                "number"
            )
        );
        Rank = Choice(options.Rank, "--rank (TableOptions.Rank)", Lineage.Ranks);
        Total = options.Total;
        if (options.Encoding is { } encoding)
        {
            // An unknown name is refused even where it is not needed.
            TextDecoder.Named(encoding);
        }

        if (options.Top is < 0 or 1)
        {
            throw new InputException(
                $"--top (TableOptions.Top) is {Wording.Show(options.Top, "R")}. "
                    + "Give 2 or more: it counts \"other\" too."
            );
        }

        if (options is { MissingAsZero: true, MissingAsUnasked: true })
        {
            throw new InputException(
                "A missing count is either 0 or not asked about. "
                    + "Give only one of --missing-as-zero and --missing-as-unasked."
            );
        }

        if (options.Category is null && options.Count is not null)
        {
            throw new InputException(
                "--count (TableOptions.Count) is for a long table, which needs --category too. "
                    + "Give both, or neither for a wide table."
            );
        }

        if (options is { Category: not null, Count: null, Total: not null })
        {
            throw new InputException(
                "--total (TableOptions.Total) turns shares into counts. Name the column of shares with --count."
            );
        }

        if (Array.Find(Where, condition => condition.IndexOf('=', StringComparison.Ordinal) < 1) is { } malformed)
        {
            throw new InputException(
                $"--where (TableOptions.Where) has '{malformed}'. Write COLUMN=VALUE, such as site=gut."
            );
        }
    }

    public TableOptions Options { get; }

    public string? Time { get; }

    public string[] Series { get; }

    public string[] Ignore { get; }

    public string[] Covariates { get; }

    public string[] Where { get; }

    public string? SamplesIn { get; }

    /// <summary>As it was given, or once a column has settled it.</summary>
    public string? DateOrder { get; set; }

    public TimeKind? TimeAs { get; }

    public string? Rank { get; }

    /// <summary>The column of totals, unless the file has turned out to hold counts.</summary>
    public string? Total { get; set; }

    /// <summary>The fit that the file continues, if it does.</summary>
    public FittedTable? Fit { get; init; }

    /// <summary>Whether the file's producer is known to number weeks as the US does.</summary>
    public bool HasEpiWeeks { get; set; }

    /// <summary>The columns that the file's producer is known to fill with counts, whatever their names.</summary>
    public HashSet<string> KnownCounts { get; } = [];

    /// <summary>Whether the file has turned out to count each read again at every rank.</summary>
    public bool HasNestedCounts { get; set; }

    public string? DecimalMark { get; }

    public List<Message> Notes { get; } = [];

    /// <summary>The columns that say when and where a sample was taken.</summary>
    public string[] OccasionNames => Names([.. Time is null ? [] : TimeCells.PartsOf(Time), .. Series, .. Covariates]);

    /// <summary>The columns that the counts file itself must have, which help to find its header.</summary>
    public string[] CountFileNames =>
        Names([Options.Category, Options.Count, .. Options.Samples is null ? OccasionNames : []]);

    public void Say(MessageKind kind, string text) => Notes.Add(kind.Say(text));

    /// <summary>Notes some names, if there are any.</summary>
    public void NoteAny(MessageKind kind, string lead, IReadOnlyCollection<string> names)
    {
        if (names.Count > 0)
        {
            Say(kind, $"{lead}: {Wording.List(names.Select(name => CellText.Shorten(name)))}.");
        }
    }

    /// <summary>Whether a column was given a role by name.</summary>
    public bool Mentions(string column)
    {
        string?[] names = [.. OccasionNames, .. Ignore, Total, .. Where.Select(RowFilter.ColumnOf)];
        return names.OfType<string>().Any(name => ColumnNames.Match(column, name));
    }

    private static TimeKind? KindOf(string? word) => word is null ? null : Enum.Parse<TimeKind>(word, ignoreCase: true);

    private static string[] Names(IEnumerable<string?>? names) =>
        [.. (names ?? []).OfType<string>().Select(name => Accents.Compose(name)).Distinct()];

    private static string? MarkInWords(string? mark) =>
        mark switch
        {
            "." => "point",
            "," => "comma",
            _ => mark,
        };

    private static string? Choice(string? given, string option, params string[] choices)
    {
        if (given is null)
        {
            return null;
        }

        return Array.Find(choices, choice => CellText.Same(choice, given))
            ?? throw new InputException($"{option} is '{given}'. Give one of {Wording.List(choices)}.");
    }
}
