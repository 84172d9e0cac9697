using System.Text;

namespace Fenrir.IO;

/// <summary>Reads samples from a live pipe, one line at a time. A bad line gives a message and the stream goes on.</summary>
/// <param name="reader">The text. Nothing past the end of a line is asked for until that line's result has been taken.</param>
/// <param name="categories">The categories of the fit, in its order.</param>
/// <param name="time">The name of the fit's time column. "time" is accepted too.</param>
/// <param name="seriesColumns">The names of the fit's series columns. "series" is accepted too.</param>
/// <param name="covariates">The covariates that each row gives.</param>
/// <param name="cutByTop">Whether --top made the last category, so that unknown count columns belong in it.</param>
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

    private readonly StringBuilder text = new();
    private readonly HashSet<string> told = [];
    private GridSource? source;
    private StreamLayout? layout;
    private int refusedHeader;
    private bool afterReturn;

    /// <summary>Columns that the fit ignored, which must not be summed into "other".</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>The series of rows that name none. Without it, that is "1", and a header must have the fit's series columns.</summary>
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
            CountRow? row = null;
            string? error = null;
            try
            {
                row = Understand(line, request);
            }
            catch (InputException refusal)
            {
                error = refusal.Message.StartsWith($"{Name}, line {line}", StringComparison.Ordinal)
                    ? refusal.Message
                    : $"{Name}, line {line}: {refusal.Message}";
            }

            if (row is not null || error is not null)
            {
                // Bounded, since a stream may run for ever.
                string[] notes = [.. request.Notes.Where(note => told.Count < 20 && told.Add(note))];
                request.Notes.Clear();
                yield return new StreamedRow(line, row, error, notes);
            }
        }
    }

    // TextReader.ReadLine has no bound, and after a carriage return it waits to see whether a line feed follows.
    private bool ReadLine()
    {
        text.Clear();
        for (int letter; (letter = reader.Read()) >= 0; )
        {
            bool endOfEarlierLine = afterReturn && letter == '\n';
            afterReturn = letter == '\r';
            if (letter is '\r' or '\n')
            {
                if (!endOfEarlierLine)
                {
                    return true;
                }
            }
            else if (text.Length <= TableLimits.LineLength && (letter != '\uFEFF' || text.Length > 0))
            {
                text.Append((char)letter);
            }
        }

        return text.Length > 0;
    }

    private CountRow? Understand(int line, TableRequest request)
    {
        byte[] bytes =
            text.Length <= TableLimits.LineLength
                ? Encoding.UTF8.GetBytes(text.ToString())
                : throw TableLimits.LineTooLong($"{Name}, line {line}");
        GridSource from = source ?? new GridSource(Name, "line", SeparatorSniffer.Find(bytes));
        if (DelimitedText.Split(from, bytes, line) is not [GridRow cells])
        {
            return null;
        }

        if (IsHeader(cells, request))
        {
            // Rows under a refused header are refused too: by position they could be misread.
            layout = null;
            refusedHeader = line;
            layout = StreamLayout.FromHeader(
                new Grid(from, [cells]),
                cells,
                categories,
                cutByTop,
                DefaultSeries,
                request
            );
            source = from;
            refusedHeader = 0;
            return null;
        }

        if (
            cells.StartsWithHash
            && (cells[0] is ['#', ' ', ..] || cells[0].StartsWith("#q2:") || cells.Count <= categories.Count)
        )
        {
            return null;
        }

        if (refusedHeader > 0)
        {
            throw new InputException($"the header on line {refusedHeader} was refused. Send a corrected header first.");
        }

        // The first row that is understood fixes the layout, so that a later one cut short is not read as another layout.
        StreamLayout used = layout ?? StreamLayout.ByPosition(cells, categories, DefaultSeries, request);
        CountRow row = used.Read(from, cells, request);
        source = from;
        layout = used;
        return row;
    }

    private bool IsHeader(GridRow cells, TableRequest request)
    {
        if (layout?.HasTime(cells) == true)
        {
            return false;
        }

        // A series may be called "time", so a row that also holds a time is a header only if it names a category too.
        string[] names = cells.Cells();
        bool namesTime = Array.Exists(names, name =>
            ColumnNames.Match(name, request.Time!) || ColumnNames.Match(name, ColumnNames.Time)
        );
        int named = names.Intersect(categories).Count(name => namesTime || !NumberText.IsNumber(name));
        return (namesTime && named > 0)
            || ((namesTime || named > 1) && !cells.StartsWithHash && !Array.Exists(names, TimeColumn.IsTime));
    }
}
