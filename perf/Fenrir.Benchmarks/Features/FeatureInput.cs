using Fenrir.IO;

namespace Fenrir.Benchmarks;

/// <summary>
/// A folder that perf/features/run has filled, and what the features start from, made when first needed.
/// </summary>
/// <param name="folder">It holds counts.csv, the model files, and the tool's fits.</param>
/// <param name="calls">How often a lookup or an update is repeated.</param>
public sealed class FeatureInput(string folder, int calls)
{
    public int Calls => calls;

    public CountTable Counts => field ??= Read();

    /// <summary>A level for each series, and a shared drift and effect of "arm".</summary>
    public Model Model => field ??= ModelFile.Read(PathOf("../effects.json"));

    /// <summary>The paper's model, with every parameter fixed.</summary>
    public Model Paper => field ??= ModelFile.Read(PathOf("../paper.json"));

    /// <summary>A fit that all features share, so that none may time a result that it remembers.</summary>
    public Posterior Fit => field ??= Open();

    public Draws Shares => Fit.Proportions();

    public Summary Summary => Shares.Summarize();

    public JointDensity Density => field ??= Paper.Density(Counts);

    public double[,] Eta => field ??= Density.FindMode().LogRatios();

    public string[] Treated => field ??= [.. Counts.SeriesWith("arm", "drug")];

    public string[] Controls => field ??= [.. Counts.SeriesWith("arm", "control")];

    public TimePoint LastTime => Counts.Rows[^1].Occasion.Time;

    /// <summary>An occasion for each call, from all over the table.</summary>
    public Occasion[] Places =>
        field ??= [
            .. Enumerable.Range(0, calls).Select(call => Counts.Rows[call * 7919 % Counts.Rows.Length].Occasion),
        ];

    /// <summary>A sample for each call, which goes on from the end of the last series.</summary>
    public CountRow[] Later =>
        field ??= [
            .. Enumerable
                .Range(1, calls)
                .Select(call =>
                    CountRow.Of(
                        LastTime.Value + call,
                        Counts.Rows[^(1 + (call % 5))].Counts,
                        LastSeries,
                        Counts.Rows[^1].Occasion.Covariates
                    )
                ),
        ];

    public string LastSeries => Counts.Series[^1];

    public string PathOf(string name) => Path.Combine(folder, name);

    public CountTable Read() => CountFile.Read(PathOf("counts.csv"), "t", "s", new() { Covariates = ["arm"] });

    public Posterior Open(string name = "fit") => FitFile.Open(PathOf(name), new() { Threads = 1 });
}
