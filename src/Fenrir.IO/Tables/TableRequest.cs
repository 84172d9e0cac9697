namespace Fenrir.IO;

/// <summary>One reading of a table: its checked options, and the notes gathered on the way.</summary>
internal sealed class TableRequest
{
    public TableRequest(string? time, string? series, TableOptions options)
    {
        Options = options;
        Time = time;
        Series = Names(series is null ? options.Series : [series, .. options.Series ?? []]);
        Ignore = Names(options.Ignore);
        Covariates = Names(options.Covariates);
        Where = Names(options.Where);
        SamplesIn = Choice(options.SamplesIn, "--samples-in (TableOptions.SamplesIn)", "rows", "columns");
        DateOrder = Choice(options.DateOrder, "--date-order (TableOptions.DateOrder)", "dmy", "mdy", "ymd");
        DecimalMark = Choice(
            MarkInWords(options.DecimalMark),
            "--decimal-mark (TableOptions.DecimalMark)",
            "point",
            "comma"
        );
        if (options.Top is < 0 or 1)
        {
            throw new InputException(
                $"--top (TableOptions.Top) is {Wording.Show(options.Top, "R")}. "
                    + "Give 2 or more: it counts \"other\" too."
            );
        }

        if ((options.Category is null) != (options.Count is null))
        {
            throw new InputException(
                "A long table needs both --category and --count (TableOptions.Category and Count). "
                    + "Give both, or neither for a wide table."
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

    public string? DateOrder { get; }

    public string? DecimalMark { get; }

    public List<string> Notes { get; } = [];

    /// <summary>The columns that say when and where a sample was taken.</summary>
    public string[] OccasionNames => Names([Time, .. Series, .. Covariates]);

    /// <summary>The columns that the counts file itself must have, which help to find its header.</summary>
    public string[] CountFileNames =>
        Names([Options.Category, Options.Count, .. Options.Samples is null ? OccasionNames : []]);

    /// <summary>Notes some names, if there are any.</summary>
    public void NoteAny(string lead, IReadOnlyCollection<string> names)
    {
        if (names.Count > 0)
        {
            Notes.Add($"{lead}: {Wording.List(names.Select(name => CellText.Shorten(name)))}.");
        }
    }

    private static string[] Names(IEnumerable<string?>? names) => [.. (names ?? []).OfType<string>().Distinct()];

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
