namespace Fenrir.IO;

/// <summary>Writes draws as a .chain, .iteration, .draw table.</summary>
internal static class DrawTable
{
    /// <summary>The doubles that are turned from columns into rows at once: 256 MB.</summary>
    private const int BandLength = 1 << 25;

    public static void Write(
        Stream stream,
        IReadOnlyList<(string Name, Draws Draws)> tables,
        CancellationToken cancellation
    )
    {
        int count = tables[0].Draws.Count;
        int length = tables[0].Draws.Count / tables[0].Draws.Chains;
        string[] names = [.. tables.SelectMany(table => ColumnNames(table.Name, table.Draws))];
        using var csv = new CsvWriter(stream);
        csv.Header([".chain", ".iteration", ".draw", .. names]);
        int band = Math.Clamp(BandLength / names.Length, 1, count);
        double[] values = new double[band * names.Length];
        for (int first = 0; first < count; first += band)
        {
            int rows = Math.Min(band, count - first);
            int column = 0;
            foreach ((_, Draws draws) in tables)
            {
                Matrix target = draws.NewTarget();
                for (int row = 0; row < draws.RowCount; row++, column += draws.Columns.Length)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Matrix.Transpose(
                        draws.Read(row, target).Span.Block(0, first, draws.Columns.Length, rows),
                        new(values.AsSpan(column), rows, draws.Columns.Length, names.Length)
                    );
                }
            }

            for (int draw = first; draw < first + rows; draw++)
            {
                csv.Numbers((draw / length) + 1, (draw % length) + 1, draw + 1);
                csv.Numbers(values.AsSpan((draw - first) * names.Length, names.Length));
                csv.EndRow();
            }
        }
    }

    private static IEnumerable<string> ColumnNames(string name, Draws draws)
    {
        // Replicates share an occasion, and R wants every name once.
        var seen = new Dictionary<string, int>();
        IEnumerable<string> rows = draws.Occasions.IsEmpty
            ? draws.Columns
            : draws
                .Occasions.Select(at => $"{at.Series},{at.Time}")
                .Select(label =>
                    (seen[label] = seen.GetValueOrDefault(label) + 1) is > 1 and var replicate
                        ? $"{label}/{replicate}"
                        : label
                );
        return draws.Occasions.IsEmpty && draws.RowCount == 1
            ? draws.Columns
            : rows.SelectMany(row => draws.Columns.Select(column => $"{name}[{row},{column}]"));
    }
}
