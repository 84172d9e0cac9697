using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Fenrir.IO;

/// <summary>Reads one worksheet of an .xlsx file as rows of text.</summary>
internal static class Workbook
{
    /// <summary>The width of an Excel worksheet, to column XFD.</summary>
    private const int MostColumns = 16_384;

    /// <summary>Room for any double in its shortest exact form.</summary>
    private const int LongestNumber = 32;

    public static (GridSource Source, List<GridRow> Rows) Read(
        string path,
        byte[] bytes,
        string? sheet,
        string[] wanted,
        TableRequest request
    )
    {
        List<(string Name, List<GridRow> Rows)> sheets = Damage.Guard(path, ".xlsx", () =>
            ReadSheets(path, bytes, sheet)
        );
        (string name, List<GridRow> rows) = Choose(path, sheets, wanted);
        request.NoteAny(
            TableCodes.SetAside,
            $"Read worksheet '{name}' of {path}, which has the named columns, and not",
            [.. sheets.Select(one => one.Name).Where(other => other != name)]
        );
        return (new GridSource($"{path}, sheet '{name}'", "row", null), rows);
    }

    /// <summary>The only worksheet, or the only one that has the wanted columns.</summary>
    private static (string Name, List<GridRow> Rows) Choose(
        string path,
        List<(string Name, List<GridRow> Rows)> sheets,
        string[] wanted
    )
    {
        if (sheets.Count == 0)
        {
            throw new InputException($"{path} has no visible worksheet with cells in it. Check that it was saved.");
        }

        if (sheets.Count == 1)
        {
            return sheets[0];
        }

        var fitting = sheets.FindAll(one => wanted.Length > 0 && HeaderFinder.HasAll(one.Rows, wanted));
        if (fitting.Count != 1)
        {
            throw new InputException(
                $"{path} has several worksheets: {Wording.List(sheets.Select(one => one.Name))}. "
                    + "Choose that of the counts with --sheet (TableOptions.Sheet); "
                    + "save any other table as a file of its own."
            );
        }

        return fitting[0];
    }

    private static void VerifyArchive(string path, byte[] bytes)
    {
        using ZipArchive zip = ZipParts.Open(bytes);
        if (!zip.Entries.Any(entry => CellText.Same(entry.FullName.Replace('\\', '/'), "xl/workbook.xml")))
        {
            const string SaveAs = "Save it as .xlsx or CSV.";
            throw zip.GetEntry("content.xml") is not null ? ForeignFormats.Refusal(path, "an OpenDocument file", SaveAs)
            : zip.GetEntry("xl/workbook.bin") is not null ? ForeignFormats.Refusal(path, "an .xlsb workbook", SaveAs)
            : new InputException(
                $"{path} is a zip archive, but not an .xlsx workbook, a QIIME 2 feature table or a single file. "
                    + $"It holds {Wording.List(zip.Entries.Select(entry => CellText.Shorten(entry.FullName)))}. "
                    + "Unpack it, and give the table."
            );
        }

        ZipParts.Verify(path, zip.Entries);
    }

    private static List<(string Name, List<GridRow> Rows)> ReadSheets(string path, byte[] bytes, string? only)
    {
        VerifyArchive(path, bytes);

        // ExcelDataReader asks for Windows-1252 even where the format has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes));
        List<(string Name, List<GridRow> Rows)> sheets = [];
        List<string> names = [];
        long height = 0;
        long cells = 0;
        do
        {
            names.Add(reader.Name ?? "");
            if (only is null ? reader.VisibleState is null or "visible" : CellText.Same(reader.Name, only))
            {
                height += reader.RowCount;
                cells += (long)reader.RowCount * reader.FieldCount;
                TableLimits.CheckFile(path, height, cells);
                List<GridRow> rows = ReadRows(path, reader);
                if (rows.Count > 0 || only is not null)
                {
                    sheets.Add((names[^1], rows));
                }
            }
        } while (reader.NextResult());

        return only is null || sheets.Count > 0
            ? sheets
            : throw new InputException(
                $"{path}: {Wording.Unknown(only, names, "worksheet")} Check --sheet (TableOptions.Sheet)."
            );
    }

    private static List<GridRow> ReadRows(string path, IExcelDataReader reader)
    {
        if (reader.FieldCount > MostColumns)
        {
            throw new InvalidDataException("A cell lies past the last column of a worksheet.");
        }

        var builder = new GridRowBuilder();
        List<GridRow> rows = [];
        Span<char> digits = stackalloc char[LongestNumber];
        long letters = 0;
        for (int line = 1; reader.Read(); line++)
        {
            TableLimits.CheckFile(path, line, (long)line * reader.FieldCount);
            for (int column = 0; column < reader.FieldCount; column++)
            {
                ReadOnlySpan<char> cell = CellAt(reader, column, digits);

                // Shared strings let a small file repeat a long text without end.
                letters += cell.Length;
                if (letters > TableLimits.Bytes)
                {
                    throw TableLimits.TooManyBytes(path);
                }

                builder.Add(cell);
            }

            bool startsWithHash = reader.FieldCount > 0 && reader.GetValue(0) is string and ['#', ..];
            GridRow row = builder.Finish(line, startsWithHash);
            if (!row.IsBlank)
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    /// <summary>A cell as text. A number is written into the buffer, so that it costs no string.</summary>
    private static ReadOnlySpan<char> CellAt(IExcelDataReader reader, int column, Span<char> digits)
    {
        object? value = reader.GetValue(column);
        if (value is double number && number.TryFormat(digits, out int length, "R", CultureInfo.InvariantCulture))
        {
            return digits[..length];
        }

        return CsvText.Restore(Spell(value, reader, column).AsSpan().Trim());
    }

    /// <summary>A month is stored as its first midnight, and shown with no day or hour.</summary>
    private static bool IsMonth(DateTime time, IExcelDataReader reader, int column) =>
        time is { Day: 1, TimeOfDay.Ticks: 0 }
        && reader.GetNumberFormatString(column) is { } format
        && !format.AsSpan().ContainsAny("dDhH");

    private static string? Spell(object? value, IExcelDataReader reader, int column) =>
        value switch
        {
            DateTime time when IsMonth(time, reader, column) => time.ToString("yyyy-MM", CultureInfo.InvariantCulture),
            DateTime time => TimePoint.FromDateTime(time).ToString(),
            bool truth => truth ? "TRUE" : "FALSE",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
