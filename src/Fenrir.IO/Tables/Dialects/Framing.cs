namespace Fenrir.IO;

/// <summary>Finds the table among the pages and rows of a file, and notes what lay around it.</summary>
internal static class Framing
{
    /// <summary>More rows than any preamble has, comments apart.</summary>
    private const int HeadLength = 70;

    // Rows so wide that a few have this many cells are no preamble.
    private const int LeastHead = 2;
    private const int HeadCells = 1 << 18;

    /// <summary>How many rows that are not comments may stand above a dialect's header.</summary>
    private const int MostTitles = 10;

    /// <param name="content">The file.</param>
    /// <param name="wanted">Names that the header is expected to have.</param>
    /// <param name="reading">The options, and where notes go.</param>
    public static Frame Find(Content content, string[] wanted, Reading reading)
    {
        Page page = Choose(Page.Of(content, reading), wanted, reading);
        Source source = page.Source;
        List<Row> head = HeadOf(page);
        if (head.Count == 0)
        {
            throw TableCodes.BadFile.Refuse("It is empty.", "Check that the export finished.", source.Name);
        }

        KrakenReport.RefuseSingle(source, head[0]);
        int comments = Math.Max(0, head.FindIndex(row => !row.StartsWithHash));
        int known = head.FindIndex(0, Math.Min(head.Count, comments + MostTitles), row => Dialect.Of(row) is not null);
        int at =
            page.StartsWithHeader || MetaPhlAn.RepeatsHeader(head) ? 0
            : known >= 0 ? known
            : HeaderFinder.Find(head, wanted);
        if (at > 0)
        {
            string skipped =
                $"{Wording.Count(at, source.Unit)} above it, "
                + $"from {CellText.Quote(string.Join(' ', head[0].Texts()).Trim())}";
            reading.Say(TableCodes.SkippedLines, $"{source.Place(head[at].Line)} is the header. Skipped {skipped}.");
        }

        int body = MetaPhlAn.RepeatsHeader(head) ? 2 : at + 1;
        Row header = known >= 0 ? head[at] : WithRowNames(head[at], head[body..]);
        RequireNames(source, header);
        return new(source, header, page.Rows.Skip(body))
        {
            Above = head[..at],
            Head = head[body..],
            Height = page.Height,
        };
    }

    /// <summary>R's write.table gives its column of row names no header.</summary>
    public static Row WithRowNames(Row header, List<Row> below)
    {
        List<Row> rows = below.FindAll(row => !row.StartsWithHash && row.Width() > 1);
        bool areNamed = rows.All(row => row.Count == header.Count + 1) && rows.Any(row => row.Width() > header.Count);
        return areNamed && rows.DistinctBy(row => row[0]).Count() == rows.Count
            ? header with
            {
                Cells = [default, .. header.Cells],
            }
            : header;
    }

    /// <summary>Holds some columns of the rows, and refuses rows that do not fit the header.</summary>
    /// <param name="frame">The table.</param>
    /// <param name="columns">The columns.</param>
    /// <param name="needed">How many cells a row must have. Those after them are not used.</param>
    /// <param name="reading">The options, and where notes go.</param>
    public static Grid ToGrid(Frame frame, int[] columns, int needed, Reading reading)
    {
        var bad = new BadRows(reading);
        int width = frame.Header.Width();
        Row? firstShort = null;
        var grid = Grid.Of(frame.Source, frame.Header, frame.Body.Where(Fits), columns);
        bad.Tell(sound: grid.RowCount);
        if (firstShort is not null && needed > 0)
        {
            reading.Say(
                TableCodes.ReadAs,
                "This row, like any others, ends before columns that are not used.",
                null,
                frame.Source.Place(firstShort.Line)
            );
        }

        return grid.RowCount > 0 || reading.Precedent is not null
            ? grid
            : throw TableCodes.BadFile.Refuse(
                "There are no rows below the header.",
                "Check that the export finished.",
                frame.Source.Place(frame.Header.Line)
            );

        bool Fits(Row row)
        {
            bool fits = row.Count >= needed && (row.Count <= frame.Header.Count || row.Width() <= frame.Header.Count);
            firstShort ??= fits && row.Count < width ? row : null;
            if (!fits)
            {
                bad.Add(frame.Ragged(row));
            }

            return fits;
        }
    }

    /// <summary>Reads a table that describes samples or taxa. As in QIIME 2, its rows may end early.</summary>
    public static Grid Descriptions(Content content, string[] wanted, Reading reading)
    {
        Frame frame = QiimeMetadata.BlankMissing(Find(content, wanted, reading));
        frame = Margins.WithoutComments(frame, anyHash: ColumnNames.IsSampleId(frame.Header.Text(0)), reading);
        return ToGrid(frame, frame.ColumnsFrom(0), needed: 0, reading with { Precedent = null });
    }

    private static List<Row> HeadOf(Page page)
    {
        List<Row> head = [];
        (int rows, long cells) = (0, 0);
        foreach (Row row in page.Rows)
        {
            head.Add(row);
            rows += row.StartsWithHash ? 0 : 1;
            cells += row.Count;
            if (rows == HeadLength || (rows > LeastHead && cells > HeadCells))
            {
                break;
            }
        }

        return head;
    }

    /// <summary>The only worksheet, or the only one that has the wanted columns.</summary>
    private static Page Choose(List<Page> pages, string[] wanted, Reading reading)
    {
        string Names(IEnumerable<Page> some) => Wording.List(some.Select(page => page.Source.Worksheet!));
        if (pages is [Page only])
        {
            return only;
        }

        if (
            pages.FindAll(page => wanted.Length > 0 && HeadOf(page).Exists(row => row.HasAll(wanted)))
            is not [Page fitting]
        )
        {
            throw TableCodes.Ambiguous.Refuse(
                $"It has several worksheets: {Names(pages)}.",
                words =>
                    $"Choose that of the counts with {words(Setting.Sheet)}; "
                    + "save any other table as a file of its own.",
                pages[0].Source.File
            );
        }

        reading.Say(
            TableCodes.SetAside,
            $"Read {fitting.Source.Name}, which has the named columns, and not {Names(pages.Except([fitting]))}."
        );
        return fitting;
    }

    private static void RequireNames(Source source, Row header)
    {
        if (header.Count > 1 && header.Cells.All(cell => Numeral.Of(cell).IsNumber))
        {
            const string Text = "The first row is all numbers, so the table has no header.";
            throw TableCodes.BadLayout.Refuse(Text, "Add a row that names the columns.", source.Place(header.Line));
        }

        if (header.Width() == 1 && header.Text(0).AsSpan().ContainsAny(",;\t") && source.Separator is not null)
        {
            throw TableCodes.BadLayout.Refuse(
                $"The whole header is one cell, {CellText.Quote(header.Text(0))}, "
                    + "as when a spreadsheet has quoted each row.",
                words => $"Split the rows into columns and save it again, or check {words(Setting.Separator)}.",
                source.Place(header.Line)
            );
        }
    }
}
