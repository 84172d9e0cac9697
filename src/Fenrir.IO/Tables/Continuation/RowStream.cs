using System.Buffers;
using System.IO.Pipelines;
using System.Text;

namespace Fenrir.IO;

/// <summary>
/// Reads the samples that continue a fit from a live pipe. It only parts the lines into headers and rows, and hands the
/// rows that have come to the reader of files. A bad line gives a message, and the stream goes on.
/// </summary>
/// <param name="input">The pipe.</param>
/// <param name="fit">The fit, and how its table was read.</param>
/// <param name="patience">The silence after which long rows are read. By default a second.</param>
internal sealed class RowStream(Stream input, FittedTable fit, TimeSpan? patience = null)
{
    /// <summary>Notes are remembered so as to be told once, and a stream may run for ever.</summary>
    private const int MostNotes = 20;

    /// <summary>No preamble is longer.</summary>
    private const int MostTitles = 60;

    private readonly HashSet<string> categories = [.. fit.Categories.Select(Accents.Compose)];
    private readonly HashSet<Message> told = [];
    private readonly List<StreamedRow> results = [];
    private readonly List<Row> rows = [];
    private Reading reading = fit.NewReading();
    private StreamHeader? header;
    private bool isHeaderUsed;

    public IEnumerable<StreamedRow> Read()
    {
        if (reading.Options.Cumulative)
        {
            const string Text = "The fit took differences of running totals, which a stream cannot go on with.";
            throw TableCodes.BadOption.Refuse(Text, words =>
                $"Send the new counts of each time, and give {words(Setting.Cumulative, "false")}."
            );
        }

        var pipe = PipeReader.Create(input, new(bufferSize: 1 << 16, leaveOpen: true));
        ReadOnlySequence<byte> start = pipe.ReadAtLeastAsync("BZh91".Length).AsTask().GetAwaiter().GetResult().Buffer;
        bool isText = reading.Options.Samples is null && Signatures.FormatOf(start.ToArray()) == Format.Text;
        pipe.AdvanceTo(start.Start);
        var lines = new LiveLines(
            DelimitedText.Decode(pipe.AsStream(), reading.Options),
            patience ?? TimeSpan.FromSeconds(1)
        );
        List<(int Number, string Text)> preamble = [];
        if (!isText || !ReadPreamble(lines, preamble))
        {
            reading = isText ? reading with { Options = reading.Options with { Encoding = null } } : reading;
            Try(StreamedRow.Together, () =>
                Give(
                    TableFile.Read(
                        Content.Of(StreamedRow.Name, isText ? AllText(preamble, lines) : pipe.AsStream()),
                        reading
                    ),
                    areLines: false
                )
            );
            preamble.Clear();
        }

        preamble.ForEach(Take);
        for (bool isOpen = true; ; isOpen = TakeNext(lines))
        {
            if (!isOpen || (!lines.HasLineInHand && rows.Count > 0 && (!header!.IsLong || lines.Pauses())))
            {
                ReadRows(moreMayCome: isOpen);
            }

            foreach (StreamedRow result in TakeResults())
            {
                yield return result;
            }

            if (!isOpen)
            {
                yield break;
            }
        }
    }

    private static MemoryStream AllText(List<(int Number, string Text)> read, LiveLines rest)
    {
        var text = new MemoryStream();
        read.ForEach(line => text.Write(Encoding.UTF8.GetBytes(line.Text + "\n")));
        while (rest.Read() is { } line)
        {
            TableLimits.CheckBytes(StreamedRow.Name, text.Length + line.Text.Length);
            text.Write(Encoding.UTF8.GetBytes(line.Text + "\n"));
        }

        text.Position = 0;
        return text;
    }

    private static Row? Split(Source source, (int Number, string Text) line) =>
        line.Text.Length > TableLimits.LineLength
            ? throw TableLimits.LineTooLong(source.Place(line.Number))
            : DelimitedText.Split(source, () => new StringReader(line.Text), line.Number).FirstOrDefault();

    private static Row? TrySplit(Source source, (int Number, string Text) line)
    {
        try
        {
            return Split(source, line);
        }
        catch (InputException)
        {
            // It is refused when its turn comes.
            return null;
        }
    }

    private Source SourceOf(string line) =>
        header?.Source ?? new(StreamedRow.Name, "line", Separators.Given(reading.Options) ?? Separators.Find(line));

    private StreamHeader? AsHeader((int Number, string Text) line) =>
        StreamHeader.Named(SourceOf(line.Text), source => TrySplit(source, line), fit, categories);

