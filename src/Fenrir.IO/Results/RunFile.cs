using Fenrir.Kernels;

namespace Fenrir.IO;

/// <summary>Wall-clock seconds of a run.</summary>
internal readonly record struct RunSeconds(double Inference, double Summaries, double Total);

/// <summary>run.json: what was fitted, how, and how well.</summary>
internal static class RunFile
{
    public const string Name = "run.json";

    public static string Release { get; } = typeof(RunFile).Assembly.GetName().Version!.ToString(3);

    public static void Write(
        Stream stream,
        Posterior posterior,
        Coordinates coordinates,
        IEnumerable<string> warnings,
        RunSeconds seconds
    ) => JsonWriting.WriteObject(stream, indented: true, json =>
        {
            FitRecord fit = posterior.Fit;
            FitDiagnostics diagnostics = posterior.Diagnose();
            json.WriteString("release", Release);
            json.WriteNumber("samples", posterior.Counts.Rows.Length);
            json.WriteNumber("categories", posterior.Categories.Length);
            json.WriteNumber("series", posterior.Counts.Series.Length);
            json.WriteNumber("totalCount", posterior.Counts.Rows.Sum(row => (decimal)row.Total));
            json.WriteString("method", ModelWriter.Key(posterior.Method));
            json.WriteNumber("seed", fit.Seed);
            json.WriteNumber("draws", fit.Draws);
            json.WriteNumber("warmup", fit.Warmup);
            json.WriteNumber("threads", fit.Threads);
            json.WriteString("backend", AlgebraBackend.NameFor(Math.Min(fit.Problem.Ratios, fit.Problem.Samples)));
            json.WriteString("coordinates", coordinates.ToString());
            json.WriteBoolean("converged", diagnostics.Converged);
            json.WriteNumber("leastEss", diagnostics.LeastEss);
            json.WriteNumber("leastTailEss", diagnostics.LeastTailEss);
            json.WriteNumber("worstRhat", diagnostics.WorstRhat);
            json.WriteNumber("divergences", diagnostics.Divergences);
            json.Texts("slowCategories", diagnostics.SlowCategories);
            json.Texts("warnings", warnings);
            ChainJson.WriteMode(json, fit.Mode);
            json.Objects("chains", fit.Chains, chain => ChainJson.Write(json, chain));
            json.Object("model", () => ModelWriter.Write(json, posterior.Model));
            json.Object("seconds", () =>
            {
                json.WriteNumber("inference", Math.Round(seconds.Inference, 4));
                json.WriteNumber("summaries", Math.Round(seconds.Summaries, 4));
                json.WriteNumber("total", Math.Round(seconds.Total, 4));
            });
        });
}
