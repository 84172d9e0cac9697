using System.Text;

namespace Fenrir.IO;

/// <summary>
/// Reads samples from a live pipe, one line at a time. A bad line gives a message and the stream goes on.
/// </summary>
/// <param name="reader">The text. Nothing past a line is asked for until that line's result has been taken.</param>
/// <param name="categories">The categories of the fit, in its order.</param>
/// <param name="time">The name of the fit's time column. "time" is accepted too.</param>
/// <param name="seriesColumns">The names of the fit's series columns. "series" is accepted too.</param>
/// <param name="covariates">The covariates that each row gives.</param>
/// <param name="cutByTop">Whether the last category pools the rare ones, so that unknown counts belong in it.</param>
internal sealed class RowStream(
    TextReader reader,
    IReadOnlyList<string> categories,
    string? time,
    IReadOnlyList<string> seriesColumns,
    IReadOnlyList<string> covariates,
    bool cutByTop = false
)
{
    private const string Name = "input";
    private const char ByteOrderMark = '\uFEFF';

    /// <summary>Notes are remembered so as to be told once, and a stream may run for ever.</summary>
    private const int MostNotes = 20;

    private readonly StringBuilder text = new();
    private readonly HashSet<string> told = [];
    private GridSource? source;
    private StreamLayout? layout;
    private int refusedHeader;
    private bool afterReturn;

    /// <summary>Columns that the fit ignored, which must not be summed into "other".</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>
    /// The series of rows that name none. Without it, that is "1", and a header must have the fit's series columns.
    /// </summary>
    public string? DefaultSeries { get; init; }

    /// <summary>As <see cref="TableOptions.DateOrder"/>. One line cannot settle it.</summary>
    public string? DateOrder { get; init; }

    /// <summary>As <see cref="TableOptions.DecimalMark"/>.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>A result for each line, except blank lines, comments and headers that were understood.</summary>
    public IEnumerable<StreamedRow> Read()
    {
        var request = new TableRequest(
            time ?? ColumnNames.Time,
            null,
            new TableOptions
            {
                Series = seriesColumns,
                Covariates = covariates,
                Ignore = Ignore,
                DateOrder = DateOrder,
                DecimalMark = DecimalMark,
            }
        );
        for (int line = 1; ReadLine(); line++)
        {
            if (Interpret(line, request) is { } result)
            {
                yield return result with
                {
                    Notes = TakeNewNotes(request),
                };
            }
        }
    }

    public static string PlaceOf(int line) => $"{Name}, line {line}";

    // TextReader.ReadLine has no bound, and after a carriage return it waits to see whether a line feed follows.
    private bool ReadLine()
    {
        text.Clear();
        for (int letter = reader.Read(); letter >= 0; letter = reader.Read())
        {
            bool endsEarlierLine = afterReturn && letter == '\n';
            afterReturn = letter == '\r';
            if (endsEarlierLine || (letter == ByteOrderMark && text.Length == 0))
            {
                continue;
            }

            if (letter is '\r' or '\n')
            {
                return true;
            }

            // One letter past the limit is kept, to show that the line was too long.
            if (text.Length <= TableLimits.LineLength)
            {
                text.Append((char)letter);
            }
        }

        return text.Length > 0;
    }

    private List<string> TakeNewNotes(TableRequest request)
    {
        var fresh = new List<string>();
        foreach (string note in request.Notes)
        {
            if (told.Count < MostNotes && told.Add(note))
            {
                fresh.Add(note);
            }
        }

        request.Notes.Clear();
        return fresh;
    }

    /// <summary>The line's result, with a refusal as its error.</summary>
    private StreamedRow? Interpret(int line, TableRequest request)
    {
        try
        {
            return Parse(line, request);
        }
        catch (InputException refusal)
        {
            bool namesLine = refusal.Message.StartsWith(PlaceOf(line), StringComparison.Ordinal);
            return new StreamedRow(line, null, namesLine ? refusal.Message : $"{PlaceOf(line)}: {refusal.Message}");
        }
    }

    private StreamedRow? Parse(int line, TableRequest request)
    {
        if (text.Length > TableLimits.LineLength)
        {
            throw TableLimits.LineTooLong(PlaceOf(line));
        }

        byte[] bytes = Encoding.UTF8.GetBytes(text.ToString());
        GridSource from = source ?? new GridSource(Name, "line", SeparatorSniffer.Find(bytes));
        if (DelimitedText.Split(from, bytes, line) is not [GridRow cells])
        {
            return null;
        }

        if (IsHeader(cells, request))
        {
            TakeHeader(line, from, cells, request);
            return null;
        }

        if (IsComment(cells))
        {
            return null;
        }

        if (refusedHeader > 0)
        {
            throw new InputException($"the header on line {refusedHeader} was refused. Send a corrected header first.");
        }

        // The first row that is understood fixes the layout, so that a later one cut short is not read as another.
        StreamLayout used = layout ?? StreamLayout.ByPosition(cells, categories, DefaultSeries, request);
        StreamedRow row = used.Read(line, from, cells, request);
        source = from;
        layout = used;
        return row;
    }

    private void TakeHeader(int line, GridSource from, GridRow cells, TableRequest request)
    {
        // If this header is refused, so are the rows under it: by position they could be misread.
        layout = null;
        refusedHeader = line;
        layout = StreamLayout.FromHeader(new Grid(from, [cells]), cells, categories, cutByTop, DefaultSeries, request);
        source = from;
        refusedHeader = 0;
    }

    /// <summary>
    /// A series may be called "#1", so a hash alone does not make a comment of a line as long as a row.
    /// </summary>
    private bool IsComment(GridRow cells) =>
        cells.StartsWithHash
        && (cells[0] is ['#', ' ', ..] || cells[0].StartsWith("#q2:") || cells.Count <= categories.Count);

    private bool IsHeader(GridRow cells, TableRequest request)
    {
        if (layout?.HasTime(cells) == true)
        {
            return false;
        }

        string[] names = cells.Cells();
        bool namesTime = Array.Exists(names, name =>
            ColumnNames.Match(name, request.Time!) || ColumnNames.Match(name, ColumnNames.Time)
        );

        // A category may be called "22", which only a time's name tells from a count.
        int categoriesNamed = names.Intersect(categories).Count(name => namesTime || !NumberText.IsNumber(name));
        if (namesTime && categoriesNamed > 0)
        {
            return true;
        }

        // A series may be called "time", so on less evidence a line that holds a time is a row.
        bool holdsTime = Array.Exists(names, TimeColumn.IsTime);
        return (namesTime || categoriesNamed > 1) && !cells.StartsWithHash && !holdsTime;
    }
}
