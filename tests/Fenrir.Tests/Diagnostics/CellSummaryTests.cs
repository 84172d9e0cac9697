using System.Text.Json;
using FsCheck;
using MathNet.Numerics.Statistics;

namespace Fenrir.Tests;

/// <summary>The quantiles, R-hat and effective sample sizes of one quantity's draws.</summary>
public class CellSummaryTests
{
    /// <summary>
    /// Of a uniform: flat, crowded near 0, heavy-tailed, tied, tight with outliers, mostly 0, and apart only in the
    /// last bits.
    /// </summary>
    private static readonly Func<double, double>[] AwkwardTransforms =
    [
        u => u - 0.5,
        u => Math.Exp(-200 * u),
        u => Math.Tan(Math.PI * u),
        u => Math.Floor(4 * u),
        u => u < 0.01 ? -1e9 : 5 + (1e-9 * u),
        u => u < 0.97 ? 0 : u,
        u => -1 - (1e-13 * u),
    ];

    [Fact]
    public void They_equal_those_of_the_posterior_package()
    {
        string json = File.ReadAllText(Repository.Fixture("posterior-diagnostics.json"));
        JsonElement root = JsonSerializer.Deserialize<JsonElement>(json);
        JsonElement[] cases = [.. root.GetProperty("cases").EnumerateArray()];
        Assert.Equal(9, cases.Length);
        Assert.All(cases, AssertMatches);
    }

    [SeededProperty(MaxTest = 400)]
    public void Both_routes_to_the_quantiles_equal_a_plain_sort(DoNotSize<uint> seed, bool independent)
    {
        var random = new Random((int)seed.Item);
        const double RelativeTolerance = 1e-9;
        Func<double, double> transform = random.GetItems(AwkwardTransforms, 1)[0];
        int longest = random.Next(9, 3000);
        int length = random.Next(independent ? 1 : 8, longest);
        double[] draws = [.. Enumerable.Range(0, length).Select(_ => transform(random.NextDouble()))];

        Statistics ours = Summarize(draws, chains: 1, independent);
        AssertQuantile(0.025, ours.Lower);
        AssertQuantile(0.5, ours.Median);
        AssertQuantile(0.975, ours.Upper);

        void AssertQuantile(double share, double actual)
        {
            double expected = draws.QuantileCustom(share, QuantileDefinition.R7);
            bool isClose = Math.Abs(expected - actual) <= RelativeTolerance * Math.Abs(expected);
            Assert.True(isClose, $"{share}: {expected} against {actual}");
        }
    }

    [SeededProperty(MaxTest = 300)]
    public void Ties_and_odd_lengths_do_not_make_R_hat_depend_on_the_sign(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        const int Chains = 3;
        int length = Chains * random.Next(8, 40);
        double[] draws = [.. Enumerable.Range(0, length).Select(WideningInteger)];
        double[] negated = [.. draws.Select(x => -x)];
        Expect.Close(Summarize(draws, Chains).Rhat, Summarize(negated, Chains).Rhat, 1e-12);

        double WideningInteger(int draw)
        {
            int reach = 3 + (draw / 20);
            return random.Next(-reach, reach + 1);
        }
    }

    [SeededProperty(MaxTest = 150)]
    public void Every_lane_equals_the_plain_formulas_whatever_its_neighbours(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        int chains = random.Next(1, 5);
        var shape = new DrawShape(chains * random.Next(8, 160), chains, Independent: false, Threads: 1);
        double[][] cells = [.. Enumerable.Range(0, random.Next(1, 12)).Select(_ => StickyDraws(random, shape.Count))];

        var wide = new Statistics[cells.Length];
        var portable = new Statistics[cells.Length];
        CellSummarizer[] summarizers =
        [
            CellSummarizer.Into(wide, shape),
            new ChainSummarizer<Kernels.PortableLanes>(portable, shape),
        ];
        foreach (CellSummarizer summarizer in summarizers)
        {
            for (int cell = 0; cell < cells.Length; cell++)
            {
                summarizer.Add(cells[cell], cell);
            }

            summarizer.Flush();
        }

        Assert.Equal(wide, portable);
        Assert.Equal(wide, cells.Select(draws => Summarize(draws, chains)));
        foreach ((double[] draws, Statistics ours) in cells.Zip(wide).Where(cell => cell.Second.Sd > 0))
        {
            (double rhat, double ess) = PlainDiagnostics.OfRanks(draws, chains);
            double[] folded = Array.ConvertAll(draws, draw => Math.Abs(draw - ours.Median));
            rhat = Math.Max(rhat, PlainDiagnostics.OfRanks(folded, chains).Rhat);
            Expect.Close([rhat, ess], [ours.Rhat, ours.Ess], 1e-8);
        }
    }

    /// <summary>A chain that often stays where it is, as one that rejects proposals does.</summary>
    private static double[] StickyDraws(Random random, int count)
    {
        Func<double, double> transform = random.GetItems(AwkwardTransforms, 1)[0];
        double stickiness = random.Next(3) * 0.35;
        double[] draws = new double[count];
        for (int i = 0; i < count; i++)
        {
            draws[i] = i > 0 && random.NextDouble() < stickiness ? draws[i - 1] : transform(random.NextDouble());
        }

        return draws;
    }

    private static void AssertMatches(JsonElement reference)
    {
        double[] draws = reference.GetProperty("draws").Deserialize<double[]>()!;
        double[] quantiles = reference.GetProperty("quantiles").Deserialize<double[]>()!;
        double[] expected =
        [
            Number("rhat"),
            Number("bulk"),
            Number("tail"),
            Number("mcse"),
            Number("sd"),
            .. quantiles,
        ];

        Statistics ours = Summarize(draws, reference.GetProperty("chains").GetInt32());
        double[] actual =
        [
            ours.Rhat,
            ours.Ess,
            ours.TailEss,
            ours.MonteCarloError,
            ours.Sd,
            ours.Lower,
            ours.Median,
            ours.Upper,
        ];
        Expect.Close(expected, actual, 1e-8, reference.GetProperty("name").GetString()!);

        double Number(string key) => reference.GetProperty(key).GetDouble();
    }

    private static Statistics Summarize(double[] draws, int chains, bool independent = false)
    {
        var shape = new DrawShape(draws.Length, chains, independent, Threads: 1);
        return CellSummarizer.Summarize(shape, draws);
    }
}
