namespace Fenrir.Kernels.Tests;

/// <summary>The numbers that a <see cref="RandomSource"/> must give, by the textbook methods on scalars.</summary>
internal sealed class ScalarStream
{
    private const int Generators = 8;
    private const int Group = 2 * Generators;
    private const int Chunk = 256;

    private readonly ulong[][] generators = [.. Enumerable.Range(0, Generators).Select(_ => new ulong[4])];
    private ulong counter;

    public ScalarStream(ulong seed)
    {
        counter = SplitMix(ref seed);
        for (int word = 0; word < 4; word++)
        {
            foreach (ulong[] generator in generators)
            {
                generator[word] = SplitMix(ref counter);
            }
        }
    }

    /// <summary>The gamma proposals that have been rejected, so that a test can show that it met some.</summary>
    public int Rejections { get; private set; }

    public double NextUniform() => ToUniform(SplitMix(ref counter));

    /// <summary>Box and Muller's, in whole groups: eight uniforms for the radii, then eight for the angles.</summary>
    public double[] Normals(int count)
    {
        double[] uniforms = Uniforms(count, Group);
        double[] normals = new double[uniforms.Length];
        for (int group = 0; group < uniforms.Length; group += Group)
        {
            for (int i = group; i < group + Generators; i++)
            {
                double radius = Math.Sqrt(-2 * Math.Log(uniforms[i]));
                double angle = 2 * Math.PI * (uniforms[i + Generators] - 0.25);
                normals[i] = radius * Math.Cos(angle);
                normals[i + Generators] = radius * Math.Sin(angle);
            }
        }

        return normals[..count];
    }

    /// <summary>Marsaglia and Tsang's, with their own form of the test and no squeeze.</summary>
    public double[] LogGammas(double[] shapes) => [.. shapes.Chunk(Chunk).SelectMany(ChunkOfLogGammas)];

    private static ulong SplitMix(ref ulong state)
    {
        state += 0x9E3779B97F4A7C15;
        ulong x = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    private static ulong Xoshiro(ulong[] s)
    {
        ulong result = ulong.RotateLeft(s[0] + s[3], 23) + s[0];
        ulong shifted = s[1] << 17;
        s[2] ^= s[0];
        s[3] ^= s[1];
        s[1] ^= s[2];
        s[0] ^= s[3];
        s[2] ^= shifted;
        s[3] = ulong.RotateLeft(s[3], 45);
        return result;
    }

    private static double ToUniform(ulong bits) => ((bits >> 12) + 0.5) / (1L << 52);

    /// <summary>At least so many uniforms, rounded up to a multiple, from each generator in turn.</summary>
    private double[] Uniforms(int count, int multiple)
    {
        int rounded = (count + multiple - 1) / multiple * multiple;
        return [.. Enumerable.Range(0, rounded).Select(i => ToUniform(Xoshiro(generators[i % Generators])))];
    }

    private double[] ChunkOfLogGammas(double[] shapes)
    {
        double[] normals = Normals(shapes.Length);
        double[] uniforms = Uniforms(shapes.Length, Group);
        var boosts = new Queue<double>(Uniforms(shapes.Count(shape => shape < 1), Generators));
        double[] logs = new double[shapes.Length];
        for (int i = 0; i < shapes.Length; i++)
        {
            logs[i] =
                shapes[i] < 1
                    ? Math.Log(Gamma(shapes[i] + 1, normals[i], uniforms[i])) + (Math.Log(boosts.Dequeue()) / shapes[i])
                    : Math.Log(Gamma(shapes[i], normals[i], uniforms[i]));
        }

        return logs;
    }

    private double Gamma(double shape, double normal, double uniform)
    {
        double d = shape - (1.0 / 3);
        while (true)
        {
            double v = Math.Pow(1 + (normal / Math.Sqrt(9 * d)), 3);
            if (v > 0 && Math.Log(uniform) < (normal * normal / 2) + d - (d * v) + (d * Math.Log(v)))
            {
                return d * v;
            }

            Rejections++;
            normal = PolarNormal();
            uniform = NextUniform();
        }
    }

    private double PolarNormal()
    {
        while (true)
        {
            double x = (2 * NextUniform()) - 1;
            double y = (2 * NextUniform()) - 1;
            double radius = double.Hypot(x, y);
            if (radius < 1)
            {
                return x / radius * Math.Sqrt(-4 * Math.Log(radius));
            }
        }
    }
}
