namespace Fenrir.Kernels.Tests;

public class RandomSourceTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(9)]
    [InlineData(-1)]
    public void A_seed_gives_the_scalar_stream(long seed) => ExpectStreamOf(seed, new RandomSource(seed));

    [Fact]
    public void A_source_made_with_no_seed_is_that_of_seed_0()
    {
        ExpectStreamOf(0, new RandomSource());
        ExpectStreamOf(0, default);
        Assert.Equal(new RandomSource(0).Split(3).NextUniform(), default(RandomSource).Split(3).NextUniform());
    }

    [Fact]
    public void Splits_are_repeatable_and_unrelated()
    {
        var parent = new RandomSource(4);
        double first = parent.Split(7).NextUniform();
        parent.NextUniform();
        Assert.Equal(first, parent.Split(7).NextUniform());
        double[] x = [.. Enumerable.Range(0, 90_000).Select(i => parent.Split(i / 300).Split(i % 300).NextUniform())];
        Expect.Distributed(x, value => value);
        Expect.Mean(0, x.Zip(x.Skip(1), (a, b) => (a - 0.5) * (b - 0.5)));
        Assert.Equal(x.Length, x.Distinct().Count());
    }

    /// <summary>Single numbers and vectors take turns, since neither may disturb or restart the other.</summary>
    private static void ExpectStreamOf(long seed, RandomSource random)
    {
        var expected = new ScalarStream((ulong)seed);
        double[] normals = new double[40];
        for (int turn = 0; turn < 3; turn++)
        {
            Assert.Equal(expected.NextUniform(), random.NextUniform());
            Variates.Normal(ref random, normals);
            Expect.Close(expected.Normals(normals.Length), normals, 1e-12);
        }
    }
}
