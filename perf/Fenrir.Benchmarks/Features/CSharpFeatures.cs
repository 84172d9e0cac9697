using System.Diagnostics;
using Fenrir.Charts;
using Fenrir.IO;

namespace Fenrir.Benchmarks;

/// <summary>The manual's calls from C#. perf/features/features.fsx has the same from F#.</summary>
internal static class CSharpFeatures
{
    private static readonly SampleOptions Short = new()
    {
        Draws = 100,
        Warmup = 50,
        Chains = 1,
        Threads = 1,
    };
    private static readonly BootstrapOptions Bootstrap = new() { Draws = 200, Threads = 1 };

    private static readonly (string, Action<FeatureInput>)[] All =
    [
        ("table: read", x => x.Read()),
        ("table: write", x => CountFile.Write(x.Counts, x.PathOf("out.csv"))),
        ("table: from rows", x => CountTable.FromRows(x.Counts.Categories, x.Counts.Rows)),
        ("table: from records", x =>
            CountTable.FromRecords(
                x.Counts.Rows.SelectMany(row =>
                    row.Categories.Zip(row.Counts, (name, count) => (row.Occasion, name, count))
                ),
                cell => cell.Occasion,
                cell => cell.name,
                cell => cell.count
            )
        ),
        ("table: select, pool, top", x =>
            x.Counts.Select([.. x.Counts.Categories[1..]]).Pool("pair", "c1", "c2").Top(4)
        ),
        ("table: filter, add a covariate", x =>
            x.Counts.Where(row => row.Total > 0).WithCovariate("x", row => row.Total)
        ),
        ("table: revise", x => x.Counts.Revise(x.Counts.Rows)),
        ("model: simulate", x => x.Paper.SimulateLike(x.Counts)),
        ("model: check the prior", x => x.Paper.CheckPrior(x.Counts)),
        ("model: sample", x => x.Model.Sample(x.Counts, Short).Dispose()),
        ("model: bootstrap", x => x.Paper.Bootstrap(x.Counts, Bootstrap).Dispose()),
        ("model: fit the groups", x =>
            x.Paper.FitEach(x.Counts.GroupBy(row => row.Occasion.Series), (_, fit) => fit.DrawCount, Bootstrap)
        ),
        ("model: score", x => x.Model.ScoreForecasts(x.Counts, new() { Fit = Short, Fits = 1 })),
        ("paper: mode", x => x.Paper.Density(x.Counts).FindMode()),
        ("paper: gradient", x => x.Density.Gradient(x.Eta)),
        ("paper: filter, smooth", x =>
            Array.ForEach([x.Density.Filter(x.Eta), x.Density.Smooth(x.Eta)], moments =>
                Each(moments.Occasions.Length, at => moments.Mean(at))
            )
        ),
        ("fit: refit", x => x.Fit.Refit(x.Counts, Short).Dispose()),
        ("fit: write the folder", x => ResultFolder.Write(x.Open(), x.PathOf("written"), new() { NoReport = true })),
        ("fit: save", x => FitFile.Save(x.Fit, x.PathOf("out.fenrir"))),
        ("fit: open", x => x.Open().Dispose()),
        ("fit: merge", x => Posterior.Merge([x.Open("chain1"), x.Open("chain2")]).Dispose()),
        ("fit: open, diagnose", x => x.Open().Diagnose()),
        ("fit: open, summarise the shares", x => x.Open().Proportions().Summarize()),
        ("fit: open, effects and changes", x => x.Open().Effect("arm.drug").Changes()),
        ("fit: open, first tracker", x => x.Open().Track(x.LastSeries)),
        ("fit: open, growth", x => x.Open().Growth(1.0).Summarize()),
        ("fit: covariance", x => x.Fit.Covariance().Correlations.Summarize()),
        ("fit: open, residuals", x => x.Open().Residuals()),
        ("fit: open, fitted model", x => x.Open().FittedModel()),
        ("fit: check", x => x.Fit.Check()),
        ("fit: forecast", x => x.Fit.Forecast(1).Counts(1000).Summarize()),
        ("fit: at other times", x => x.Fit.AtTimes([1.5]).Dispose()),
        ("fit: every step", x => x.Fit.EveryStep().Dispose()),
        ("draws: map", x => x.Shares.Map("x", Diversity.Shannon).Summarize()),
        ("draws: map with the time", x => x.Shares.MapAt("x", (at, row) => at.Time.Value * row[0]).Summarize()),
        ("draws: map a path", x => x.Shares.MapPath("x", (_, path) => path.Max(row => row[0])).Summarize()),
        ("draws: balance", x => x.Shares.Balance(["c1"], ["c2", "c3"]).Summarize()),
        ("draws: change", x => x.Shares.Change(1, x.LastTime).Summarize()),
        ("draws: difference", x => x.Shares.Difference(x.Treated, x.Controls).Summarize()),
        ("draws: probability above 0", x => x.Fit.Signal().ProbabilityPositive()),
        ("draws: write", x => ResultFile.WriteDraws(x.Shares.Select("c1"), x.PathOf("out.csv"))),
        ("draws: each lookup", x => Array.ForEach(x.Places, at => x.Shares.At("c1", at.Time, at.Series))),
        ("summary: each lookup", x => Array.ForEach(x.Places, at => x.Summary.Find("c1", at.Time, at.Series))),
        ("summary: each last", x => Array.ForEach(x.Places, at => x.Summary.Last("c1", at.Series))),
        ("summary: write", x => ResultFile.WriteSummary(x.Summary, x.PathOf("out.csv"))),
        ("tracker: each update", x =>
            Follow(x, (tracker, row) => tracker.Update(row.Occasion.Time, row.Counts.AsSpan(), row.Occasion.Covariates))
        ),
        ("tracker: each report", x => Follow(x, (tracker, row) => tracker.Observe(row))),
        ("tracker: save all", x =>
            TrackerFile.Save(x.Counts.Series.Select(name => x.Fit.Track(name).Snapshot()), x.PathOf("out.tracker"))
        ),
        ("tracker: each report, in a set", x => Array.ConvertAll(x.Later, x.Fit.TrackMany().Observe)),
        ("chart: bands", x => FitCharts.Save(FitCharts.Bands(x.Summary), x.PathOf("out.html"))),
        ("chart: report", x => Report.Write(x.Fit, x.PathOf("out.html"))),
    ];

