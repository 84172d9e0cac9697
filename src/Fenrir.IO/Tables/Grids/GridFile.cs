namespace Fenrir.IO;

/// <summary>Makes a rectangular grid of delimited text, a worksheet or Parquet, and notes what lay around it.</summary>
internal static class GridFile
{
    /// <summary>How many rows that are not comments may stand above a producer's header.</summary>
    private const int MostTitles = 10;

    public static Grid ReadCounts(string path, byte[] bytes, SampleSheet? sheet, TableRequest request) =>
        OfCounts(
            ReadRows(path, bytes, request.Options.Sheet, request.CountFileNames, request, text =>
                EarlySize.Check(path, text, sheet, request)
            ) with
            {
                Sheet = sheet,
            },
            request
        );

    public static Grid OfCounts(FileRows file, TableRequest request)
    {
        // A full row that starts with # is a sample or category of that name.
        int width = file.Header.Width();
        QiimeMetadata.BlankMissing(file.Lines);
        DropComments(
            file.Source,
            file.Lines,
            row => row.Width() < width || row[0] is ['#', ' ', ..] || row[0].StartsWith("#q2:"),
            request
        );
        Footnotes.Drop(file.Source, file.Lines, request);
        if (Producer.Of(file.Header) is { } producer)
        {
            file = file with { Lines = producer.Reshape(file, request) };
        }

        SquareUp(file, shortRowsAllowed: false);
        TotalsRow.Drop(file.Source, file.Lines, request);
        return new Grid(file.Source, file.Lines);
    }

    /// <summary>Reads a table that describes samples. As in QIIME 2, its rows may end early.</summary>
    public static Grid ReadDescriptions(string path, string? worksheet, string[] wanted, TableRequest request)
    {
        byte[] bytes = FileBytes.Read(path);
        if (BiomForm.IsBiom(bytes))
        {
            throw new InputException(
                $"{path} is JSON or HDF5, and not a table of samples or times. Give CSV, TSV, .xlsx or Parquet."
            );
        }

        FileRows file = ReadRows(Path.GetFileName(path), bytes, worksheet, wanted, request, checkText: null);
        int width = file.Header.Width();
        bool qiime = ColumnNames.IsSampleId(file.Header[0].ToString());
        QiimeMetadata.BlankMissing(file.Lines);
        DropComments(file.Source, file.Lines, row => qiime || row.Width() < width || row[0] is ['#', ' ', ..], request);
        SquareUp(file, shortRowsAllowed: true);
        return new Grid(file.Source, file.Lines);
    }

    /// <summary>R's write.table gives its column of row names no header.</summary>
    public static bool StartWithRowNames(GridRow header, IEnumerable<GridRow> rows)
    {
        HashSet<string> seen = [];
        return rows.All(row => row.Count == header.Count + 1 && seen.Add(row[0].ToString()))
            && rows.Any(row => row.Width() > header.Count);
    }

    private static FileRows ReadRows(
        string path,
        byte[] bytes,
        string? worksheet,
        string[] wanted,
        TableRequest request,
        Action<ArraySegment<byte>>? checkText
    )
    {
        bool isParquet = ParquetFile.IsParquet(bytes);
        (GridSource source, List<GridRow> lines) =
            isParquet ? ParquetFile.Read(path, bytes, request)
            : ZipParts.IsZip(bytes) ? Workbook.Read(path, bytes, worksheet, wanted, request)
            : ReadText();
        if (lines.Count == 0)
        {
            throw new InputException($"{source.Name} is empty. Check that the export finished.");
        }

        KrakenReport.RefuseSingle(source, lines[0]);
        MetaPhlAn.DropAnalysisRow(lines);
        int header = isParquet ? 0 : FindHeader(lines, wanted);
        List<GridRow> above = lines[..header];
        if (header > 0)
        {
            string firstSkipped = CellText.Quote(string.Join(' ', lines[0].Cells()).Trim());
            request.Say(
                TableCodes.SkippedLines,
                $"{source.Place(lines[header].Line)} is the header. "
                    + $"Skipped {Wording.Count(header, source.Unit)} above it, from {firstSkipped}."
            );
            lines.RemoveRange(0, header);
        }

        return new FileRows(source, above, lines);

        (GridSource, List<GridRow>) ReadText()
        {
            ArraySegment<byte> text = TextDecoder.ToUtf8(path, bytes, request);
            checkText?.Invoke(text);
            return DelimitedText.Read(path, text);
        }
    }

    private static int FindHeader(List<GridRow> lines, string[] wanted)
    {
        int comments = Math.Max(0, lines.FindIndex(row => !row.StartsWithHash));
        int known = lines.FindIndex(0, Math.Min(lines.Count, comments + MostTitles), row =>
            Producer.Of(row) is not null
        );
        return known >= 0 ? known : HeaderFinder.Find(lines, wanted);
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
            request.Say(
                TableCodes.SkippedLines,
                $"Skipped {Wording.Count(dropped, "comment")} starting with #, the first at {source.Place(first.Line)}."
            );
        }
    }

    /// <summary>Gives the header a name for each column, and refuses rows that do not fit it.</summary>
    private static void SquareUp(FileRows file, bool shortRowsAllowed)
    {
        (GridSource source, _, List<GridRow> lines) = file;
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
        if (StartWithRowNames(header, lines.Skip(1)))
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
                throw file.Ragged(row, names.Length);
            }
        }

        lines[0] = GridRow.Of(header.Line, names.Take(Math.Max(width, widest)));
    }
}
