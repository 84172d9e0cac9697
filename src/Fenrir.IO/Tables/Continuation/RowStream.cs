namespace Fenrir.IO;

/// <summary>
/// Reads the samples that continue a fit from a live pipe. It only parts the lines into headers and rows, and hands the
/// rows that have come to the reader of files. A bad line gives a message, and the stream goes on.
/// Long rows are read after a silence as long as its patience, by default a second.
/// </summary>
internal sealed class RowStream(Stream input, FittedTable fit, TimeSpan? patience = null)
{
    /// <summary>Notes are remembered so as to be told once, and a stream may run for ever.</summary>
    private const int MostNotes = 20;

    /// <summary>Once the first rows have settled what they can, so many are read at once and collected young.</summary>
    private const int MostRows = 400;

    private readonly HashSet<Message> told = [];
    private readonly List<StreamedRow> results = [];
    private List<Row> rows = [];
    private Reading reading = fit.NewReading();
    private StreamHeader? header;
    private bool isHeaderUsed;

    public IEnumerable<StreamedRow> Read() => ReadBatches().SelectMany(batch => batch);

    /// <summary>The rows in runs, after each of which it may have to wait for input.</summary>
    public IEnumerable<StreamedRow[]> ReadBatches()
    {
        if (reading.Options.Cumulative)
        {
            const string Text = "The fit took differences of running totals, which a stream cannot go on with.";
            throw BadOption.At("", Text, $"Send the new counts of each time, and give {Setting.Cumulative:false}.");
        }

        var (lines, taken, whole) = StreamStart.Read(input, fit, reading, patience ?? TimeSpan.FromSeconds(1));
        if (whole is not null)
        {
            Try(StreamedRow.Together, () => Give(whole(), areLines: false));
        }

        IEnumerable<StreamLine> coming = whole is null ? taken.Concat(lines.All()) : [];
        return coming.Select(line => After(line, lines)).Concat(AtEnd()).Where(batch => batch is not []);
    }

    private StreamedRow[] After(StreamLine line, LiveLines lines)
    {
        Try(line.Number, () => Take(line));
        bool isFull = rows.Count >= MostRows && isHeaderUsed && !header!.IsLong;
        if (isFull || (rows.Count > 0 && !lines.HasLineInHand && (!header!.IsLong || lines.Pauses())))
        {
            ReadRows(moreMayCome: true);
        }

        return TakeResults();
    }

    private IEnumerable<StreamedRow[]> AtEnd()
    {
        ReadRows(moreMayCome: false);
        yield return TakeResults();
    }

    private void Take(StreamLine line)
    {
        Source source = header?.Source ?? line.LikelySource(reading.Options);
        Row? row = line.TrySplit(source);
        bool isRow = row is not null && header is not null && DateText.IsTime(header.TimeOf(row));
        StreamHeader? named = isRow ? null : StreamHeader.Named(source, line, fit);
        named ??= isRow || header?.IsLong == true ? null : StreamHeader.Unknown(source, row, fit);
        if (named is not null)
        {
            ReadRows(moreMayCome: false);
            (header, isHeaderUsed) = (named, false);
            return;
        }

        // A line that could not be split is refused here.
        row ??= line.Split(source);
        bool isTotals = row is not null && header is not null && Margins.IsTotalLabel(header.TimeOf(row));
        reading.LeaveOut(isTotals ? 1 : 0, "totals", () => source.Place(line.Number));
        if (row is null || isTotals || Margins.IsComment(row, header?.Names.Width() ?? fit.Categories.Count + 1))
        {
            return;
        }

        // The first row fixes the layout, so that a later one cut short is not read as another.
        header ??= StreamHeader.ByPosition(source, row, fit);
        TableLimits.CheckFile(source.Name, rows.Count, (double)rows.Count * row.Count);
        rows.Add(row);
    }

    /// <summary>Reads the rows in hand. While more may come, long rows of the latest time wait for them.</summary>
    private void ReadRows(bool moreMayCome)
    {
        bool Waits(Row row) => moreMayCome && header!.IsLong && header.HasSameTime(row, rows[^1]);
        Row[] ready = rows.Filter(row => !Waits(row));
        rows = rows.FindAll(Waits);
        if (header is null || ready.Length == 0)
        {
            return;
        }

        // One row with a cell too many is a mistake, but the first several show R's row names.
        bool mayHaveNames = !isHeaderUsed && ready.Length > 1;
        header = mayHaveNames ? new(header.Source, Framing.WithRowNames(header.Names, ready), fit) : header;
        isHeaderUsed = true;
        (int notes, int given) = (reading.Messages.Count, results.Count);
        bool isRead = Try(header.IsLong ? StreamedRow.Together : ready[0].Line, () => Read(ready));

        // Later rows may settle what one leaves in doubt, such as day against month. If any is bad, each goes alone.
        if (!isRead && !header.IsLong)
        {
            reading.Messages.RemoveRange(notes, reading.Messages.Count - notes);
            results.RemoveAt(given);
            Array.ForEach(ready, row => Try(row.Line, () => Read([row])));
        }

        void Read(Row[] some) =>
            Give(TableFile.Of(new(header.Source, header.Names, some) { Head = some }, null, reading), !header.IsLong);
    }

    private void Give(TableFile file, bool areLines)
    {
        (StreamedRow[] samples, TableOptions settled) = FittedRows.Of(file, fit, reading, areLines);
        reading = reading with { Options = reading.Options with { DateOrder = settled.DateOrder } };
        results.AddRange(samples);
    }

    private bool Try(int line, Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (InputException refusal)
        {
            // What is wrong with the header is told of the row that it has lost.
            (Message error, string place) = (refusal.Refusal, new StreamedRow(line, null, null).Place);
            bool isOfRow = line == StreamedRow.Together ? error.Place != "" : Starts(error.Place, place);
            results.Add(new(line, null, isOfRow ? error : error with { Place = place }));
            return false;
        }
    }

    /// <summary>The results in the order of their lines, once no earlier row waits. Notes go with the first.</summary>
    private StreamedRow[] TakeResults()
    {
        if ((rows.Count > 0 && !header!.IsLong) || results.Count + reading.Messages.Count == 0)
        {
            return [];
        }

        // What was left out is always told.
        bool IsNews(Message note) =>
            note.Code == LeftOut.Code || note.Severity > Severity.Note || (told.Count < MostNotes && told.Add(note));
        StreamedRow[] taken =
            results.Count > 0 ? [.. results.OrderBy(result => result.Line)] : [new(StreamedRow.Together, null, null)];
        taken[0] = taken[0] with { Notes = [.. reading.Messages.Where(IsNews)] };
        reading.Messages.Clear();
        results.Clear();
        return taken;
    }
}
