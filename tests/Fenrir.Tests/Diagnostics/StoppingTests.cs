using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>A run stops at its first pass, so each look is a chance for a slow quantity to pass by luck.</summary>
public class StoppingTests
{
    private const int Chains = 4;
    private const int Quantities = 2000;

    /// <summary>The run is looked at three times, at each of which it is twice as long.</summary>
    private const int LastThinning = 4;

    [Theory]
    [InlineData(25, 0, 0.002)]
    [InlineData(50, 0, 0.02)]
    [InlineData(200, 0.97, 1)]
    public void Luck_seldom_passes_a_quantity_at_half_the_floor(double lastTrueEss, double leastShare, double mostShare)
    {
        var shape = new DrawShape(Count: 400, Chains, Independent: false, Threads: 1);
        double time = LastThinning * shape.Count / lastTrueEss;
        var iterations = new Matrix(Quantities, LastThinning * shape.Count);
        Simulate(iterations, persistence: (time - 1) / (time + 1));

        bool[] passed = new bool[Quantities];
        for (int thinning = 1; thinning <= LastThinning; thinning *= 2)
        {
            Matrix kept = KeptAt(iterations, thinning, shape.Count / Chains);
            Statistics[] found = CellSummarizer.Summarize(shape, kept.Span, [.. Enumerable.Range(0, Quantities)]);
            passed = [.. passed.Zip(found, (before, now) => before || !Mixing.IsSlow(now))];
        }

        Assert.InRange(passed.Average(passes => passes ? 1 : 0), leastShare, mostShare);
    }

    /// <summary>Fills each row with stationary autoregressive chains, one after another.</summary>
    private static void Simulate(Matrix iterations, double persistence)
    {
        var random = new RandomSource(1);
        double noiseSd = Math.Sqrt(1 - (persistence * persistence));
        int length = iterations.Columns / Chains;
        for (int quantity = 0; quantity < Quantities; quantity++)
        {
            Span<double> values = iterations.Row(quantity);
            Variates.Normal(ref random, values);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = i % length == 0 ? values[i] : (persistence * values[i - 1]) + (noiseSd * values[i]);
            }
        }
    }

    private static Matrix KeptAt(Matrix iterations, int thinning, int length)
    {
        var kept = new Matrix(Quantities, Chains * length);
        for (int draw = 0; draw < kept.Columns; draw++)
        {
            int iteration = (draw / length * LastThinning * length) + (((draw % length) + 1) * thinning) - 1;
            for (int quantity = 0; quantity < Quantities; quantity++)
            {
                kept[quantity, draw] = iterations[quantity, iteration];
            }
        }

        return kept;
    }
}
