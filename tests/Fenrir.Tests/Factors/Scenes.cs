using System.Collections.Concurrent;
using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>The models and tables on which the factor model is tested, each with its exact draws.</summary>
internal static class Scenes
{
    public const double ShiftTime = 5;

    private const double LogSd = 0.7;
    private const double DownWeight = 6;
    private const string Uncounted = "D";

    private static readonly ConcurrentDictionary<string, FactorPoint[]> Draws = [];

    // With uneven gaps and replicates, and more samples than a pack has lanes.
    private static readonly (string Name, string Arm, double[] Times)[] Series =
    [
        ("A", "a", [1, 2, 2, 5, 6, 7]),
        ("B", "c", [2, 3, 5, 5, 8]),
        ("C", "a", [1, 4, 5, 6, 6, 7, 9]),
        (Uncounted, "b", [1]),
    ];

    public static string[] Names { get; } =
    ["level", "one series", "trend", "shared", "wide", "many factors", "no own states", "shifts", "still season"];

    /// <summary>The exact draws of a scene. A long study has more.</summary>
    public static int DrawCount { get; } = LongStudy.IsWanted ? 8000 : 500;

    public static FactorPoint[] DrawsOf(string scene) => Draws.GetOrAdd(scene, _ =>
        {
            Design design = DesignOf(scene);
            return [.. Enumerable.Range(0, DrawCount).Select(new PlainModel(design, design.Schedule).Draw)];
        });

    /// <summary>What a sample's γ is multiplied by.</summary>
    public static double WeightOf(Occasion at) => at is { Series: "A", Time.Value: 5 } ? DownWeight : 1;

    public static Covariates CovariatesOf(string arm, bool isFed) =>
        Covariates.None.With("arm", arm).With("fed", isFed ? "yes" : "no");

    /// <param name="scene">Its name.</param>
    /// <param name="lacksJacobian">Whether each log-normal prior is to lack the Jacobian of its log.</param>
    public static Design DesignOf(string scene, bool lacksJacobian = false)
    {
        Prior Near(double log) => Prior.LogNormal(log - (lacksJacobian ? LogSd * LogSd : 0), LogSd);
        Component level = Component.Level(Near(-1)).WithInitialScale(Near(-1));
        Component baseline = Component.Level(0.0, "baseline").WithInitialScale(Near(0)).Shared();
        Component effect = Component.Regression("fed", ["no", "yes"]).WithInitialScale(Near(-1));
        Component season = Component.Season(4.5, variance: Near(-2)).WithInitialScale(Near(-2));
        Component trend = Component
            .Trend(Prior.Beta(4, 3), Near(-1), Near(-1.5), "path")
            .WithInitialScale(Near(-1), Near(-2));
        Component common = Component.Level(Near(0), "common").WithInitialScale(Near(0)).Shared();
        (Component[] components, int factors, int categories) = scene switch
        {
            // A learned variance between series would put some hundreds of log units apart, past single precision.
            "level" => ([level.WithInitialScale(0.4), baseline, effect.Shared()], 2, 4),
            "one series" => (
                [Component.Level(0.4).WithInitialScale(0.5), baseline, effect.WithInitialScale(2.0)],
                0,
                3
            ),
            "trend" => ([season, trend, effect, baseline.SharedBy("arm")], 2, 3),
            "shared" => ([trend.SharedBy("arm"), level, effect.Shared()], 2, 3),
            "shifts" => ([level, baseline, Component.LevelShift(ShiftTime).WithInitialScale(Near(-2))], 2, 3),
            "wide" => ([level, baseline], 2, 18),
            "still season" => (
                [level, baseline, Component.Season(4.5, variance: 0.0).WithInitialScale(Near(-1))],
                2,
                3
            ),
            "many factors" => ([level, baseline], 5, 5),
            _ => (new[] { common, season.Shared() }, 0, 3),
        };
        Model model = Model
            .Of([.. components, Component.DownWeight(5, DownWeight, "A")])
            .WithStep(1.0)
            .WithFactors(factors, Near(-1.5));
        model = scene == "shared" ? model.Comparing("arm") : model;

        // Only whole steps of a trend are written out in the tests.
        double delay = scene is "trend" or "shared" ? 0 : 0.25;
        return Design.Of(
            model,
            TableOf(categories, scene is "one series" or "wide" or "still season" ? 1 : Series.Length, delay),
            Replicates.AsGiven
        );
    }

    /// <summary>Single precision where a fit would have it, and the portable pack in some on every processor.</summary>
    public static IBench BenchOf(string scene, bool lacksJacobian = false)
    {
        var plan = new FactorPlan(DesignOf(scene, lacksJacobian));
        return (scene, Jit.Wide) switch
        {
            ("level" or "wide" or "one series" or "still season", true) => new Bench<WidePack<float>>(plan),
            ("level" or "wide" or "one series" or "still season", false) => new Bench<PortablePack<float>>(plan),
            _ => new Bench<PortablePack<double>>(plan),
        };
    }

    private static CountTable TableOf(int categories, int series, double delay)
    {
        long[] totals = [40, 3, 600, 12, 90];
        var stops = Series.Take(series).SelectMany(own => own.Times.Select(time => (own.Name, own.Arm, time)));
        return CountTable.FromRows(
            Data.Names(categories),
            stops.Select(
                (at, t) =>
                {
                    IEnumerable<long> counts = Enumerable
                        .Range(0, categories)
                        .Select(d => d == 0 && at.Name != Uncounted ? totals[t % totals.Length] : 0);
                    double time = at.time + (at.time > 5 ? delay : 0);
                    CountRow row = CountRow.Of(time, counts, at.Name, CovariatesOf(at.Arm, isFed: t % 3 == 1));
                    return t % 4 == 2 && row.Total > 0 ? row.WithUnasked(1 + (t % 3 % 2)) : row;
                }
            )
        );
    }
}
