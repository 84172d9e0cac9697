using Fenrir.Kernels;

namespace Fenrir.IO;

/// <summary>Writes draws as a .chain, .iteration, .draw table.</summary>
internal static class DrawTable
{
    /// <summary>The doubles that are turned from columns into rows at once: a quarter of the usual budget.</summary>
    private static int BandLength => (DrawStore.DefaultBudgetMegabytes << 20) / 4 / sizeof(double);

    public static void Write(Stream stream, IReadOnlyList<DrawColumns> tables, CancellationToken cancellation) =>
        Write(stream, tables, forRvars: false, cancellation);

    /// <summary>The same, if wanted with the names of <see cref="RvarLabels"/>.</summary>
    public static void Write(
        Stream stream,
        IReadOnlyList<DrawColumns> tables,
        bool forRvars,
        CancellationToken cancellation
    )
    {
        int count = tables[0].Draws.Count;
        int chainLength = count / tables[0].Draws.Chains;
        string[] names = [.. tables.SelectMany(table => ColumnNames(table, forRvars))];
        using var csv = new CsvWriter(stream);
        csv.Header([".chain", ".iteration", ".draw", .. names]);

        int drawsInBand = Math.Clamp(BandLength / names.Length, 1, count);
        double[] values = new double[drawsInBand * names.Length];
        for (int first = 0; first < count; first += drawsInBand)
        {
            var band = new MatrixSpan(values, Math.Min(drawsInBand, count - first), names.Length);
            Fill(band, first, tables, cancellation);
            for (int i = 0; i < band.Rows; i++)
            {
                (int chain, int iteration) = Math.DivRem(first + i, chainLength);
                csv.Numbers(chain + 1, iteration + 1, first + i + 1);
                csv.Numbers(band.Row(i));
                csv.EndRow();
            }
        }
    }

    /// <summary>Reads a run of draws, each as a row of all the tables' cells.</summary>
    private static void Fill(
        MatrixSpan band,
        int firstDraw,
        IReadOnlyList<DrawColumns> tables,
        CancellationToken cancellation
    )
    {
        int column = 0;
        foreach ((_, Draws draws) in tables)
        {
            draws.Prepare(cancellation);
            Matrix target = draws.NewTarget();
            int width = draws.Columns.Length;
            for (int row = 0; row < draws.RowCount; row++, column += width)
            {
                cancellation.ThrowIfCancellationRequested();
                MatrixSpan cells = draws.Read(row, target).Span.Block(0, firstDraw, width, band.Rows);
                Matrix.Transpose(cells, band.Block(0, column, band.Rows, width));
            }
        }
    }

    private static IEnumerable<string> ColumnNames(DrawColumns table, bool forRvars)
    {
        Draws draws = table.Draws;
        string[] categories = Labels(draws.Columns, "c");
        if (draws.Occasions.IsEmpty && draws.RowCount == 1)
        {
            return Labels(draws.Columns, "");
        }

        string[] series = Labels(draws.Occasions.Select(at => at.Series), "s");
        string[] times = Labels(
            Distinguished(draws.Occasions),
            draws.Occasions is [{ Time.IsCalendar: false }, ..] ? "t" : ""
        );
        IEnumerable<string> rows = draws.Occasions.IsEmpty
            ? categories
            : series.Zip(times, (one, time) => $"{one},{time}");
        string name = forRvars ? RvarLabels.Plain(table.Name) : table.Name;
        return rows.SelectMany(row => categories.Select(column => $"{name}[{row},{column}]"));

        string[] Labels(IEnumerable<string> names, string letter)
        {
            string[] given = [.. names];
            Dictionary<string, string>? labels = forRvars ? RvarLabels.Of(given, letter) : null;
            return Array.ConvertAll(given, one => labels?[one] ?? one);
        }
    }

    /// <summary>The times. Replicates share an occasion, and R wants every name once.</summary>
    private static IEnumerable<string> Distinguished(IEnumerable<Occasion> occasions)
    {
        var seen = new Dictionary<(string, TimePoint), int>();
        foreach (Occasion at in occasions)
        {
            int replicate = seen.GetValueOrDefault((at.Series, at.Time)) + 1;
            seen[(at.Series, at.Time)] = replicate;
            yield return replicate > 1 ? $"{at.Time}/{replicate}" : at.Time.ToString();
        }
    }
}
