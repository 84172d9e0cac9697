using System.Numerics;
using MathNet.Numerics;

namespace Fenrir;

/// <summary>
/// Ranks the draws of a quantity in each lane, and gives each draw the normal score of its rank. Ties, as counts and
/// rejected proposals make, share their mean rank. One thread's workspace.
/// </summary>
/// <remarks>
/// A key is a value whose last bits are replaced by its place, so that one sort moves both. Neighbours that are too
/// close for their keys to tell apart are ordered afterwards by their exact values, which also finds the ties.
/// </remarks>
internal sealed unsafe class LaneRanks<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int count;
    private readonly ulong placeBits;
    private readonly AlignedBuffer keyBuffer;

    /// <summary>The score of every rank, and between them of the half ranks that ties take.</summary>
    private readonly double[] scoreOfRank;
    private readonly double[] runValues;
    private readonly ulong[] runKeys;

    public LaneRanks(int count)
    {
        this.count = count;
        int room = checked(SortingNetwork<T>.Room(count) * T.Count);
        placeBits = (ulong)room - 1;
        keyBuffer = new AlignedBuffer(room);
        keyBuffer.Span.Fill(double.PositiveInfinity);
        scoreOfRank = [.. Enumerable.Range(0, 2 * count).Select(i => ScoreOf(1 + (0.5 * i), count))];
        runValues = new double[count];
        runKeys = new ulong[count];
    }

    [MethodImpl(Jit.Hot)]
    public void Rank(T* values, T* scores)
    {
        ulong* firstPlaces = stackalloc ulong[] { 0, 1, 2, 3, 4, 5, 6, 7 };
        T places = T.Load((double*)firstPlaces);
        T stride = T.OfBits((ulong)T.Count);
        T valueBits = T.OfBits(~placeBits);
        fixed (double* start = keyBuffer.Span)
        {
            var keys = (T*)start;
            for (nint i = 0, n = count; i < n; i++)
            {
                keys[i] = (values[i] & valueBits) | places;
                places = T.AddBits(places, stride);
            }

            SortingNetwork<T>.Sort(keys, count);
            Score(keys, values, centre: null, scores);
        }
    }

    /// <summary>Ranks the distances from a centre of the values that were ranked last.</summary>
    [MethodImpl(Jit.Hot)]
    public void RankDistances(T* values, T* centre, T* scores)
    {
        T valueBits = T.OfBits(~placeBits);
        T distanceBits = T.OfBits(~placeBits & long.MaxValue);
        T from = *centre;
        fixed (double* start = keyBuffer.Span)
        {
            for (T* key = (T*)start, end = key + count; key < end; key++)
            {
                T value = *key & valueBits;
                *key = ((value - from) & distanceBits) | (*key ^ value);
            }

            SortingNetwork<T>.SortValley((T*)start, count);
            Score((T*)start, values, centre, scores);
        }
    }

    /// <summary>The quantile of R's default type in each lane of the values that were ranked last.</summary>
    [MethodImpl(Jit.Hot)]
    public void Quantile(T* values, double share, T* quantiles)
    {
        var place = QuantilePlace.Of(share, count);
        fixed (double* start = keyBuffer.Span)
        {
            for (int lane = 0; lane < T.Count; lane++)
            {
                ulong* keys = (ulong*)start + lane;
                ((double*)quantiles)[lane] = place.Between(
                    ((double*)values)[keys[place.First * T.Count] & placeBits],
                    ((double*)values)[keys[place.Second * T.Count] & placeBits]
                );
            }
        }
    }

    /// <summary>With Blom's offset of ⅜.</summary>
    private static double ScoreOf(double rank, int count) =>
        -Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * (rank - 0.375) / (count + 0.25));

    /// <summary>The keys are those of the values, or of their distances from a centre if there is one.</summary>
    [MethodImpl(Jit.Hot)]
    private void Score(T* keys, T* values, T* centre, T* scores)
    {
        Scatter((ulong*)keys, (ulong*)scores);
        int* firstRanks = stackalloc int[T.Count];
        uint close = 0;
        for (int rank = 0; rank < count; )
        {
            uint before = close;
            (rank, close) = NextChange(keys, centre, rank + 1, before);
            for (uint changed = before ^ close; changed != 0; changed &= changed - 1)
            {
                int lane = BitOperations.TrailingZeroCount(changed);
                if (((close >> lane) & 1) == 1)
                {
                    firstRanks[lane] = rank - 1;
                }
                else
                {
                    double* from = centre == null ? null : (double*)centre + lane;
                    ScoreRun((ulong*)keys + lane, firstRanks[lane], rank, (double*)values, from, (double*)scores);
                }
            }
        }
    }

    /// <summary>Scores each key by its own rank. They are moved as integers, which are quicker to store.</summary>
    [MethodImpl(Jit.Hot)]
    private void Scatter(ulong* keys, ulong* scores)
    {
        ulong mask = placeBits;
        fixed (double* table = scoreOfRank)
        {
            for (ulong* next = (ulong*)table, end = next + (2 * count); next < end; next += 2, keys += T.Count)
            {
                ulong score = *next;
                for (int lane = 0; lane < T.Count; lane += 2)
                {
                    scores[keys[lane] & mask] = score;
                    scores[keys[lane + 1] & mask] = score;
                }
            }
        }
    }

    /// <summary>
    /// The next rank at which other lanes than these are too close to the rank before, and those lanes as bits. None is
    /// close at the end.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private (int Rank, uint Close) NextChange(T* keys, T* centre, int rank, uint close)
    {
        // A key has lost the last bits of its value, and then those of its distance. This bounds that for two keys.
        const double LastBit = 1.0 / (1L << 52);
        T slack = T.Of(8 * LastBit * (placeBits + 1));
        T valueBits = T.OfBits(~placeBits);
        T magnitude = T.OfBits(~placeBits & long.MaxValue);
        T leastGap = T.Fma(slack, centre == null ? default : *centre & magnitude, T.Of(1e-300));
        uint allLanes = (1u << T.Count) - 1;
        T last = keys[rank - 1] & valueBits;
        for (int end = count; rank < end; rank++)
        {
            T key = keys[rank];
            T next = key & valueBits;
            uint now = allLanes ^ T.LessBits(T.Fma(slack, key & magnitude, leastGap), next - last);
            if (now != close)
            {
                return (rank, now);
            }

            last = next;
        }

        return (rank, 0);
    }

    /// <summary>Orders and scores a run of one lane's ranks by their exact values.</summary>
    [MethodImpl(Jit.Hot)]
    private void ScoreRun(ulong* lane, int firstRank, int endRank, double* values, double* centre, double* scores)
    {
        ulong* keys = lane + (firstRank * T.Count);
        ulong mask = placeBits;
        Span<double> exact = runValues.AsSpan(0, endRank - firstRank);
        Span<ulong> ordered = runKeys.AsSpan(0, exact.Length);
        bool isOrdered = true;
        double last = double.MinValue;
        for (int i = 0; i < exact.Length; i++)
        {
            double value = values[(ordered[i] = keys[i * T.Count]) & mask];
            exact[i] = value = centre == null ? value : Math.Abs(value - *centre);
            isOrdered &= last <= value;
            last = value;
        }

        if (!isOrdered)
        {
            exact.Sort(ordered);
        }

        for (int first = 0, end = 1; end <= exact.Length; end++)
        {
            if (end == exact.Length || exact[end] != exact[first])
            {
                double score = scoreOfRank[(2 * firstRank) + first + end - 1];
                for (; first < end; first++)
                {
                    scores[(keys[first * T.Count] = ordered[first]) & mask] = score;
                }
            }
        }
    }
}
