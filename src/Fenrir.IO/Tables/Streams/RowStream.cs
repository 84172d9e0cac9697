namespace Fenrir.IO;

/// <summary>
/// Reads the samples that continue a fit from a live pipe. Wide rows of text give a result each, and a bad line gives a
/// message while the stream goes on. Anything else is read as <see cref="TableReader"/> reads a file.
/// </summary>
internal sealed class RowStream
{
    private const string Name = "input";

    /// <summary>Notes are remembered so as to be told once, and a stream may run for ever.</summary>
    private const int MostNotes = 20;

    /// <summary>How many later rows may settle what one leaves in doubt, such as day against month.</summary>
    private const int MostAhead = 1000;

    /// <summary>No preamble is longer.</summary>
    private const int MostTitles = 60;

    private readonly InputLines input;
    private readonly FittedTable fit;
    private readonly TableRequest request;
    private readonly StreamText texts;
    private readonly StreamLines lines;
    private readonly HashSet<Message> told = [];
    private readonly List<StreamedRow> results = [];

    /// <summary>The errors of first lines, which are titles after all if a header follows.</summary>
    private readonly List<StreamedRow> mayBeTitles = [];
    private GridSource? source;
    private GridRow? unusedHeader;
    private StreamLayout? layout;
    private GatheredRows? gathered;
    private List<GridRow>? ahead;
    private int refusedHeader;
    private bool isWholeTable;

    /// <param name="input">The pipe.</param>
    /// <param name="fit">The fit, and how its table was read.</param>
    /// <param name="patience">The silence after which gathered rows are read. By default a second.</param>
    public RowStream(Stream input, FittedTable fit, TimeSpan? patience = null)
    {
        this.input = new InputLines(input, patience ?? TimeSpan.FromSeconds(1));
        this.fit = fit;
        request = fit.NewRequest();
        texts = new StreamText(this.input, request);
        lines = new StreamLines(fit);
    }

    public static string PlaceOf(int line) => line == StreamedRow.Together ? Name : $"{Name}, line {line}";

    public IEnumerable<StreamedRow> Read()
    {
        ReadOnlySpan<byte> start = input.Start();
        isWholeTable =
            request.Options.Samples is not null
            || Packing.IsPacked(start)
            || ParquetFile.IsParquet(start)
            || BiomForm.IsBiom(start)
            || ForeignFormats.IsKnown(start);
        while (!isWholeTable && TakeLine())
        {
            if (gathered is { IsEmpty: false } && input.Pauses())
            {
                ReadGathered(moreMayCome: true);
            }

            foreach (StreamedRow result in TakeResults(isLast: false))
            {
                yield return result;
            }
        }

        ReadRest();
        foreach (StreamedRow result in TakeResults(isLast: true))
        {
            yield return result;
        }
    }

    private static StreamedRow Refusal(int line, InputException refusal)
    {
        bool namesPlace = refusal.Message.StartsWith(PlaceOf(line), StringComparison.Ordinal);
        return new StreamedRow(
            line,
            null,
            namesPlace ? refusal.Refusal : refusal.Refusal with { Place = PlaceOf(line) }
        );
    }

    /// <summary>
    /// Notes go with the next result. Those on rows that were left out do not wait, and are always told.
    /// </summary>
    private StreamedRow[] TakeResults(bool isLast)
    {
        static bool IsUrgent(Message note) => note.Code == TableCodes.LeftOut.Code;
        if (results.Count == 0 && !isLast && !request.Notes.Exists(IsUrgent))
        {
            return [];
        }

        Message[] notes =
        [
            .. request.Notes.Where(note => IsUrgent(note) || (told.Count < MostNotes && told.Add(note))),
        ];
        StreamedRow[] taken =
            results.Count == 0 && notes.Length > 0 ? [new(StreamedRow.Together, null, null)] : [.. results];
        request.Notes.Clear();
        results.Clear();
        return taken.Length > 0 ? [taken[0] with { Notes = notes }, .. taken[1..]] : [];
    }

    private void ReadRest()
    {
        if (isWholeTable)
        {
            request.Notes.Clear();
            ReadTable(() => TableReader.Read(Name, FileBytes.Open(Name, input.Everything(Name)), request));
            return;
        }

        EndPreamble();
        ReadGathered(moreMayCome: false);
    }

    private void ReadGathered(bool moreMayCome) => ReadTable(() => gathered?.Take(moreMayCome));

    private void ReadTable(Func<SampleCounts?> read)
    {
        try
        {
            results.AddRange(read() is { } table ? FittedRows.Of(table, fit, request) : []);
        }
        catch (InputException refusal)
        {
            results.Add(Refusal(StreamedRow.Together, refusal));
        }
    }