    public static void Run(string[] args) => FeatureMeter.Run(All, args);

    /// <summary>
    /// Prints how long each long call goes on after its token is cancelled. The argument is an input's folder.
    /// </summary>
    public static void Stop(string[] args)
    {
        var x = new FeatureInput(args[0], 1);
        var endless = new SampleOptions { Warmup = 1_000_000, Threads = 1 };
        CountTable large = x
            .Paper.Simulate(
                new()
                {
                    Series = 2000,
                    Steps = 50,
                    Categories = 30,
                }
            )
            .Counts;
        (string, Action<CancellationToken>)[] calls =
        [
            ("Sample of 100,000 samples", token => Model.Default.Sample(large, endless, null, token)),
            ("Sample", token => x.Model.Sample(x.Counts, endless, null, token)),
            ("ScoreForecasts", token => x.Model.ScoreForecasts(x.Counts, new() { Fit = endless }, null, token)),
            ("Forecast", token => x.Fit.Forecast(1000, cancellation: token).Proportions().Summarize(token)),
            ("Check", token => x.Fit.Check(100_000, token)),
            ("Report.Write", token => Report.Write(x.Open(), x.PathOf("out.html"), null, token)),
        ];
        var trials =
            from call in calls
            from seconds in (double[])[0.3, 1.5]
            select (call, TimeSpan.FromSeconds(seconds));
        foreach (((string name, Action<CancellationToken> call), TimeSpan delay) in trials)
        {
            using var stop = new CancellationTokenSource(delay);
            var clock = Stopwatch.StartNew();
            try
            {
                call(stop.Token);
            }
            catch (OperationCanceledException) { }

            Console.WriteLine($"{name}\t{(clock.Elapsed - delay).TotalSeconds:R}");
        }
    }

    private static void Each(int count, Action<int> work)
    {
        for (int index = 0; index < count; index++)
        {
            work(index);
        }
    }

    private static void Follow(FeatureInput input, Action<Tracker, CountRow> take)
    {
        Tracker tracker = input.Fit.Track(input.LastSeries);
        Array.ForEach(input.Later, row => take(tracker, row));
    }
}
