namespace Fenrir;

/// <summary>
/// Where a draw of the states keeps each row of P log-ratios: every series' Θ₀, and then each state that moves at every
/// occasion. A constant is read at its series' start.
/// </summary>
internal sealed class StatePlaces
{
    private readonly Timeline timeline;
    private readonly int states;
    private readonly int ratios;
    private readonly int[] moving;
    private readonly int[] seriesOfRow;

    public StatePlaces(Timeline timeline)
    {
        this.timeline = timeline;
        StateSpace space = timeline.Schedule.Space;
        states = space.States;
        ratios = space.Ratios;
        IEnumerable<int> constant = space
            .Parts.Where(part => part.Component.IsConstant)
            .SelectMany(part => Enumerable.Range(part.FirstState, part.States));
        moving = [.. Enumerable.Range(0, states).Except(constant)];
        var places = timeline.Schedule.Series.Index().ToDictionary(run => run.Item.Name, run => run.Index);
        seriesOfRow = [.. timeline.Wanted.Select(at => places[at.Series])];
        Width = WidthOf(space, seriesOfRow.Length, places.Count);
    }

    /// <summary>The floats in a draw.</summary>
    public long Width { get; }

    private int Rows => seriesOfRow.Length;

    public static long WidthOf(StateSpace space, long occasions, long series)
    {
        int constants = space.Parts.Where(part => part.Component.IsConstant).Sum(part => part.States);
        return ((series * space.States) + (occasions * (space.States - constants))) * space.Ratios;
    }

    /// <summary>The rows past the last occasion are the series' starts.</summary>
    public int Offset(int row, int state) =>
        row >= Rows ? StartOffset(row - Rows) + (state * ratios)
        : Array.BinarySearch(moving, state) is >= 0 and int place ? MovingOffset(place, row)
        : StartOffset(seriesOfRow[row]) + (state * ratios);

    /// <summary>Keeps what has just been drawn, a run of neighbouring occasions at a time.</summary>
    [MethodImpl(Jit.Hot)]
    public void Keep(IReplay drawn, Span<float> draw)
    {
        SeriesRun[] series = timeline.Schedule.Series;
        for (int i = 0; i < series.Length; i++)
        {
            Narrowing.Pack(drawn.StatesAt(series[i].StartPoint), draw[StartOffset(i)..StartOffset(i + 1)]);
        }

        int[] points = timeline.Points;
        for (int first = 0, end = 1; end <= points.Length; end++)
        {
            if (end < points.Length && points[end] == points[end - 1] + 1)
            {
                continue;
            }

            MatrixSpan run = drawn.StatesAt(points[first], end - first);
            for (int place = 0; place < moving.Length; place++)
            {
                var rows = new MatrixSpan(
                    run.Data[(moving[place] * run.Stride)..],
                    end - first,
                    ratios,
                    states * run.Stride
                );
                Narrowing.Pack(rows, draw[MovingOffset(place, first)..MovingOffset(place, end)]);
            }

            first = end;
        }
    }

    private int StartOffset(int series) => series * states * ratios;

    private int MovingOffset(int place, int row) =>
        StartOffset(timeline.Schedule.Series.Length) + (((place * Rows) + row) * ratios);
}
