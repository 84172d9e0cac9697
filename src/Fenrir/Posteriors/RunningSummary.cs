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
        kept = new DrawStore(
            places,
            cellsInPlace * plan.Room * sizeof(double) / sizeof(float),
            budget,
            isReadInOrder: true
        );
    }

    public long BytesInMemory => kept.BytesInMemory;

    /// <summary>Whether it is already known that there will be no result.</summary>
    public bool IsLost { get; private set; }

    private int Width => view.Columns.Length;

    /// <summary>
    /// Takes in the block that some tables' views show now. They go row by row together, since their rows are read
    /// from the same states, which are then still in the cache.
    /// </summary>
    public static void Add(List<RunningSummary> tables, int block, Workers workers) =>
        workers.For(
            tables.Max(table => table.view.RowCount),
            null,
            () => new Workspace(tables.MaxBy(table => table.Width)!),
            (own, row) => tables.ForEach(table => table.AddRow(block, row, own))
        );

    /// <summary>After the last block. It is null if some quantile was lost.</summary>
    public Summary? Finish(Workers workers)
    {
        var results = new Statistics[cells.Length];
        workers.For(view.RowCount, null, () => results, FinishRow);
        return IsLost ? null : view.SummaryOf(results);
    }

    public void Dispose() => kept.Dispose();

    [MethodImpl(Jit.Hot)]
    private void FinishRow(Statistics[] results, int row)
    {
        Span<double> room = RoomOf(row);
        for (int column = 0; column < view.DistinctIn(row); column++)
        {
            Statistics? result = cells[(row * Width) + column].Result(plan, room[(column * plan.Room)..]);
            results[(row * Width) + column] = result.GetValueOrDefault();
            if (result is null)
            {
                IsLost = true;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void AddRow(int block, int row, Workspace own)
    {
        if (row >= view.RowCount)
        {
            return;
        }

        Matrix values = own.Values;
        view.ReadDistinct(row, values);
        Span<double> room = RoomOf(row);
        for (int column = 0; column < view.DistinctIn(row); column++)
        {
            Span<double> draws = values.Row(column)[..plan.LengthOf(block)];
            ref RunningCell cell = ref cells[(row * Width) + column];

            // The next cell's room was last used a block ago, and has left the cache.
            Transposing.Prefetch(room[((column + 1) * plan.Room)..], plan.Room);
            cell.Add(plan, block, draws, room.Slice(column * plan.Room, plan.Room), own.Pool);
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

    /// <summary>One thread's, with room for a row of the widest table.</summary>
    private sealed class Workspace(RunningSummary widest)
    {
        public Matrix Values { get; } = widest.view.NewTarget();

        public double[] Pool { get; } = new double[RunningCell.PoolLength(widest.plan)];
    }
}
