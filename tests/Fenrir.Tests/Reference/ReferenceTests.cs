using System.Globalization;
using Fenrir.IO;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>Against modes and posteriors of real data that were computed by other means.</summary>
public class ReferenceTests(ITestOutputHelper output)
{
    [SkippableTheory]
    [InlineData("gut-level-fixed")]
    [InlineData("d3")]
    [InlineData("d30")]
    [InlineData("d100")]
    [InlineData("d300")]
    public void The_mode_is_reached_in_few_evaluations(string name)
    {
        string[] expected = Rows("modes.csv").Single(row => row[1] == $"{name}.json");
        CountTable counts = CountFile.Read(
            Repository.Shared($"data/{expected[0]}"),
            "time",
            name[0] == 'g' ? "vessel" : "series"
        );
        ModeSearch search = Data.SharedModel(name).Density(counts).FindMode().Search;
        output.WriteLine($"{name}: {search}; reference {expected[2]} after {expected[3]}");
        Assert.Equal(ModeStatus.Converged, search.Status);
        Assert.InRange(search.LogDensity - Number(expected[2]), -0.05, 0.05);
        Assert.InRange(search.Evaluations, 1, 1.5 * Number(expected[3]));
    }

    [SkippableTheory]
    [InlineData("gut-level", true, 4000)]
    [InlineData("gut-trend", true, 4000)]
    [InlineData("four-states", true, 20_000)]
    [InlineData("gut-level", false, 4000)]
    [InlineData("gut-trend", false, 4000)]
    [InlineData("gut-level", false, 4000, true)]
    [InlineData("gut-trend", false, 4000, true)]
    public void The_posterior_matches(string name, bool exact, int draws, bool gibbs = false)
    {
        Model model = Data.SharedModel(name);
        CountTable counts = name[0] == 'g' ? Data.Gut : Data.FourStates;
        Posterior fit = exact
            ? model.Sample(counts, new SampleOptions { Draws = draws })
            : model.Bootstrap(counts, new BootstrapOptions { Draws = draws, Gibbs = gibbs });
        var ours = fit
            .StateNames.SelectMany(state =>
                fit.States(state)
                    .Summarize()
                    .Estimates()
                    .Select(cell => ($"{cell.Series},{cell.Time},{state},{cell.Name}", cell))
            )
            .ToDictionary();
        (double Error, double Ratio)[] cells =
        [
            .. Rows($"{name}.states.csv")
                .Select(row =>
                    ours[string.Join(',', row[..4])] is var cell
                        ? (Math.Abs(cell.Mean - Number(row[4])) / Number(row[5]), cell.Sd / Number(row[5]))
                        : default
                ),
        ];
        double[] errors = [.. cells.Select(cell => cell.Error).Order()];
        double[] ratios = [.. cells.Select(cell => cell.Ratio).Order()];
        double drift = Rows($"{name}.parameters.csv")
            .Max(row => Math.Abs(fit.Parameters().Last(row[0]).Average() - Number(row[1])) / Number(row[2]));
        int low = cells.Length / 20;
        int high = cells.Length * 19 / 20;
        output.WriteLine(
            $"{fit}\nerror p95 {errors[high]:F3}, max {errors[^1]:F2}; "
                + $"sd ratio {ratios[low]:F2} to {ratios[high]:F2}; parameters {drift:F2}"
        );
        Assert.InRange(errors[high], 0, exact ? 0.12 : 0.15);
        Assert.InRange(errors[^1], 0, exact ? 0.4 : 1);
        Assert.InRange(Math.Max(1 - ratios[low], ratios[high] - 1), 0, exact ? 0.08 : 0.1);
        Assert.InRange(drift, 0, exact ? 0.3 : 0.75);
    }

    private static IEnumerable<string[]> Rows(string file) =>
        File.ReadLines(Repository.Shared($"reference/{file}")).Skip(1).Select(line => line.Split(','));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
