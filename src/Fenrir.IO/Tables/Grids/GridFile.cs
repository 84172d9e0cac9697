namespace Fenrir.IO;

/// <summary>Makes a rectangular grid of delimited text or a worksheet, and notes what lay around it.</summary>
internal static class GridFile
{
    /// <summary>How far down mothur's header is looked for.</summary>
    private const int MothurHeaderRows = 10;

    /// <summary>The start of Microsoft's compound files, which .xls and encrypted workbooks are.</summary>
    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static Grid ReadCounts(string path, byte[] bytes, TableRequest request)
    {
        (GridSource source, List<GridRow> lines) = ReadFromHeader(
            path,
            bytes,
            request.Options.Sheet,
            request.CountFileNames,
            request
        );

        // A full row that starts with # is a sample or category of that name.
        int width = lines[0].Width();
        DropComments(
            source,
            lines,
            row => row.Width() < width || row[0] is ['#', ' ', ..] || row[0].StartsWith("#q2:"),
            request
        );
        lines = MothurShared.ChooseLabel(source, lines, request);
        SquareUp(source, lines, shortRowsAllowed: false);
        TotalsRow.Drop(source, lines, request);
        return new Grid(source, lines);
    }

    /// <summary>Reads a table that describes samples. As in QIIME 2, its rows may end early.</summary>
    public static Grid ReadDescriptions(string path, TableRequest request)
    {
        (GridSource source, List<GridRow> lines) = ReadFromHeader(
            path,
            FileBytes.Read(path),
            null,
            request.OccasionNames,
            request
        );
        int width = lines[0].Width();
        bool qiime = ColumnNames.IsSampleId(lines[0][0].ToString());
        DropComments(source, lines, row => qiime || row.Width() < width || row[0] is ['#', ' ', ..], request);
        SquareUp(source, lines, shortRowsAllowed: true);
        return new Grid(source, lines);
    }

    private static (GridSource Source, List<GridRow> Lines) ReadFromHeader(
        string path,
        byte[] bytes,
        string? sheet,
        string[] wanted,
        TableRequest request
    )
    {
        if (bytes.AsSpan().StartsWith(CompoundFileSignature))
        {
            throw new InputException(
                $"{path} is an old .xls workbook, or one with a password. Save it as .xlsx with no password, or as CSV."
            );
        }

        (GridSource source, List<GridRow> lines) = ZipParts.IsZip(bytes)
            ? Workbook.Read(path, bytes, sheet, wanted, request)
            : DelimitedText.Read(path, TextDecoder.ToUtf8(path, bytes, request));
        if (lines.Count == 0)
        {
            throw new InputException($"{source.Name} is empty. Check that the export finished.");
        }

        int mothur = lines.FindIndex(0, Math.Min(lines.Count, MothurHeaderRows), MothurShared.IsHeader);
        int header = mothur >= 0 ? mothur : HeaderFinder.Find(lines, wanted);
        if (header > 0)
        {
            string firstSkipped = CellText.Quote(string.Join(' ', lines[0].Cells()).Trim());
            request.Notes.Add(
                $"{source.Place(lines[header].Line)} is the header. "
                    + $"Skipped {Wording.Count(header, source.Unit)} above it, from {firstSkipped}."
            );
            lines.RemoveRange(0, header);
        }

        return (source, lines);
    }

    private static void DropComments(
        GridSource source,
        List<GridRow> lines,
        Predicate<GridRow> isComment,
        TableRequest request
    )
    {
        GridRow header = lines[0];
        bool Dropped(GridRow row) => row.StartsWithHash && row != header && isComment(row);
        if (lines.Find(Dropped) is { } first)
        {
            int dropped = lines.RemoveAll(Dropped);
            request.Notes.Add(
                $"Skipped {Wording.Count(dropped, "comment")} starting with #, the first at {source.Place(first.Line)}."
            );
        }
    }

    /// <summary>Gives the header a name for each column, and refuses rows that do not fit it.</summary>
    private static void SquareUp(GridSource source, List<GridRow> lines, bool shortRowsAllowed)
    {
        GridRow header = lines[0];
        if (lines.Count == 1)
        {
            throw new InputException(
                $"{source.Place(header.Line)}: there are no rows below the header. Check that the export finished."
            );
        }

        int width = header.Width();
        int widest = lines.Max(row => row.Width());
        string[] names = header.Cells();
        if (widest == header.Count + 1 && StartWithRowNames(lines, widest))
        {
            names = ["", .. names];
            width = widest;
        }
        else if (names.Length > 1 && Array.TrueForAll(names, name => NumberText.IsNumber(name)))
        {
            throw new InputException(
                $"{source.Place(header.Line)}: the first row is all numbers, so the table has no header. "
                    + "Add a row that names the columns."
            );
        }

        foreach (GridRow row in lines.Skip(1))
        {
            if (row.Width() > names.Length || (row.Count < width && !shortRowsAllowed))
            {
                throw new InputException(
                    $"{source.Place(row.Line)}: "
                        + $"the row that starts {CellText.Quote(row[0])} has {Wording.Count(row.Count, "cell")}, "
                        + $"but the header on {source.Unit} {header.Line} has {names.Length}. "
                        + "Give each row a cell for every column, quote text that holds the separator, "
                        + "and remove anything that is not part of the table."
                );
            }
        }

        lines[0] = GridRow.Of(header.Line, names.Take(Math.Max(width, widest)));
    }

    // R's write.table gives its column of row names no header.
    private static bool StartWithRowNames(List<GridRow> lines, int width)
    {
        HashSet<string> seen = [];
        return lines.Skip(1).All(row => row.Count == width && seen.Add(row[0].ToString()));
    }
}
