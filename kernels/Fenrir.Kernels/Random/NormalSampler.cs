namespace Fenrir.Kernels;

/// <summary>Normal variates by the Box–Muller transform, which has no branch and so fills every lane.</summary>
internal static unsafe class NormalSampler
{
    /// <summary>
    /// Uniforms are used in groups of this many: the first half give radii, and the second their angles.
    /// </summary>
    public const int Group = 2 * RandomSource.Generators;

    /// <summary>The numbers made at a time: 2 kB, so that every pass finds them in the first-level cache.</summary>
    public const int Chunk = 256;

    /// <summary>A count, rounded up to a multiple of <see cref="Group"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static int WholeGroups(int count) => (count + Group - 1) & -Group;

    [MethodImpl(Jit.Hot)]
    public static void Fill<T>(ref RandomSource random, double* target, int length)
        where T : unmanaged, ILanes<T>
    {
        double* buffer = stackalloc double[Chunk];
        for (; length > 0; length -= Chunk, target += Chunk)
        {
            // The last chunk is made in whole groups, which may overrun the target.
            double* chunk = length >= Chunk ? target : buffer;
            int count = Math.Min(Chunk, WholeGroups(length));
            random.FillUniform<T>(chunk, count);
            Transform<T>(chunk, count);
            if (chunk == buffer)
            {
                new Span<double>(buffer, length).CopyTo(new Span<double>(target, length));
            }
        }
    }

    /// <summary>One variate, by Marsaglia's polar method.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Next(ref RandomSource random)
    {
        while (true)
        {
            double x = (2 * random.NextUniform()) - 1;
            double y = (2 * random.NextUniform()) - 1;
            double square = (x * x) + (y * y);
            if (square < 1)
            {
                return x * Math.Sqrt(-2 * Math.Log(square) / square);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Transform<T>(double* chunk, int count)
        where T : unmanaged, ILanes<T>
    {
        // Two short loops overlap their iterations better than one long one. The i-th radius lies past i others
        // and the angles of all the groups before its own.
        const int Half = RandomSource.Generators;
        for (int i = 0; i < count / 2; i += T.Count)
        {
            double* radius = chunk + i + (i & -Half);
            T.Store(radius, T.Sqrt(T.Of(-2) * LaneMath.Log(T.Load(radius))));
        }

        for (int i = 0; i < count / 2; i += T.Count)
        {
            double* pair = chunk + i + (i & -Half);
            T radius = T.Load(pair);
            T u = T.Load(pair + Half);

            // Whether u is below ½ picks the half plane. The rest of it is half an angle there, within ±π/4.
            T half = T.Of(0.5);
            T middle = T.IfLess(u, half, T.Of(0.25), T.Of(0.75));
            LaneMath.SinCos((u - middle) * T.Of(Math.PI), out T sin, out T cos);
            T signBit = T.Of(-0.0);
            T signed = T.IfLess(u, half, radius, radius ^ signBit);

            // The double-angle formulas give the cosine and the sine of the whole.
            T.Store(pair, signed * (cos - sin) * (cos + sin));
            T.Store(pair + Half, (signed + signed) * sin * cos);
        }
    }
}
