using System.Text.Json;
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
        IEnumerable<Message> messages,
        RunSeconds seconds
    )
    {
        JsonWriting.WriteObject(stream, indented: true, WriteKeys);

        void WriteKeys(Utf8JsonWriter json)
        {
            json.WriteString("release", Release);
            WriteTable(json, posterior.Counts);
            WriteMethod(json, posterior.Fit);
            json.WriteString("coordinates", coordinates.ToString());
            WriteVerdict(json, posterior.Diagnose());
            json.Texts(
                "warnings",
                messages.Where(message => message.Severity > Severity.Note).Select(message => $"{message}")
            );
            MessageJson.Write(json, messages);
            ChainJson.WriteMode(json, posterior.Mode);
            json.Objects("chains", posterior.Fit.Chains, chain => ChainJson.Write(json, chain));
            json.Object("model", () => ModelWriter.Write(json, posterior.Model));
            json.Object("seconds", () => WriteSeconds(json, seconds, posterior.Fit.JudgingSeconds));
            WriteUnresolved(json, posterior.Diagnose());
            if (posterior.Model.Compared is not null)
            {
                json.Object("comparison", () => WriteComparison(json, posterior.Comparison(coordinates)));
            }
        }
    }

    private static void WriteComparison(Utf8JsonWriter json, GroupComparison comparison)
    {
        json.WriteString("covariate", comparison.Covariate);
        json.Texts("groups", comparison.Groups);
        json.WriteString("times", GroupFindings.TimeInWords(comparison));
        json.WriteNumber("p", comparison.OverallP());
    }

    private static void WriteTable(Utf8JsonWriter json, CountTable counts)
    {
        json.WriteNumber("samples", counts.Rows.Length);
        json.WriteNumber("categories", counts.AllCategories.Length);
        json.WriteNumber("series", counts.Series.Length);
        json.WriteNumber("totalCount", counts.Rows.Sum(row => (decimal)row.Total));
    }

    private static void WriteMethod(Utf8JsonWriter json, FitRecord fit)
    {
        json.WriteString("method", ModelWriter.Key(fit.Settings.Method));
        ModelWriter.WriteFamily(json, fit.Design.Space.Model);
        MethodJson.WriteSettings(json, fit.Settings);
        json.WriteNumber("seed", fit.Seed);
        json.WriteNumber("draws", fit.Draws);
        json.WriteNumber("warmup", fit.Warmup);
        json.WriteNumber("threads", fit.Threads);
        json.WriteString("backend", AlgebraBackend.NameFor(Math.Min(fit.Design.Ratios, fit.Design.Samples)));
    }

    private static void WriteVerdict(Utf8JsonWriter json, FitDiagnostics diagnostics)
    {
        json.WriteString("verdict", ModelWriter.Key(diagnostics.Outcome));
        json.WriteBoolean("converged", diagnostics.Converged);
        json.WriteNumber("leastEss", diagnostics.LeastEss);
        json.WriteNumber("leastTailEss", diagnostics.LeastTailEss);
        json.WriteNumber("worstRhat", diagnostics.WorstRhat);
        json.WriteNumber("divergences", diagnostics.Divergences);
        json.Texts("slowCategories", diagnostics.SlowCategories);
    }

    private static void WriteUnresolved(Utf8JsonWriter json, FitDiagnostics diagnostics) =>
        json.Objects("unresolved", diagnostics.Unresolved.GroupBy(stretch => stretch.Category), category =>
        {
            json.WriteString("category", category.Key);
            json.Objects("stretches", category, stretch => WriteStretch(json, stretch));
        });

    private static void WriteStretch(Utf8JsonWriter json, UnresolvedStretch stretch)
    {
        json.WriteString("series", stretch.Series);
        json.WriteString("from", stretch.From.ToString());
        json.WriteString("to", stretch.To.ToString());
        json.WriteNumber("leastEss", Math.Floor(stretch.LeastEss));
        json.WriteBoolean("detectable", stretch.IsDetectable);
    }

    /// <summary>Diagnostics count as summaries, even where the fit made them to know when to stop.</summary>
    private static void WriteSeconds(Utf8JsonWriter json, RunSeconds seconds, double judging)
    {
        const int Decimals = 4;
        json.WriteNumber("inference", Math.Round(seconds.Inference - judging, Decimals));
        json.WriteNumber("summaries", Math.Round(seconds.Summaries + judging, Decimals));
        json.WriteNumber("total", Math.Round(seconds.Total, Decimals));
    }
}
