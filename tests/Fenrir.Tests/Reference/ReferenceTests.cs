using System.Globalization;
using Fenrir.IO;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>Against modes and posteriors of real data that were computed by other means.</summary>
public class ReferenceTests(ITestOutputHelper output)
{
    private static readonly Limits OfExact = new(
        UsualError: 0.12,
        LargestError: 0.4,
        SdMismatch: 0.08,
        ParameterError: 0.3
    );
    private static readonly Limits OfBootstrap = new(
        UsualError: 0.15,
        LargestError: 1,
        SdMismatch: 0.1,
        ParameterError: 0.75
    );

    [SkippableTheory]
    [InlineData("gut-level-fixed")]
    [InlineData("d3")]
    [InlineData("d30")]
    [InlineData("d100")]
    [InlineData("d300")]
    public void The_mode_is_reached_in_few_evaluations(string name)
    {
        string[] reference = Rows("modes.csv").Single(row => row[1] == $"{name}.json");
        string dataFile = reference[0];
        double logDensity = Number(reference[2]);
        double evaluations = Number(reference[3]);

        string seriesColumn = name.StartsWith("gut", StringComparison.Ordinal) ? "vessel" : "series";
        CountTable counts = CountFile.Read(Repository.Shared($"data/{dataFile}"), "time", seriesColumn);
        ModeSearch search = Data.SharedModel(name).Density(counts).FindMode().Search;
        output.WriteLine($"{name}: {search}; reference {logDensity} after {evaluations}");
        Assert.Equal(ModeStatus.Converged, search.Status);
        Assert.InRange(search.LogDensity - logDensity, -0.05, 0.05);
        Assert.InRange(search.Evaluations, 1, 1.5 * evaluations);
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
        LongStudy.SkipUnlessWanted(isLong: name != "gut-level");
        Model model = Data.SharedModel(name);
        CountTable counts = Data.SharedCounts(name);
        Posterior fit = exact
            ? model.Sample(counts, new SampleOptions { Draws = draws })
            : model.Bootstrap(counts, new BootstrapOptions { Draws = draws, Gibbs = gibbs });

        (double Error, double SdRatio)[] cells = [.. CompareStates(fit, name)];
        Assert.All(cells, cell => Assert.True(double.IsFinite(cell.Error + cell.SdRatio)));
        double[] errors = [.. cells.Select(cell => cell.Error).Order()];
        double[] ratios = [.. cells.Select(cell => cell.SdRatio).Order()];
        double parameterError = ParameterErrors(fit, name).Aggregate(Math.Max);

        // The places of the 5th and 95th percentiles.
        int low = cells.Length / 20;
        int high = cells.Length * 19 / 20;
        output.WriteLine(
            $"{fit}\nerror p95 {errors[high]:F3}, max {errors[^1]:F2}; "
                + $"sd ratio {ratios[low]:F2} to {ratios[high]:F2}; parameters {parameterError:F2}"
        );

        Limits limits = exact ? OfExact : OfBootstrap;
        Assert.InRange(errors[high], 0, limits.UsualError);
        Assert.InRange(errors[^1], 0, limits.LargestError);
        Assert.InRange(Math.Max(1 - ratios[low], ratios[high] - 1), 0, limits.SdMismatch);
        Assert.InRange(parameterError, 0, limits.ParameterError);
    }

    /// <summary>A reference row holds the series, time, state and category, and then the mean and sd.</summary>
    private static IEnumerable<(double Error, double SdRatio)> CompareStates(Posterior fit, string name)
    {
        var ours = new Dictionary<string, Estimate>();
        foreach (string state in fit.StateNames)
        {
            foreach (Estimate cell in fit.States(state).Summarize().Estimates())
            {
                ours.Add($"{cell.Series},{cell.Time},{state},{cell.Name}", cell);
            }
        }

        foreach (string[] row in Rows($"{name}.states.csv"))
        {
            Estimate cell = ours[string.Join(',', row[..4])];
            double mean = Number(row[4]);
            double sd = Number(row[5]);
            yield return (Math.Abs(cell.Mean - mean) / sd, cell.Sd / sd);
        }
    }

    private static IEnumerable<double> ParameterErrors(Posterior fit, string name)
    {
        foreach (string[] row in Rows($"{name}.parameters.csv"))
        {
            double ours = fit.Parameters().Last(row[0]).Average();
            double mean = Number(row[1]);
            double sd = Number(row[2]);
            yield return Math.Abs(ours - mean) / sd;
        }
    }

    private static IEnumerable<string[]> Rows(string file) =>
        File.ReadLines(Repository.Shared($"reference/{file}")).Skip(1).Select(line => line.Split(','));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>All in units of the reference's sd.</summary>
    private sealed record Limits(double UsualError, double LargestError, double SdMismatch, double ParameterError);
}
