using Apache.Arrow;
using Apache.Arrow.Ipc;
using ParquetSharp;
using ParquetSharp.Arrow;

namespace Fenrir.IO;

/// <summary>Reads the plain columns of a Parquet file. The reader of tables finds this class by its name.</summary>
internal static class ParquetPages
{
    private const string Format = "Parquet";

    /// <summary>Rows are decoded so many cells at a time.</summary>
    private const int CellsInBatch = 1 << 20;

    public static Page Read(Content content, Reading reading)
    {
        try
        {
            ArrowReaderProperties.GetDefault().Dispose();
        }
        catch (Exception error) when (error is DllNotFoundException or TypeInitializationException)
        {
            const string Text = "It is Parquet, whose reader has no native library for this system.";
            throw new InputException(TableCodes.BadFile.Say(Text, "Export the table as CSV.", content.File), error);
        }

        return Damage.Guard(content.File, Format, () => Open(content.File, content.Bytes(), reading));
    }

    private static Page Open(string file, byte[] bytes, Reading reading)
    {
        using var reader = new FileReader(new MemoryStream(bytes));
        using ParquetFileReader parquet = reader.ParquetReader;
        long height = CheckSize(file, parquet);
        HashSet<int> deltaPacked = DeltaPacked(parquet);
        var pandas = new PandasMetadata(parquet.FileMetaData.KeyValueMetadata.GetValueOrDefault("pandas"));
        Field[] fields = [.. reader.Schema.FieldsList];
        Func<IArrowArray, Func<int, Cell>>?[] readers = System.Array.ConvertAll(fields, field =>
            ArrowCells.ReaderOf(field.DataType, pandas.Column(field.Name), reading.Options)
        );
        reading.List(
            TableCodes.SetAside,
            "Set aside, since they hold lists, records, bytes or periods of an unknown kind",
            fields.Where((_, i) => readers[i] is null).Select(field => field.Name)
        );

        // A plain column is one leaf of the file's schema. The others are not decoded.
        SchemaDescriptor schema = parquet.FileMetaData.Schema;
        int[] roots =
        [
            .. Enumerable
                .Range(0, schema.NumColumns)
                .Select(leaf => schema.GroupNode.FieldIndex(schema.ColumnRoot(leaf).Name)),
        ];
        int[] plain = [.. Enumerable.Range(0, fields.Length).Where(column => readers[column] is not null)];
        int[] leaves = [.. Enumerable.Range(0, roots.Length).Where(leaf => readers[roots[leaf]] is not null)];

        // An index with no name goes first and stays nameless, as pandas writes it in CSV.
        bool IsIndex(int column) =>
            PandasMetadata.IsUnnamedIndex(fields[column].Name)
            && !reading.Options.RoleNames.Concat(reading.Options.Ignore).Contains(fields[column].Name);
        int[] columns = [.. plain.OrderByDescending(IsIndex)];
        Row header = Row.Of(
            0,
            [
                .. columns.Select(column => IsIndex(column) ? "" : fields[column].Name.Trim()),
                .. pandas.Ranges.Select(range => range.Name),
            ]
        );
        IEnumerable<Row> rows = Damage.GuardEach(file, Format, Rows()).Where(row => row.Width() > 0);
        return new(new(file, "row"), rows.Prepend(header), height, StartsWithHeader: true);

        IEnumerable<Row> Rows()
        {
            // Text that repeats stays in its dictionary, so that it is decoded once.
            using ArrowReaderProperties properties = ArrowReaderProperties.GetDefault();
            properties.BatchSize = Math.Max(1, CellsInBatch / Math.Max(1, leaves.Length));
            System.Array.ForEach(leaves, leaf => properties.SetReadDictionary(leaf, !deltaPacked.Contains(leaf)));

            using var again = new FileReader(new MemoryStream(bytes), arrowProperties: properties);
            using IArrowArrayStream batches = again.GetRecordBatchReader(columns: leaves);
            (int line, long letters) = (0, 0);
            while (batches.ReadNextRecordBatchAsync().AsTask().GetAwaiter().GetResult() is { } batch)
            {
                using (batch)
                {
                    int before = line;
                    Func<int, Cell>[] cellsOf =
                    [
                        .. columns.Select(column =>
                            ArrowCells.WithNulls(
                                batch.Column(System.Array.BinarySearch(plain, column)),
                                readers[column]!
                            )
                        ),
                        .. pandas.Ranges.Select(range =>
                            (Func<int, Cell>)(row => new(range.Start + (range.Step * (before + row))))
                        ),
                    ];
                    for (int row = 0; row < batch.Length; row++)
                    {
                        var cells = new Cell[cellsOf.Length];
                        for (int column = 0; column < cells.Length; column++)
                        {
                            letters += (cells[column] = cellsOf[column](row)).Words?.Length ?? 0;
                        }

                        // A dictionary lets a small file repeat a long text without end.
                        TableLimits.CheckBytes(file, letters);
                        yield return new(++line, cells);
                    }
                }
            }
        }
    }

    /// <summary>The columns of text that the library cannot decode into a dictionary.</summary>
    private static HashSet<int> DeltaPacked(ParquetFileReader parquet)
    {
        HashSet<int> leaves = [];
        for (int index = 0; index < parquet.FileMetaData.NumRowGroups; index++)
        {
            using RowGroupReader group = parquet.RowGroup(index);
            for (int leaf = 0; leaf < parquet.FileMetaData.NumColumns; leaf++)
            {
                using ColumnChunkMetaData chunk = group.MetaData.GetColumnChunkMetaData(leaf);
                if (chunk.Encodings.Any(kind => kind is Encoding.DeltaByteArray or Encoding.DeltaLengthByteArray))
                {
                    leaves.Add(leaf);
                }
            }
        }

        return leaves;
    }

    private static long CheckSize(string file, ParquetFileReader parquet)
    {
        (double height, double bytes) = (0, 0);
        for (int index = 0; index < parquet.FileMetaData.NumRowGroups; index++)
        {
            using RowGroupReader group = parquet.RowGroup(index);
            height += Math.Abs((double)group.MetaData.NumRows);
            bytes += group.MetaData.TotalByteSize;
        }

        TableLimits.CheckFile(file, height, height * parquet.FileMetaData.NumColumns);
        TableLimits.CheckBytes(file, bytes);
        return (long)height;
    }
}
