namespace Fenrir;

/// <summary>
/// Sums up the draws of one quantity after another, into a table of cells. One thread's workspace.
/// </summary>
internal abstract class CellSummarizer(Statistics[] cells)
{
    /// <summary>So many cells between one <see cref="Flush"/> and the next leave few lanes empty.</summary>
    public const int GoodRun = 64;

    protected Statistics[] Cells => cells;

    public static CellSummarizer Into(Statistics[] cells, DrawShape shape) =>
        shape.Independent ? new IndependentSummarizer(cells, shape.Count)
        : Jit.Wide ? new ChainSummarizer<WideLanes>(cells, shape)
        : new ChainSummarizer<PortableLanes>(cells, shape);

    /// <summary>Sums up some rows, which have a column for each draw.</summary>
    public static Statistics[] Summarize(DrawShape shape, MatrixSpan draws, IReadOnlyList<int> rows)
    {
        var cells = new Statistics[rows.Count];
        CellSummarizer summarizer = Into(cells, shape);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            summarizer.Add(draws.Row(rows[cell]), cell);
        }

        summarizer.Flush();
        return cells;
    }

    public static Statistics Summarize(DrawShape shape, Span<double> draws) =>
        Summarize(shape, new MatrixSpan(draws, 1, draws.Length), [0])[0];

    [MethodImpl(Jit.Inline)]
    public static (double Mean, double Sd, double Least, double Most) FiniteMoments(ReadOnlySpan<double> draws)
    {
        var moments = Moments.Of(draws);
        return double.IsFinite(moments.Sd) ? moments : throw Breakdown.At("a summary of the draws");
    }

    /// <summary>The cell may not be written until <see cref="Flush"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(ReadOnlySpan<double> draws, int cell)
    {
        (double mean, double sd, double least, double most) = FiniteMoments(draws);
        if (least == most)
        {
            cells[cell] = Statistics.OfConstant(least, draws.Length);
        }
        else
        {
            AddVarying(draws, cell, mean, sd, least);
        }
    }

    public virtual void Flush() { }

    protected abstract void AddVarying(ReadOnlySpan<double> draws, int cell, double mean, double sd, double least);

    /// <summary>Independent draws need no ranks.</summary>
    private sealed class IndependentSummarizer(Statistics[] cells, int count) : CellSummarizer(cells)
    {
        private readonly QuantileSelector selector = new(count);

        [MethodImpl(Jit.Hot)]
        protected override void AddVarying(
            ReadOnlySpan<double> draws,
            int cell,
            double mean,
            double sd,
            double least
        ) => Cells[cell] = Statistics.OfIndependent(mean, sd, selector.Select(draws, mean, sd, least), count);
    }
}
