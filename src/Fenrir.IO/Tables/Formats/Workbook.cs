using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Fenrir.IO;

/// <summary>Reads the worksheets of an .xlsx file, with their numbers and dates as such.</summary>
internal static class Workbook
{
    /// <summary>The width of a worksheet, to column XFD.</summary>
    private const int MostColumns = 16_384;

    /// <summary>The one that is named, or else all that are visible and have cells.</summary>
    public static List<Page> Read(Content content, string? only)
    {
        Verify(content);

        // The library asks for Windows-1252 even where the format has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(content.Bytes()));
        List<Page> pages = [];
        List<string> names = [];
        do
        {
            names.Add(reader.Name ?? "");
            if (only is null ? reader.VisibleState is null or "visible" : Same(reader.Name, only))
            {
                List<Row> rows = ReadRows(content.File, reader);
                var source = new Source(content.File, "row") { Worksheet = reader.Name };
                pages.AddRange(rows.Count > 0 || only is not null ? [new(source, rows, rows.Count)] : []);
            }
        } while (reader.NextResult());

        string text = only is null ? "No visible worksheet has cells." : NoSuch(only, names, "worksheet");
        return pages.Count > 0 ? pages
            : only is null ? throw BadFile.At(content.File, text, $"Check that it was saved.")
            : throw BadOption.At(content.File, text, $"Check {Setting.Sheet}.");
    }

    private static void Verify(Content content)
    {
        using ZipArchive zip = Packing.OpenZip(content);
        if (!zip.Entries.Any(entry => Same(entry.FullName.Replace('\\', '/'), "xl/workbook.xml")))
        {
            string what = $"a zip archive of {Listed(zip.Entries.Select(entry => entry.FullName), most: 4)}";
            throw Signatures.NotRead(content.File, what, "Unpack it and give the table, or save it as .xlsx or CSV.");
        }

        TableLimits.CheckBytes(content.File, zip.Entries.Sum(entry => (double)(ulong)entry.Length));
        foreach (ZipArchiveEntry entry in zip.Entries)
        {
            Packing.Entry(content.File, entry);
        }
    }

    private static List<Row> ReadRows(string file, IExcelDataReader reader)
    {
        TableLimits.CheckFile(file, reader.RowCount, (double)reader.RowCount * reader.FieldCount);
        var cells = new Cell[Math.Min(reader.FieldCount, MostColumns)];
        List<Row> rows = [];
        long letters = 0;
        for (int line = 1; reader.Read(); line++)
        {
            TableLimits.CheckFile(file, line, (double)line * reader.FieldCount);
            for (int column = 0; column < reader.FieldCount; column++)
            {
                // Shared strings let a small file repeat a long text without end.
                cells[column] = CellAt(reader, column);
                TableLimits.CheckBytes(file, letters += cells[column].Words?.Length ?? 0);
            }

            if (Array.Exists(cells, cell => !cell.IsEmpty))
            {
                rows.Add(new(line, [.. cells], cells[0].Words is ['#', ..]));
            }
        }

        return rows;
    }

    /// <summary>A month is stored as its first midnight, and shown with no day or hour.</summary>
    private static Moment TimeOf(DateTime time, string? format) =>
        time is { Day: 1, TimeOfDay.Ticks: 0 } && format?.AsSpan().ContainsAny("dDhH") == false
            ? new(time, TimeKind.Month)
            : Moment.Of(time);

    private static Cell CellAt(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            double number => new(number),
            int number => new(number),

            DateTime time => new(TimeOf(time, reader.GetNumberFormatString(column))),
            bool truth => Cell.Of(truth ? "TRUE" : "FALSE"),
            string text when CsvText.Restore(text.AsSpan().Trim()).Length == text.Length => Cell.Of(text),
            var other => Cell.Of(CsvText.Restore($"{other}".AsSpan().Trim())),
        };
}
