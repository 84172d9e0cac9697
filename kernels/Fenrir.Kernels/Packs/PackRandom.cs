namespace Fenrir.Kernels;

/// <summary>Random packs. A float takes half the bits of a double, and so half the time.</summary>
internal static unsafe class PackRandom<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>The packs made at a time: few enough for the first-level cache, and a whole number of lines.</summary>
    private const int Chunk = 32;

    /// <summary>Uniform on the open interval (0, 1).</summary>
    [MethodImpl(Jit.Hot)]
    public static T Uniform(ref RandomSource random)
    {
        ulong* bits = stackalloc ulong[RandomSource.Generators];
        random.FillBits(bits, RandomSource.Generators);
        return UniformOf(*(T*)bits);
    }

    /// <summary>The logarithm of a uniform, below which a log acceptance ratio is rejected.</summary>
    [MethodImpl(Jit.Hot)]
    public static T Threshold(ref RandomSource random) => PackMath<T>.Log(Uniform(ref random));

    /// <summary>Standard normals, by the Box–Muller transform.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Normals(ref RandomSource random, T* target, int count)
    {
        double* room = stackalloc double[(Chunk + 1) * AlignedBuffer.Slack];
        var bits = (T*)AlignedBuffer.Align(room);
        for (; count > 0; count -= Chunk, target += Chunk)
        {
            int wanted = Math.Min(count, Chunk);
            int half = (wanted + 1) / 2;
            int words = 2 * half * sizeof(T) / sizeof(ulong);
            random.FillBits((ulong*)bits, (words + RandomSource.Generators - 1) & -RandomSource.Generators);

            // The lowest bit, which no uniform uses, picks the half plane.
            for (int i = 0; i < half; i++)
            {
                T radius = T.Sqrt(T.Of(-2) * PackMath<T>.Log(UniformOf(bits[i])));
                bits[i] = radius ^ (bits[i] << (T.IsSingle ? 31 : 63));
            }

            for (int i = 0; i < half; i++)
            {
                // Half the angle lies within ±π/4, where the sine's series is short and gives the rest.
                T sin = Sin((UniformOf(bits[half + i]) - T.Of(0.5)) * T.Of(Math.PI / 2));
                T square = sin * sin;
                target[i] = bits[i] * T.Fma(square, T.Of(-2), T.Of(1));
                if (half + i < wanted)
                {
                    target[half + i] = bits[i] * (sin + sin) * T.Sqrt(T.Of(1) - square);
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T UniformOf(T bits)
    {
        T oneToTwo = (bits >>> (T.IsSingle ? 9 : 12)) | T.Of(1);
        return oneToTwo - T.Of(1 - (0.5 / (1L << PackMath<T>.FractionBits)));
    }

    [MethodImpl(Jit.Inline)]
    private static T Sin(T x)
    {
        T square = x * x;
        T series = T.Of(1.0 / 362880);
        if (!T.IsSingle)
        {
            series = T.Fma(square, T.Fma(square, T.Of(1.0 / 6227020800), T.Of(-1.0 / 39916800)), series);
        }

        series = T.Fma(square, T.Fma(square, series, T.Of(-1.0 / 5040)), T.Of(1.0 / 120));
        return x * T.Fma(square, T.Fma(square, series, T.Of(-1.0 / 6)), T.Of(1));
    }
}
