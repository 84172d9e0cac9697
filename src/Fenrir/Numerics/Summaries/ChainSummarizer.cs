using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>
/// Sums up the draws of Markov chains, with a quantity in each lane. No lane's result depends on its neighbours.
/// </summary>
internal sealed unsafe class ChainSummarizer<T> : CellSummarizer
    where T : unmanaged, ILanes<T>
{
    private readonly int count;
    private readonly SplitChains<T> chains;
    private readonly LaneRanks<T> ranksOfAll;

    /// <summary>The middle draw of a chain of odd length is in neither half, and has no rank.</summary>
    private readonly LaneRanks<T> ranksInHalves;

    /// <summary>Where each draw goes in the first lane: the halves in order, and then any middle draws.</summary>
    private readonly int[] places;
    private readonly AlignedBuffer drawBuffer;
    private readonly AlignedBuffer scoreBuffer;
    private readonly (int Cell, double Mean, double Sd)[] waiting = new (int, double, double)[T.Count];
    private int filled;

    public ChainSummarizer(Statistics[] cells, DrawShape shape)
        : base(cells)
    {
        count = shape.Count;
        int length = count / shape.Chains;
        chains = new SplitChains<T>(2 * shape.Chains, length / 2);
        ranksOfAll = new LaneRanks<T>(count);
        ranksInHalves = chains.Count == count ? ranksOfAll : new LaneRanks<T>(chains.Count);
        drawBuffer = new AlignedBuffer(count * T.Count);
        scoreBuffer = new AlignedBuffer(count * T.Count);
        places = new int[count];
        for (int draw = 0, inHalves = 0, inMiddles = chains.Count; draw < count; draw++)
        {
            bool isMiddle = length % 2 == 1 && draw % length == length / 2;
            places[draw] = T.Count * (isMiddle ? inMiddles++ : inHalves++);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Flush()
    {
        if (filled == 0)
        {
            return;
        }

        fixed (
            double* draws = drawBuffer.Span,
                scores = scoreBuffer.Span
        )
        {
            // The slowest lane sets the time, so empty ones repeat the first.
            for (int lane = filled; lane < T.Count; lane++)
            {
                for (int place = 0; place < count * T.Count; place += T.Count)
                {
                    draws[place + lane] = draws[place];
                }
            }

            Summarize((T*)draws, (T*)scores);
        }

        filled = 0;
    }

    [MethodImpl(Jit.Hot)]
    protected override void AddVarying(ReadOnlySpan<double> draws, int cell, double mean, double sd, double least)
    {
        ReadOnlySpan<int> to = places.AsSpan(0, draws.Length);
        fixed (double* lane = drawBuffer.Span[filled..])
        {
            ReadOnlySpan<ulong> bits = MemoryMarshal.Cast<double, ulong>(draws);
            for (int draw = 0; draw < to.Length; draw++)
            {
                ((ulong*)lane)[(uint)to[draw]] = bits[draw];
            }
        }

        waiting[filled++] = (cell, mean, sd);
        if (filled == T.Count)
        {
            Flush();
        }
    }

    [MethodImpl(Jit.Inline)]
    private static double At(T* lanes, int lane) => ((double*)lanes)[lane];

    [MethodImpl(Jit.Hot)]
    private void Summarize(T* draws, T* scores)
    {
        T lower,
            lowTail,
            median,
            highTail,
            upper;
        ranksOfAll.Rank(draws, scores);
        ranksOfAll.Quantile(draws, 0.025, &lower);
        ranksOfAll.Quantile(draws, 0.05, &lowTail);
        ranksOfAll.Quantile(draws, 0.5, &median);
        ranksOfAll.Quantile(draws, 0.95, &highTail);
        ranksOfAll.Quantile(draws, 0.975, &upper);
        if (ranksInHalves != ranksOfAll)
        {
            ranksInHalves.Rank(draws, scores);
        }

        T ess,
            rhat,
            lowTailEss,
            highTailEss,
            meanEss,
            spreadRhat;
        chains.Measure(scores, &rhat, &ess);
        MeasureTail(draws, &lowTail, scores, &lowTailEss);
        MeasureTail(draws, &highTail, scores, &highTailEss);
        chains.Measure(draws, rhat: null, &meanEss);

        ranksInHalves.RankDistances(draws, &median, scores);
        chains.Measure(scores, &spreadRhat, size: null);
        for (int lane = 0; lane < filled; lane++)
        {
            (int cell, double mean, double sd) = waiting[lane];
            Cells[cell] = new Statistics(
                mean,
                sd,
                At(&lower, lane),
                At(&median, lane),
                At(&upper, lane),
                At(&ess, lane),
                Math.Min(At(&lowTailEss, lane), At(&highTailEss, lane)),
                Math.Max(At(&rhat, lane), At(&spreadRhat, lane)),
                sd / Math.Sqrt(At(&meanEss, lane))
            );
        }
    }

    /// <summary>The effective size of whether each draw is at most a quantile.</summary>
    [MethodImpl(Jit.Hot)]
    private void MeasureTail(T* draws, T* quantile, T* scratch, T* size)
    {
        T limit = *quantile;
        for (nint i = 0, n = chains.Count; i < n; i++)
        {
            scratch[i] = T.IfLess(limit, draws[i], default, T.Of(1));
        }

        chains.Measure(scratch, rhat: null, size);
    }
}
