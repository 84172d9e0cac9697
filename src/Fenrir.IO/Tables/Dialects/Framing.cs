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

    /// <summary>The table of a file, whose header is expected to have some names.</summary>
    public static Frame Find(Content content, string[] wanted, Reading reading)
    {
        Page page = Choose(Page.Of(content, reading), wanted, reading);
        Source source = page.Source;
        if (HeadOf(page) is not [Row first, ..] head)
        {
            throw BadFile.At(source.Name, "It is empty.", $"Check that the export finished.");
        }

        KrakenReport.RefuseSingle(source, first);
        int titles = Math.Max(0, Array.FindIndex(head, row => !row.StartsWithHash)) + MostTitles;
        int known = Array.FindIndex(head, 0, Math.Min(head.Length, titles), row => Dialect.Of(row) is not null);
        int at =
            page.StartsWithHeader || MetaPhlAn.RepeatsHeader(head) ? 0
            : known >= 0 ? known
            : Array.IndexOf(head, HeaderFinder.Find(head, wanted));
        string Skipped() => $"{Count(at, source.Unit)} above it, from {Quote(string.Join(' ', first.Texts()).Trim())}";
        reading.Say(
            SkippedLines,
            at == 0 ? null : $"{source.Place(head[at].Line)} is the header. Skipped {Skipped()}."
        );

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
    public static Row WithRowNames(Row header, Row[] below)
    {
        Row[] rows = below.Filter(row => !row.StartsWithHash && row.Width() > 1);
        bool areNamed = rows.All(row => row.Count == header.Count + 1) && rows.Any(row => row.Width() > header.Count);
        areNamed = areNamed && rows.DistinctBy(row => row.Text(0)).Count() == rows.Length;
        return areNamed ? header with { Cells = [default, .. header.Cells] } : header;
    }

    /// <summary>Holds some columns. A row must fit the header, and have the cells that are needed.</summary>
    public static Grid ToGrid(Frame frame, int[] columns, int needed, Reading reading)
    {
        var bad = new BadRows(reading);
        int width = frame.Header.Width();
        Row? firstShort = null;
        var grid = Grid.Of(frame.Source, frame.Header, frame.Body.Where(Fits), columns);
        bad.Tell(sound: grid.RowCount);
        if (firstShort is not null && needed > 0)
        {
            const string Text = "This row, like any others, ends before columns that are not used.";
            reading.Say(ReadAs, frame.Source.Place(firstShort.Line), Text, $"");
        }

        string header = frame.Source.Place(frame.Header.Line);
        return grid.RowCount > 0 || !reading.IsWhole
            ? grid
            : throw BadFile.At(header, "There are no rows below the header.", $"Check that the export finished.");

        bool Fits(Row row)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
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
        Frame frame = Find(content, wanted, reading);
        frame = Margins.WithoutComments(frame, anyHash: ColumnNames.IsSampleId(frame.Header.Text(0)), reading);
        return ToGrid(frame, [.. Places.UpTo(frame.Width)], needed: 0, reading with { Precedent = null });
    }

    private static Row[] HeadOf(Page page)
    {
        (int rows, long cells) = (0, 0);
        bool IsWanted(Row row)
        {
            bool isWanted = rows < HeadLength && (rows <= LeastHead || cells <= HeadCells);
            rows += row.StartsWithHash ? 0 : 1;
            cells += row.Count;
            return isWanted;
        }

        return [.. page.Rows.TakeWhile(IsWanted)];
    }

    /// <summary>The only worksheet, or the only one that has the wanted columns.</summary>
    private static Page Choose(List<Page> pages, string[] wanted, Reading reading)
    {
        if (pages is [Page only])
        {
            return only;
        }

        static string Names(IEnumerable<Page> some) => Listed(some.Select(page => page.Source.Worksheet!));
        if (pages.Filter(page => wanted.Length > 0 && HeadOf(page).Any(row => row.HasAll(wanted))) is [Page fitting])
        {
            string others = Names(pages.Except([fitting]));
            reading.Say(SetAside, $"Read {fitting.Source.Name}, which has the named columns, and not {others}.");
            return fitting;
        }

        Remedy remedy = $"Choose that of the counts with {Setting.Sheet}; save any other table as a file of its own.";
        throw Ambiguous.At(pages[0].Source.File, $"It has several worksheets: {Names(pages)}.", remedy);
    }

    private static void RequireNames(Source source, Row header)
    {
        string place = source.Place(header.Line);
        if (header.Count > 1 && header.Texts().All(name => Numeral.Of(name).IsNumber))
        {
            const string Text = "The first row is all numbers, so the table has no header.";
            throw BadLayout.At(place, Text, $"Add a row that names the columns.");
        }

        if (header.Width() == 1 && header.Text(0).AsSpan().ContainsAny(",;\t") && source.Separator is not null)
        {
            string text = $"The whole header is one cell, {Quote(header.Text(0))}: a program quoted each row.";
            Remedy remedy = $"Split the rows into columns and save it again, or check {Setting.Separator}.";
            throw BadLayout.At(place, text, remedy);
        }
    }
}