    /// <summary>Reads a line and does what it calls for. False at the end.</summary>
    private bool TakeLine()
    {
        GridRow? cells = null;
        try
        {
            if (texts.Read() is not { } text)
            {
                return false;
            }

            GridSource from = source ?? new GridSource(Name, "line", SeparatorSniffer.Find(text));
            cells = StreamLines.Split(from, text, texts.Line);
            if (cells is not null)
            {
                Interpret(from, cells, text);
            }
        }
        catch (InputException refusal)
        {
            Fail(Refusal(texts.Line, refusal), cells);
        }

        return true;
    }

    private void Interpret(GridSource from, GridRow cells, byte[] text)
    {
        bool isRow = layout?.HasTime(cells) ?? gathered?.HasTime(cells) ?? false;
        if (!isRow && lines.AsHeader(from, text, cells.Line) is { } header)
        {
            TakeHeader(header.Source, header.Cells);
        }
        else if (lines.IsComment(cells))
        {
            isWholeTable = input.HasEverything && lines.ShowsOtherLayout(cells);
        }
        else if (gathered is not null)
        {
            gathered.Add(cells);
        }
        else if (!isRow && lines.IsUnknownHeader(cells))
        {
            (layout, refusedHeader) = (null, cells.Line);
            throw FittedRows.Lacks(fit.Categories);
        }
        else
        {
            TakeRow(from, cells);
        }
    }

    private void Fail(StreamedRow error, GridRow? cells)
    {
        if (input.HasEverything && cells is not null && lines.ShowsOtherLayout(cells))
        {
            isWholeTable = true;
        }
        else if (input.HasEverything && mayBeTitles.Count < MostTitles && cells is not null && lines.MayBeTitle(cells))
        {
            mayBeTitles.Add(error);
        }
        else
        {
            EndPreamble();
            results.Add(error);
        }
    }

    private void EndPreamble()
    {
        input.KeepNoMore();
        results.AddRange(mayBeTitles);
        mayBeTitles.Clear();
    }

    private void TakeHeader(GridSource from, GridRow cells)
    {
        if (mayBeTitles.Count > 0)
        {
            request.Say(
                TableCodes.SkippedLines,
                $"{PlaceOf(cells.Line)} is the header. Skipped {Wording.Count(mayBeTitles.Count, "line")} above it."
            );
            mayBeTitles.Clear();
        }

        EndPreamble();
        ReadGathered(moreMayCome: false);

        // If this header is refused, so are the rows under it: by position they could be misread.
        (layout, gathered, ahead, refusedHeader) = (null, null, null, cells.Line);
        gathered = GatheredRows.IfNeeded(from, cells, fit, request);
        layout = gathered is null ? StreamLayout.FromHeader(new Grid(from, [cells]), cells, fit, request) : null;
        (source, unusedHeader, refusedHeader) = (from, cells, 0);
    }

    private void TakeRow(GridSource from, GridRow cells)
    {
        if (refusedHeader > 0)
        {
            throw new InputException($"the header on line {refusedHeader} was refused. Send a corrected header first.");
        }

        if (
            unusedHeader is { } header
            && cells.Count == header.Count + 1
            && Ahead(from) is [_, ..] later
            && GridFile.StartWithRowNames(header, [cells, .. later])
        )
        {
            TakeHeader(from, GridRow.Of(header.Line, ["", .. header.Cells()]));
        }

        // The first row that is understood fixes the layout, so that a later one cut short is not read as another.
        StreamLayout used = layout ?? StreamLayout.ByPosition(cells, fit, request);
        StreamedRow? row;
        try
        {
            row = used.Read(from, cells, [], request);
        }
        catch (InputException) when (layout is not null || used.HasTime(cells))
        {
            row = used.Read(from, cells, Ahead(from), request);
        }

        EndPreamble();
        results.AddRange(row is null ? [] : [row]);
        (source, layout, unusedHeader) = (from, used, null);
    }

    /// <summary>The rows that followed, without a pause, the first row to need them.</summary>
    private List<GridRow> Ahead(GridSource from)
    {
        return ahead ??= [.. texts.Ahead().Take(MostAhead).Select(TrySplit).OfType<GridRow>()];

        GridRow? TrySplit(byte[] bytes)
        {
            try
            {
                return StreamLines.Split(from, bytes, 0);
            }
            catch (InputException)
            {
                // It is refused when its turn comes.
                return null;
            }
        }
    }
}
