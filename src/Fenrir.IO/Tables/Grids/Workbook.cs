using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Fenrir.IO;

/// <summary>Reads one worksheet of an .xlsx file as rows of text.</summary>
internal static class Workbook
{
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
        var fitting =
            sheets.Count == 1
                ? sheets
                : sheets.FindAll(one => wanted.Length > 0 && HeaderFinder.HasAll(one.Rows, wanted));
        if (fitting is not [var (name, rows)])
        {
            throw new InputException(
                sheets.Count == 0
                    ? $"{path} has no visible worksheet with cells in it. Check that it was saved."
                    : $"{path} has several worksheets: {Wording.List(sheets.Select(one => one.Name))}. Choose that of the counts with --sheet (TableOptions.Sheet); save any other table as a file of its own."
            );
        }

        request.NoteAny(
            $"Read worksheet '{name}' of {path}, which has the named columns, and not",
            [.. sheets.Select(one => one.Name).Where(other => other != name)]
        );
        return (new GridSource($"{path}, sheet '{name}'", "row", null), rows);
    }

    private static List<(string Name, List<GridRow> Rows)> ReadSheets(string path, byte[] bytes, string? only)
    {
        using (ZipArchive zip = ZipParts.Open(bytes))
        {
            if (!zip.Entries.Any(entry => CellText.Same(entry.FullName.Replace('\\', '/'), "xl/workbook.xml")))
            {
                throw new InputException(
                    $"{path} is a zip archive, but not an .xlsx workbook or a QIIME 2 feature table. Unpack it, or save the table as .xlsx or CSV."
                );
            }

            ZipParts.Verify(path, zip.Entries);
        }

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
                TableLimits.CheckFile(
                    path,
                    height += reader.RowCount,
                    cells += (long)reader.RowCount * reader.FieldCount
                );
                if (ReadRows(path, reader) is var rows && (rows.Count > 0 || only is not null))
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
        if (reader.FieldCount > 16_384)
        {
            throw new InvalidDataException("A cell lies past the last column of a worksheet.");
        }

        var builder = new GridRowBuilder();
        List<GridRow> rows = [];
        Span<char> digits = stackalloc char[32];
        long letters = 0;
        for (int line = 1; reader.Read(); line++)
        {
            TableLimits.CheckFile(path, line, (long)line * reader.FieldCount);
            for (int column = 0; column < reader.FieldCount; column++)
            {
                object? value = reader.GetValue(column);
                ReadOnlySpan<char> cell =
                    value is double number
                    && number.TryFormat(digits, out int length, "R", CultureInfo.InvariantCulture)
                        ? digits[..length]
                        : CsvText.Restore(Spell(value, reader, column).AsSpan().Trim());

                // Shared strings let a small file repeat a long text without end.
                builder.Add(
                    (letters += cell.Length) <= TableLimits.Bytes ? cell : throw TableLimits.TooManyBytes(path)
                );
            }

            if (
                builder.Finish(line, reader.FieldCount > 0 && reader.GetValue(0) is string and ['#', ..]) is
                { IsBlank: false } row
            )
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    private static string? Spell(object? value, IExcelDataReader reader, int column) =>
        value switch
        {
            DateTime { Day: 1, TimeOfDay.Ticks: 0 } month
                when reader.GetNumberFormatString(column)?.AsSpan().ContainsAny("dDhH") == false => month.ToString(
                "yyyy-MM",
                CultureInfo.InvariantCulture
            ),
            DateTime time => TimePoint.FromDateTime(time).ToString(),
            bool truth => truth ? "TRUE" : "FALSE",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
