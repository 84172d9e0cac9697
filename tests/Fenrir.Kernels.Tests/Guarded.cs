namespace Fenrir.Kernels.Tests;

/// <summary>
/// A matrix inside a field of NaN, which spoils any result that reads past it and shows any write past it.
/// </summary>
internal sealed class Guarded
{
    private const int Margin = 19;
    private readonly double[] data;
    private readonly int stride;

    public Guarded(int rows, int columns, Func<int, int, double> value, int padding = 3)
    {
        Rows = rows;
        Columns = columns;
        stride = columns + padding;
        data = new double[(rows * stride) + (2 * Margin)];
        Array.Fill(data, double.NaN);
        for (int i = 0; i < rows * columns; i++)
        {
            Span[i / columns, i % columns] = value(i / columns, i % columns);
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    public MatrixSpan Span => new(data.AsSpan(Margin), Rows, Columns, stride);

    public double this[int row, int column] => data[Margin + (row * stride) + column];

    public static Guarded Random(Random random, int rows, int columns) =>
        new(rows, columns, (_, _) => random.NextDouble() - 0.5, random.Next(9));

    public static double Sum(int count, Func<int, double> term) => Enumerable.Range(0, count).Sum(term);

    public Guarded Copy() => new(Rows, Columns, (i, j) => this[i, j]);

    public Guarded Transposed() => new(Columns, Rows, (i, j) => this[j, i]);

    public void Matches(Func<int, int, double> expected, bool upperOnly = false, double tolerance = 1e-12)
    {
        int[] cells = [.. Enumerable.Range(0, Rows * Columns).Where(i => !upperOnly || i % Columns >= i / Columns)];
        Expect.Close(
            cells.Select(i => expected(i / Columns, i % Columns)),
            cells.Select(i => this[i / Columns, i % Columns]),
            tolerance
        );
        Assert.Equal(Rows * Columns, data.Count(x => !double.IsNaN(x)));
    }
}
