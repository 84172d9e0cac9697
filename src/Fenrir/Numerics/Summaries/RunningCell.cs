namespace Fenrir;

/// <summary>The moments and the quantiles' brackets of one quantity, over the blocks of draws so far.</summary>
internal struct RunningCell
{
    private double mean;
    private double squaresAboutMean;
    private double least;
    private double most;
    private Brackets brackets;

    /// <summary>Whether ties have filled a bracket past its room. That is harmless only to a constant.</summary>
    private bool overflowed;

    /// <summary>Whether it is already known that there will be no result.</summary>
    public readonly bool IsLost => overflowed && least != most;

    /// <summary>The length of the workspace that the methods take.</summary>
    public static int PoolLength(StreamPlan plan) => plan.Room + plan.BlockLength;

    /// <param name="plan">The plan.</param>
    /// <param name="block">The block's number. The first clears the cell.</param>
    /// <param name="draws">The block's draws.</param>
    /// <param name="kept">This cell's own room, as long as the plan says.</param>
    /// <param name="pool">A workspace.</param>
    [MethodImpl(Jit.Hot)]
    public void Add(StreamPlan plan, int block, ReadOnlySpan<double> draws, Span<double> kept, Span<double> pool)
    {
        if (block == 0)
        {
            Clear();
        }

        AddMoments(draws, plan.SeenAfter(block));
        overflowed |= least == most;
        for (int i = 0; i < plan.Rooms.Length && !overflowed; i++)
        {
            ref QuantileBracket bracket = ref brackets[i];
            Span<double> room = kept[..plan.Rooms[i]];
            kept = kept[room.Length..];
            int earlier = bracket.Inside;
            bracket.Add(draws, pool);

            // While the new draws find room, the earlier ones need not even be read.
            if (block < plan.Blocks - 1 && pool[earlier..bracket.Inside].TryCopyTo(room[earlier..]))
            {
                continue;
            }

            room[..earlier].CopyTo(pool);
            bracket.Narrow(plan.WindowsAfter(block)[i], pool, least, most);
            overflowed = !pool[..bracket.Inside].TryCopyTo(room);
        }
    }

    /// <summary>After the last block. It is null if a quantile was lost.</summary>
    public readonly Statistics? Result(StreamPlan plan, Span<double> kept)
    {
        int draws = plan.Draws;
        if (least == most)
        {
            return Statistics.OfConstant(least, draws);
        }

        Span<double> quantiles = stackalloc double[plan.Rooms.Length];
        for (int i = 0; i < quantiles.Length; i++)
        {
            if (overflowed || brackets[i].Quantile(StreamPlan.Shares[i], draws, kept) is not double found)
            {
                return null;
            }

            quantiles[i] = found;
            kept = kept[plan.Rooms[i]..];
        }

        double sd = Math.Sqrt(squaresAboutMean / (draws - 1));
        return Statistics.OfIndependent(mean, sd, (quantiles[0], quantiles[1], quantiles[2]), draws);
    }

    private void Clear()
    {
        this = default;
        least = double.PositiveInfinity;
        most = double.NegativeInfinity;
        ((Span<QuantileBracket>)brackets).Fill(new QuantileBracket());
    }

    /// <summary>The squares of two samples add, with those of the gap between their means.</summary>
    [MethodImpl(Jit.Inline)]
    private void AddMoments(ReadOnlySpan<double> draws, int seen)
    {
        (double blockMean, double sd, double blockLeast, double blockMost) = CellSummarizer.FiniteMoments(draws);
        double gap = blockMean - mean;
        double weight = (double)draws.Length / seen;
        mean += weight * gap;
        squaresAboutMean += ((draws.Length - 1) * sd * sd) + ((seen - draws.Length) * weight * gap * gap);
        least = Math.Min(least, blockLeast);
        most = Math.Max(most, blockMost);
    }

    [InlineArray(3)]
    private struct Brackets
    {
        private QuantileBracket first;
    }
}
