using MathNet.Numerics.Distributions;

namespace Fenrir.Kernels.Tests;

internal interface IPackChecks
{
    void ExpAndLog();

    void ExpTail();

    void LogProduct();

    void RandomPacks();

    void Transpose();

    void Smoother(Shape shape, int columns);
}

internal sealed unsafe class PackChecks<T> : IPackChecks
    where T : unmanaged, IPack<T>
{
    private static readonly double Epsilon = T.IsSingle ? Math.ScaleB(1, -23) : Math.ScaleB(1, -52);

    private readonly Random random = new(1);

    public void ExpAndLog()
    {
        double limit = T.IsSingle ? 80 : 700;
        for (int i = 0; i < 2000; i++)
        {
            T x = Spread(i % 2 == 0 ? limit : 1);
            T exp = PackMath<T>.Exp(x);
            ExpectRelative(LanesOf(x).Select(Math.Exp), exp, 4 * Epsilon);
            ExpectRelative(LanesOf(exp).Select(value => Math.Log(value)), PackMath<T>.Log(exp), 4 * Epsilon);
        }

        Assert.Equal(PackMath<T>.Exp(T.Of(limit)), PackMath<T>.Exp(T.Of(double.PositiveInfinity)));
        Assert.Equal(PackMath<T>.Exp(T.Of(-limit)), PackMath<T>.Exp(T.Of(double.NegativeInfinity)));
    }

    public void ExpTail()
    {
        static double Exact(double x) =>
            Math.Abs(x) > 1
                ? Math.Exp(x) - 1 - x
                : Enumerable.Range(2, 22).Reverse().Aggregate(0.0, (sum, n) => (1 + sum) * x / n) * x;

        // Near ±½ ln 2 the tail is a twentieth of eˣ, whose error it has.
        for (int i = 0; i < 1000; i++)
        {
            T x = Spread(Math.Pow(10, (i % 10) - 8));
            ExpectRelative(LanesOf(x).Select(Exact), PackMath<T>.ExpTail(x), (i % 10 < 8 ? 4 : 80) * Epsilon);
        }

        ExpectRelative(Enumerable.Repeat(4999.0, T.Count), PackMath<T>.ExpTail(T.Of(-5000)), Epsilon);
        Assert.All(LanesOf(PackMath<T>.ExpTail(T.Of(double.NaN))), value => Assert.True(double.IsNaN(value)));
    }

    public void LogProduct()
    {
        foreach (int count in new[] { 0, 1, 17, 30_000 })
        {
            var product = new LogProduct<T>();
            double[] sums = new double[T.Count];
            for (int i = 0; i < count; i++)
            {
                T factor = PackMath<T>.Exp(Spread(70));
                product.Multiply(factor);
                for (int lane = 0; lane < T.Count; lane++)
                {
                    sums[lane] += Math.Log(T.Get(&factor, lane));
                }
            }

            // The sum in doubles has rounding errors of its own.
            Expect.Close(sums, LanesOf(product.Log(count)), T.IsSingle ? 1e-6 : 1e-11);
        }
    }

    public void RandomPacks()
    {
        var source = new RandomSource(1);
        List<double> uniforms = [];
        List<double> normals = [];
        List<double> products = [];
        for (int count = 0; count <= 100; count++)
        {
            var sheet = new Sheet<T>(count + 1);
            PackRandom<T>.Normals(ref source, sheet.First, count);
            double[] values = [.. sheet.Row(0)[..count].ToArray().SelectMany(LanesOf)];
            Assert.Equal(default, sheet.Row(0)[count]);
            Assert.Equal(values.Length, values.Count(value => value != 0));
            normals.AddRange(values);
            uniforms.AddRange(LanesOf(PackRandom<T>.Uniform(ref source)));
            uniforms.AddRange(LanesOf(PackRandom<T>.Threshold(ref source)).Select(Math.Exp));
        }

        // The two normals of a pair share a radius, and must be independent all the same.
        T* pair = stackalloc T[2];
        for (int i = 0; i < 2000; i++)
        {
            PackRandom<T>.Normals(ref source, pair, 2);
            products.AddRange(LanesOf(pair[0] * pair[1]));
        }

        Expect.Distributed(uniforms, value => value);
        Expect.Distributed(normals, value => Normal.CDF(0, 1, value));
        Expect.Mean(3, normals.Select(value => Math.Pow(value, 4)));
        Expect.Mean(0, normals.Zip(normals.Skip(1), (one, next) => one * next));
        Expect.Mean(0, products);
        Expect.Mean(1, products.Select(value => value * value));
    }

    public void Transpose()
    {
        var source = new Sheet<T>(T.Count, 3);
        var target = new Sheet<T>(T.Count, 5);
        for (int row = 0; row < T.Count; row++)
        {
            source.Row(row).Fill(Spread(1));
        }

        T.Transpose(source.First, source.Stride, target.First, target.Stride);
        for (int row = 0; row < T.Count; row++)
        {
            Assert.Equal(
                Enumerable.Range(0, T.Count).Select(lane => LanesOf(source.Row(lane)[0])[row]),
                LanesOf(target.Row(row)[0])
            );
            Assert.Equal(default, target.Row(row)[1]);
        }
    }

    public void Smoother(Shape shape, int columns) => new DenseSmoother<T>(shape, columns).Check();

    private static double[] LanesOf(T pack)
    {
        double[] lanes = new double[T.Count];
        Lanes<T>.Write(pack, lanes, 0);
        return lanes;
    }

    private static void ExpectRelative(IEnumerable<double> expected, T actual, double tolerance)
    {
        foreach ((double exact, double found) in expected.Zip(LanesOf(actual)))
        {
            Assert.InRange(Math.Abs(found - exact), 0, tolerance * Math.Abs(exact));
        }
    }

    private T Spread(double limit)
    {
        T pack = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            T.Set(&pack, lane, limit * ((2 * random.NextDouble()) - 1));
        }

        return pack;
    }
}
