using System.Numerics;
using MathNet.Numerics;

namespace Fenrir;

/// <summary>
/// Loads chains with the normal score of each draw's rank. Ties, as rejected proposals make, share their mean rank.
/// </summary>
internal sealed unsafe class RankScorer(SplitChains chains)
{
    /// <summary>The score of every rank, and between them of the half ranks that ties take.</summary>
    private readonly double[] scores =
    [
        .. Enumerable.Range(0, 2 * chains.Count).Select(i => ScoreOf(1 + (0.5 * i), chains.Count)),
    ];

    /// <param name="sorted">The values in order. It is overwritten.</param>
    /// <param name="order">The draw that each is of. It is overwritten.</param>
    [MethodImpl(Jit.Hot)]
    public void Load(double[] sorted, int[] order)
    {
        int count = chains.Count;
        if (count < sorted.Length)
        {
            DropUnused(sorted, order);
        }

        fixed (
            double* x = sorted,
                values = chains.Values,
                score = scores
        )
        fixed (
            int* draw = order,
                places = chains.Places
        )
        {
            for (nint i = 0; i < count; i++)
            {
                values[places[draw[i]]] = score[2 * i];
            }

            int first = NextTie(x, 0, count);
            while (first < count - 1)
            {
                int last = first + 1;
                while (last < count - 1 && x[last + 1] == x[first])
                {
                    last++;
                }

                for (int i = first; i <= last; i++)
                {
                    values[places[draw[i]]] = score[first + last];
                }

                first = NextTie(x, last + 1, count);
            }
        }
    }

    /// <summary>With Blom's offset of ⅜.</summary>
    private static double ScoreOf(double rank, int count) =>
        -Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * (rank - 0.375) / (count + 0.25));

    /// <summary>The first place from a start whose value equals the next, or one at the end.</summary>
    [MethodImpl(Jit.Inline)]
    private static int NextTie(double* x, int place, int count)
    {
        int lanes = Vector<double>.Count;
        while (place < count - 1 - lanes && !Vector.EqualsAny(Vector.Load(x + place), Vector.Load(x + place + 1)))
        {
            place += lanes;
        }

        while (place < count - 1 && x[place] != x[place + 1])
        {
            place++;
        }

        return place;
    }

    private void DropUnused(double[] sorted, int[] order)
    {
        int kept = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            sorted[kept] = sorted[i];
            order[kept] = order[i];
            kept += chains.Places[order[i]] >= 0 ? 1 : 0;
        }
    }
}
