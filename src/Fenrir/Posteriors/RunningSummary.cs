using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>The summary of one table, built from a view that shows one block of its draws after another.</summary>
internal sealed class RunningSummary : IDisposable
{
    private readonly Draws view;
    private readonly StreamPlan plan;
    private readonly RunningCell[] cells;

    /// <summary>
    /// What the cells' brackets keep, as doubles. Each row of the table takes the place of a draw. A triangle's
    /// rows share theirs, the longest with the shortest.
    /// </summary>
    private readonly DrawStore kept;

    public RunningSummary(Draws view, StreamPlan plan, long budget)
    {
        this.view = view;
        this.plan = plan;
        cells = new RunningCell[view.RowCount * Width];
        (int places, long cellsInPlace) = view.IsSymmetric ? ((Width + 1) / 2, Width + 1) : (view.RowCount, Width);
        kept = new DrawStore(places, cellsInPlace * plan.Room * sizeof(double) / sizeof(float), budget);
    }

    public long BytesInMemory => kept.BytesInMemory;

    /// <summary>Whether it is already known that there will be no result.</summary>
    public bool IsLost { get; private set; }

    private int Width => view.Columns.Length;

    /// <summary>Takes in the block that the view shows now.</summary>
    public void Add(int block, Workers workers) =>
        workers.For(
            view.RowCount,
            null,
            () => (Values: view.NewTarget(), Pool: new double[RunningCell.PoolLength(plan)]),
            (own, row) => AddRow(block, row, own.Values, own.Pool)
        );

    /// <summary>After the last block. It is null if some quantile was lost.</summary>
    [MethodImpl(Jit.Hot)]
    public Summary? Finish()
    {
        var results = new Statistics[cells.Length];
        for (int row = 0; row < view.RowCount; row++)
        {
            Span<double> room = RoomOf(row);
            for (int column = 0; column < view.DistinctIn(row); column++)
            {
                if (cells[(row * Width) + column].Result(plan, room[(column * plan.Room)..]) is not Statistics cell)
                {
                    return null;
                }

                results[(row * Width) + column] = cell;
            }
        }

        return view.SummaryOf(results);
    }

    public void Dispose() => kept.Dispose();

    [MethodImpl(Jit.Hot)]
    private void AddRow(int block, int row, Matrix values, double[] pool)
    {
        view.ReadDistinct(row, values);
        Span<double> room = RoomOf(row);
        for (int column = 0; column < view.DistinctIn(row); column++)
        {
            Span<double> draws = values.Row(column)[..plan.LengthOf(block)];
            ref RunningCell cell = ref cells[(row * Width) + column];
            cell.Add(plan, block, draws, room.Slice(column * plan.Room, plan.Room), pool);
            if (cell.IsLost)
            {
                IsLost = true;
            }
        }
    }

    private Span<double> RoomOf(int row)
    {
        int place = row < kept.Draws ? row : view.RowCount - 1 - row;
        int cellsBefore = place == row ? 0 : view.DistinctIn(place);
        return MemoryMarshal.Cast<float, double>(kept.RoomFor(place))[(cellsBefore * plan.Room)..];
    }
}