    /// <summary>
    /// Reads up to the header, without the titles above it, or up to the first row. False if the lines show a table
    /// that must be read whole, as one with its samples in columns.
    /// </summary>
    private bool ReadPreamble(LiveLines lines, List<(int Number, string Text)> preamble)
    {
        for (int titles = 0; titles < MostTitles && lines.Read() is { } line; )
        {
            preamble.Add(line);
            if (AsHeader(line) is not null)
            {
                reading.Messages.AddRange(
                    titles > 0
                        ?
                        [
                            TableCodes.SkippedLines.Say(
                                $"Line {line.Number} is the header. Skipped {Wording.Count(titles, "line")} above it."
                            ),
                        ]
                        : []
                );
                preamble.RemoveRange(0, preamble.Count - 1);
                break;
            }

            if (TrySplit(SourceOf(line.Text), line) is not { } row)
            {
                continue;
            }

            // A row ends in counts, and has the time at its start or after its series.
            string first = row.Text(0);
            bool mayBeRow =
                row.Count > Math.Max(2, categories.Count)
                && !row.StartsWithHash
                && Numeral.Of(row.Cells[^1]).IsNumber
                && first != ""
                && !CellText.IsAny(first, fit.Columns.Options.TimeParts);
            if (
                Dialect.Of(row) is not null
                || (
                    row.Count > 1
                    && (ColumnNames.IsFeatureId(first) || (categories.Contains(first) && (titles > 0 || !mayBeRow)))
                )
            )
            {
                return false;
            }

            titles +=
                mayBeRow && (titles == 0 || DateText.IsTime(row[0]) || fit.Series.Contains(first)) ? MostTitles
                : row.StartsWithHash ? 0
                : 1;
        }

        return true;
    }

    private bool TakeNext(LiveLines lines)
    {
        if (lines.Read() is not { } line)
        {
            return false;
        }

        Take(line);
        return true;
    }

    private void Take((int Number, string Text) line) => Try(line.Number, () =>
        {
            Source source = SourceOf(line.Text);
            if (Split(source, line) is not { } row)
            {
                return;
            }

            // Under a header of unknown names, rows are refused: by position they could be misread.
            bool isRow = header?.HasTime(row) == true;
            bool isAllWords =
                !isRow
                && !row.StartsWithHash
                && row.Filled() > categories.Count
                && !row.Cells.Any(cell => DateText.IsTime(cell) || (!cell.IsEmpty && CellText.IsMissing(cell.Text)));
            if (
                !isRow
                && (AsHeader(line) ?? (isAllWords && header is not { IsLong: true } ? new(source, row, fit) : null))
                    is { } named
            )
            {
                ReadRows(moreMayCome: false);
                (header, isHeaderUsed) = (named, false);
            }
            else if (header?.IsTotals(row) == true)
            {
                RowFilter.Note(1, () => source.Place(row.Line), "totals", reading);
            }
            else if (!Margins.IsComment(row, header?.Names.Width() ?? categories.Count + 1))
            {
                // The first row fixes the layout, so that a later one cut short is not read as another.
                header ??= StreamHeader.ByPosition(source, row, fit);
                rows.Add(row);
                TableLimits.CheckFile(source.Name, rows.Count, (double)rows.Count * row.Count);
            }
        });

    /// <summary>Reads the rows in hand. While more may come, long rows of the latest time wait for them.</summary>
    private void ReadRows(bool moreMayCome)
    {
        Row[] ready = [.. rows.Where(row => !(moreMayCome && header!.IsLong && header.HasSameTime(row, rows[^1])))];
        rows.RemoveAll(new HashSet<Row>(ready, ReferenceEqualityComparer.Instance).Contains);
        if (ready.Length == 0)
        {
            return;
        }

        header =
            isHeaderUsed || ready.Length == 1
                ? header
                : new(header!.Source, Framing.WithRowNames(header.Names, [.. ready]), fit);
        isHeaderUsed = true;
        void Read(params Row[] some) =>
            Give(
                TableFile.Of(new(header!.Source, header.Names, some) { Head = some }, null, reading),
                areLines: !header.IsLong
            );
        if (header!.IsLong || ready.Length == 1)
        {
            Try(header.IsLong ? StreamedRow.Together : ready[0].Line, () => Read(ready));
            return;
        }

        // Later rows may settle what one leaves in doubt, such as day against month. If any is bad, each goes alone.
        int notes = reading.Messages.Count;
        try
        {
            Read(ready);
        }
        catch (InputException)
        {
            reading.Messages.RemoveRange(notes, reading.Messages.Count - notes);
            Array.ForEach(ready, row => Try(row.Line, () => Read(row)));
        }
    }

    private void Give(TableFile file, bool areLines)
    {
        (StreamedRow[] samples, TableOptions settled) = FittedRows.Of(file, fit, reading, areLines);
        reading = reading with { Options = reading.Options with { DateOrder = settled.DateOrder } };
        results.AddRange(samples);
    }

    private void Try(int line, Action read)
    {
        try
        {
            read();
        }
        catch (InputException refusal)
        {
            var error = new StreamedRow(line, null, refusal.Refusal);
            results.Add(
                refusal.Refusal.Place is "" or StreamedRow.Name
                    ? error with
                    {
                        Error = refusal.Refusal with { Place = error.Place },
                    }
                    : error
            );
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
            note.Code == TableCodes.LeftOut.Code
            || note.Severity > Severity.Note
            || (told.Count < MostNotes && told.Add(note));
        Message[] notes = [.. reading.Messages.Where(IsNews)];
        StreamedRow[] taken =
        [
            .. results.OrderBy(result => result.Line).DefaultIfEmpty(new(StreamedRow.Together, null, null)),
        ];
        reading.Messages.Clear();
        results.Clear();
        return [taken[0] with { Notes = notes }, .. taken[1..]];
    }
}
