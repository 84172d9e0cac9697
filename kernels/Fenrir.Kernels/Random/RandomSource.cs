namespace Fenrir.Kernels;

/// <summary>
/// A splittable source of random bits: eight interleaved xoshiro256++ generators for vectors, whatever the processor's
/// width, and SplitMix64 for single numbers. It is a mutable value: pass it by reference, and give each thread a split.
/// The default value is the stream of seed 0.
/// </summary>
public unsafe struct RandomSource
{
    /// <summary>The number of interleaved generators.</summary>
    internal const int Generators = 8;

    /// <summary>SplitMix64's increment: 2⁶⁴ over the golden ratio.</summary>
    private const ulong Golden = 0x9E3779B97F4A7C15;

    /// <summary>The key of seed 0, which is Mix(Golden).</summary>
    private const ulong DefaultKey = 0xE220A8397B1DCDAF;

    private const int StateWords = 4 * Generators;

    // A seed's key starts a SplitMix64 sequence. Its first words seed the generators, and the rest are the single
    // numbers. Both fields are kept less their values for seed 0, so that a struct of zeros is that stream.
    private readonly ulong keyOffset;
    private ulong counterOffset;

    /// <summary>The generators are seeded at their first use, since a default value has run no constructor.</summary>
    private bool generatorsSeeded;

    /// <summary>The first word of each generator, then the second of each, and so on.</summary>
    private fixed ulong state[StateWords];

    /// <summary>Creates the stream of a seed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RandomSource(long seed)
    {
        keyOffset = Mix((ulong)seed + Golden) - DefaultKey;
        counterOffset = keyOffset;
    }

    private readonly ulong Key => DefaultKey + keyOffset;

    /// <summary>
    /// An independent stream that depends on this one's seed and on the index, but not on what has been drawn.
    /// </summary>
    public readonly RandomSource Split(long index) => new((long)(Key ^ Mix(Mix((ulong)index) + Golden + Key)));

    /// <summary>One number, uniform on the open interval (0, 1).</summary>
    [MethodImpl(Jit.Inline)]
    public double NextUniform() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Fills whole groups of <see cref="Generators"/> with numbers uniform on (0, 1).</summary>
    [MethodImpl(Jit.Hot)]
    internal void FillUniform<T>(double* target, int length)
        where T : unmanaged, ILanes<T> => Fill<T>(target, length, asBits: false);

    /// <summary>Fills whole groups of <see cref="Generators"/> with random words.</summary>
    [MethodImpl(Jit.Hot)]
    internal void FillBits(ulong* target, int length)
    {
        if (Jit.Wide)
        {
            Fill<WideLanes>((double*)target, length, asBits: true);
        }
        else
        {
            Fill<PortableLanes>((double*)target, length, asBits: true);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Fill<T>(double* target, int length, bool asBits)
        where T : unmanaged, ILanes<T>
    {
        if (!generatorsSeeded)
        {
            SeedGenerators();
        }

        fixed (ulong* words = state)
        {
            for (int lane = 0; lane < Generators; lane += T.Count)
            {
                // Lanes are doubles, but only their bits are used until a number is made.
                double* s = (double*)words + lane;
                T s0 = T.Load(s);
                T s1 = T.Load(s + Generators);
                T s2 = T.Load(s + (2 * Generators));
                T s3 = T.Load(s + (3 * Generators));
                for (int i = lane; i < length; i += Generators)
                {
                    T sum = T.AddBits(s0, s3);
                    T bits = T.AddBits((sum << 23) | (sum >>> 41), s0);
                    T shifted = s1 << 17;
                    s2 ^= s0;
                    s3 ^= s1;
                    s1 ^= s2;
                    s0 ^= s3;
                    s2 ^= shifted;
                    s3 = (s3 << 45) | (s3 >>> 19);

                    // 52 bits make a number in [1, 2); taking off a shade under 1 keeps it clear of 0.
                    T oneToTwo = (bits >>> 12) | T.Of(1);
                    T.Store(target + i, asBits ? bits : oneToTwo - T.Of(1 - (1.0 / (1L << 53))));
                }

                T.Store(s, s0);
                T.Store(s + Generators, s1);
                T.Store(s + (2 * Generators), s2);
                T.Store(s + (3 * Generators), s3);
            }
        }
    }

    /// <summary>SplitMix64's output function.</summary>
    [MethodImpl(Jit.Inline)]
    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    [MethodImpl(Jit.Inline)]
    private ulong NextBits()
    {
        const ulong DefaultCounter = unchecked(DefaultKey + (StateWords * Golden));
        counterOffset += Golden;
        return Mix(DefaultCounter + counterOffset);
    }

    [MethodImpl(Jit.Hot)]
    private void SeedGenerators()
    {
        ulong counter = Key;
        for (int i = 0; i < StateWords; i++)
        {
            counter += Golden;
            state[i] = Mix(counter);
        }

        generatorsSeeded = true;
    }
}
