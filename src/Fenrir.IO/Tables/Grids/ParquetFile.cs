using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace Fenrir.IO;

/// <summary>Reads the plain columns of a Parquet file as a header and rows of text.</summary>
internal static class ParquetFile
{
    /// <summary>Text may start with the four letters too, but a first page's header follows them here.</summary>
    public static bool IsParquet(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..];

    public static (GridSource Source, List<GridRow> Rows) Read(string path, byte[] bytes, TableRequest request)
    {
        // The library is asynchronous only. A thread of the pool cannot deadlock a caller's window.
        List<GridRow> rows = Damage.Guard(path, "Parquet", () =>
            Task.Run(() => ReadAsync(path, bytes, request)).GetAwaiter().GetResult()
        );
        return (new GridSource(path, "row", null), rows);
    }

    private static async Task<List<GridRow>> ReadAsync(string path, byte[] bytes, TableRequest request)
    {
        await using ParquetReader file = await ParquetReader.CreateAsync(new MemoryStream(bytes));
        DataField[] fields = [.. file.Schema.Fields.OfType<DataField>().Where(field => ReaderOf(field) is not null)];
        request.NoteAny(
            TableCodes.SetAside,
            "Set aside, since they hold lists, records or bytes",
            [.. file.Schema.Fields.Select(field => field.Name).Except(fields.Select(field => field.Name))]
        );
        CheckSize(path, file, fields.Length);

        List<GridRow> rows = [GridRow.Of(0, fields.Select(field => field.Name))];
        var builder = new GridRowBuilder();
        int line = 0;
        long letters = 0;
        for (int index = 0; index < file.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = file.OpenRowGroupReader(index);
            List<Func<int, string?>> columns = [];
            foreach (DataField field in fields)
            {
                columns.Add(await ReaderOf(field)!(group, field));
            }

            for (int row = 0; row < group.RowCount; row++)
            {
                foreach (Func<int, string?> column in columns)
                {
                    ReadOnlySpan<char> cell = column(row).AsSpan().Trim();
                    letters += cell.Length;
                    builder.Add(cell);
                }

                // A dictionary lets a small file repeat a long text without end.
                rows.Add(
                    letters <= TableLimits.Bytes
                        ? builder.Finish(++line, startsWithHash: false)
                        : throw TableLimits.TooManyBytes(path)
                );
            }
        }

        rows.RemoveAll(row => row.IsBlank);
        return rows;
    }

    private static void CheckSize(string path, ParquetReader file, int width)
    {
        List<Parquet.Meta.RowGroup> groups = file.Metadata!.RowGroups;
        long height = long.CreateSaturating(groups.Sum(group => Math.Abs((double)group.NumRows)));
        TableLimits.CheckFile(path, height, height * width);
        double unpacked = groups
            .SelectMany(group => group.Columns)
            .Sum(column => (double)(column.MetaData?.TotalUncompressedSize ?? 0));
        if (unpacked > TableLimits.Bytes)
        {
            throw TableLimits.TooManyBytes(path);
        }
    }

    /// <summary>How to read a column, or null if its cells are not single values.</summary>
    private static ColumnReader? ReaderOf(DataField field) =>
        Type.GetTypeCode(field.ClrType) switch
        {
            _ when field.IsArray => null,
            _ when field.ClrType == typeof(ReadOnlyMemory<char>) => Texts,
            _ when field.ClrType == typeof(Guid) => Values<Guid>,
            TypeCode.Boolean => Values<bool>,
            TypeCode.SByte => Values<sbyte>,
            TypeCode.Byte => Values<byte>,
            TypeCode.Int16 => Values<short>,
            TypeCode.UInt16 => Values<ushort>,
            TypeCode.Int32 => Values<int>,
            TypeCode.UInt32 => Values<uint>,
            TypeCode.Int64 => Values<long>,
            TypeCode.UInt64 => Values<ulong>,
            TypeCode.Single => Values<float>,
            TypeCode.Double => Values<double>,
            TypeCode.Decimal => Values<decimal>,
            TypeCode.DateTime => Values<DateTime>,
            _ => null,
        };

    private static async Task<Func<int, string?>> Texts(ParquetRowGroupReader group, DataField field)
    {
        string?[] texts = new string?[group.RowCount];
        await group.ReadAsync(field, texts.AsMemory());
        return row => texts[row];
    }

    private static async Task<Func<int, string?>> Values<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync(field, optional.AsMemory());
            return row => Spell(optional[row], field);
        }

        var values = new T[group.RowCount];
        await group.ReadAsync(field, values.AsMemory());
        return row => Spell(values[row], field);
    }

    private static string? Spell(object? value, DataField field) =>
        value switch
        {
            DateTime time => TimePoint.FromDateTime(DateTime.SpecifyKind(time, ZoneOf(field))).ToString(),
            bool truth => truth ? "TRUE" : "FALSE",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    /// <summary>Dates, and timestamps with no zone, are read as their clocks show them.</summary>
    private static DateTimeKind ZoneOf(DataField field) =>
        field.SchemaElement?.LogicalType?.TIMESTAMP is { IsAdjustedToUTC: true }
            ? DateTimeKind.Utc
            : DateTimeKind.Unspecified;

    /// <summary>Reads a column of a group of rows, and gives the text of each row on request.</summary>
    private delegate Task<Func<int, string?>> ColumnReader(ParquetRowGroupReader group, DataField field);
}
