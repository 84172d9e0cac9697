using System.Numerics;

namespace Fenrir.Kernels;

/// <summary>
/// Logarithms of gamma variates, by Marsaglia and Tsang's method: with d = shape − ⅓ and y = normal / 3√d, the
/// proposal d (1 + y)³ is accepted with probability exp(3d (ln(1 + y) − y + y²/2 − y³/3)). That is at least
/// 1 − ¾ d y⁴ / min(1, 1 + y), which settles nearly every lane with no logarithm. A shape a below 1 is drawn as
/// a + 1 with ln(uniform) / a added, so the result is finite where the variate itself would underflow.
/// </summary>
internal static unsafe class LogGammaSampler
{
    private const int Chunk = NormalSampler.Chunk;

    [MethodImpl(Jit.Hot)]
    public static void Fill<T>(ref RandomSource random, double* shapes, double* target, int length)
        where T : unmanaged, ILanes<T>
    {
        double* buffer = stackalloc double[(3 * Chunk) + 8];
        double* a = BlockedProduct.Align(buffer);
        double* x = a + Chunk;
        double* u = x + Chunk;
        for (; length > 0; length -= Chunk, shapes += Chunk, target += Chunk)
        {
            int count = Math.Min(Chunk, length);
            int padded = (count + NormalSampler.Group - 1) & -NormalSampler.Group;
            new Span<double>(shapes, count).CopyTo(new Span<double>(a, count));
            new Span<double>(a + count, padded - count).Fill(1e6);
            NormalSampler.Fill<T>(ref random, x, padded);
            random.FillUniform<T>(u, padded);
            bool anySmall = Propose<T>(a, x, u, padded);
            Settle<T>(ref random, a, x, u, count);
            Elementwise.Log(new Span<double>(x, count), new Span<double>(target, count));
            if (anySmall)
            {
                Shrink<T>(ref random, a, u, target, padded);
            }
        }
    }

    /// <summary>One gamma variate, for a shape of 1 or more.</summary>
    [MethodImpl(Jit.Inline)]
    public static double NextGamma(ref RandomSource random, double shape) => Retry(ref random, shape - (1.0 / 3));

    /// <summary>Where the bound accepts, leaves the variate in x and 0 in u; elsewhere leaves y in x. Says whether any shape is below 1.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool Propose<T>(double* shapes, double* x, double* u, int count)
        where T : unmanaged, ILanes<T>
    {
        T one = T.Of(1);
        uint small = 0;
        uint valid = uint.MaxValue;
        for (int i = 0; i < count; i += T.Count)
        {
            T shape = T.Load(shapes + i);
            T d = T.IfLess(shape, one, shape + one, shape) - T.Of(1.0 / 3);
            T y = T.Load(x + i) / T.Sqrt(T.Of(9) * d);
            T root = one + y;
            T square = y * y;
            T uniform = T.Load(u + i);
            T loss = T.Of(0.75) * d * square * square;
            T room = (one - uniform) * T.Min(one, root);
            T.Store(x + i, T.IfLess(loss, room, d * root * root * root, y));
            T.Store(u + i, T.IfLess(loss, room, default, uniform));
            small |= T.LessBits(shape, one);
            valid &= T.LessBits(default, shape) & T.LessBits(shape, T.Of(double.PositiveInfinity));
        }

        Check.That(valid == (1u << T.Count) - 1, "Every shape must be positive and finite.");
        return small != 0;
    }

    /// <summary>Gives the exact test to the lanes that the bound left open, and draws again for those that fail it.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Settle<T>(ref RandomSource random, double* shapes, double* x, double* u, int count)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < count; i += T.Count)
        {
            for (uint open = T.LessBits(default, T.Load(u + i)); open != 0; open &= open - 1)
            {
                int at = i + BitOperations.TrailingZeroCount(open);
                if (at < count)
                {
                    double d = shapes[at] + (shapes[at] < 1 ? 1 : 0) - (1.0 / 3);
                    double root = 1 + x[at];
                    x[at] = Accepts(d, x[at], u[at]) ? d * root * root * root : Retry(ref random, d);
                }
            }
        }
    }

    /// <summary>Shapes below 1 are usually few, so their logarithms are taken side by side and then put in place.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Shrink<T>(ref RandomSource random, double* shapes, double* u, double* target, int padded)
        where T : unmanaged, ILanes<T>
    {
        int* places = stackalloc int[Chunk];
        int count = 0;
        for (int i = 0; i < padded; i += NormalSampler.Group)
        {
            uint small = 0;
            for (int j = 0; j < NormalSampler.Group; j += T.Count)
            {
                small |= T.LessBits(T.Load(shapes + i + j), T.Of(1)) << j;
            }

            for (; small != 0; small &= small - 1)
            {
                places[count++] = i + BitOperations.TrailingZeroCount(small);
            }
        }

        var logs = new Span<double>(u, (count + RandomSource.Generators - 1) & -RandomSource.Generators);
        random.FillUniform<T>(u, logs.Length);
        Elementwise.Log(logs, logs);
        for (int i = 0; i < count; i++)
        {
            target[places[i]] += u[i] / shapes[places[i]];
        }
    }

    [MethodImpl(Jit.Hot)]
    private static double Retry(ref RandomSource random, double d)
    {
        while (true)
        {
            double y = NormalSampler.Next(ref random) / Math.Sqrt(9 * d);
            double root = 1 + y;
            double u = random.NextUniform();
            if (0.75 * d * y * y * y * y < (1 - u) * Math.Min(1, root) || Accepts(d, y, u))
            {
                return d * root * root * root;
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static bool Accepts(double d, double y, double u) =>
        y > -1 && Math.Log(u) < 3 * d * (Math.Log(1 + y) - y + (y * y * (0.5 - (y / 3))));
}
