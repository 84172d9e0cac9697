using System.Numerics;
using MathNet.Numerics;

namespace Fenrir;

/// <summary>
/// Ranks the draws of a quantity in each lane, and gives each draw the normal score of its rank. Ties, as counts and
/// rejected proposals make, share their mean rank. One thread's workspace.
/// </summary>
/// <remarks>
/// A key is a value whose last bits are replaced by its place, so that one sort moves both. The few values that differ
/// only in those bits are ordered afterwards, with the ties.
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
            Score(keys, values, scores);
        }
    }

    /// <summary>Ranks the distances from a centre of the values that were ranked last, which they replace.</summary>
    [MethodImpl(Jit.Hot)]
    public void RankDistances(T* values, T* centre, T* scores)
    {
        T magnitude = T.OfBits(long.MaxValue);
        T from = *centre;
        for (nint i = 0, n = count; i < n; i++)
        {
            values[i] = (values[i] - from) & magnitude;
        }

        fixed (double* start = keyBuffer.Span)
        {
            ulong mask = placeBits;
            for (ulong* key = (ulong*)start, end = key + (count * T.Count); key < end; key += 2)
            {
                ulong first = key[0] & mask;
                ulong second = key[1] & mask;
                key[0] = (((ulong*)values)[first] & ~mask) | first;
                key[1] = (((ulong*)values)[second] & ~mask) | second;
            }

            SortingNetwork<T>.SortValley((T*)start, count);
            Score((T*)start, values, scores);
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

    [MethodImpl(Jit.Hot)]
    private void Score(T* keys, T* values, T* scores)
    {
        ulong mask = placeBits;
        double[] table = scoreOfRank;
        ulong* key = (ulong*)keys;
        for (int rank = 0, n = count; rank < n; rank++, key += T.Count)
        {
            double score = table[2 * rank];
            for (int lane = 0; lane < T.Count; lane += 2)
            {
                ((double*)scores)[key[lane] & mask] = score;
                ((double*)scores)[key[lane + 1] & mask] = score;
            }
        }

        T valueBits = T.OfBits(~mask);
        uint roseBefore = (1u << T.Count) - 1;
        for (int rank = 1, n = count; rank < n; rank++)
        {
            uint rose = T.LessBits(keys[rank - 1] & valueBits, keys[rank] & valueBits);
            for (uint starts = roseBefore & ~rose; starts != 0; starts &= starts - 1)
            {
                ScoreRun(
                    (ulong*)keys + BitOperations.TrailingZeroCount(starts),
                    rank - 1,
                    (double*)values,
                    (double*)scores
                );
            }

            roseBefore = rose;
        }
    }

    /// <summary>Orders and scores, by their exact values, one lane's run of keys that differ only in place.</summary>
    [MethodImpl(Jit.Hot)]
    private void ScoreRun(ulong* lane, int firstRank, double* values, double* scores)
    {
        ulong* keys = lane + (firstRank * T.Count);
        double shared = BitConverter.UInt64BitsToDouble(*keys & ~placeBits);
        int length = 0;
        bool isOrdered = true;
        while (
            firstRank + length < count && BitConverter.UInt64BitsToDouble(keys[length * T.Count] & ~placeBits) == shared
        )
        {
            runKeys[length] = keys[length * T.Count];
            runValues[length] = values[runKeys[length] & placeBits];
            isOrdered &= length == 0 || runValues[length - 1] <= runValues[length];
            length++;
        }

        if (!isOrdered)
        {
            Array.Sort(runValues, runKeys, 0, length);
        }

        for (int first = 0, end = 1; end <= length; end++)
        {
            if (end == length || runValues[end] != runValues[first])
            {
                double score = scoreOfRank[(2 * firstRank) + first + end - 1];
                for (; first < end; first++)
                {
                    keys[first * T.Count] = runKeys[first];
                    scores[runKeys[first] & placeBits] = score;
                }
            }
        }
    }
}
