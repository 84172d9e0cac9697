using System.Runtime.InteropServices;
using System.Text.Json;

namespace Fenrir.IO;

/// <summary>Writes a saved fit in the newest format: docs/files.md, "Saved fits and trackers".</summary>
internal sealed class FitWriter(FitRecord fit, SourceColumns? columns, CancellationToken cancellation)
{
    private const string Arrays =
        "int64 counts[samples][categories]; then for each chain and each of its draws, float64 "
        + "parameters[parameters] and float32 offsets[samples with counts][categories - 1], where eta = "
        + "offsets + ln((count + 0.5) / (last category's count + 0.5)); replicates are in the order that "
        + "'replicates' names";

    private readonly CountTable counts = fit.Problem.Counts;

    /// <summary>The bytes of one draw.</summary>
    public static long DrawBytes(Problem problem) =>
        (sizeof(double) * problem.Space.Parameters.Count) + (sizeof(float) * problem.RatioCells);

    public void Write(Stream stream)
    {
        long countBytes = (long)sizeof(long) * counts.Rows.Length * counts.Categories.Length;
        FitFile.Format.Write(stream, WriteHeader, countBytes + (fit.Draws * DrawBytes(fit.Problem)), WriteArrays);
    }

    private static void WriteSample(Utf8JsonWriter json, CountRow row)
    {
        OccasionJson.Write(json, row.Occasion);
        if (!row.Unasked.IsEmpty)
        {
            json.List("unasked", row.Unasked, json.WriteNumberValue);
        }
    }

    private void WriteHeader(Utf8JsonWriter json)
    {
        Model model = fit.Problem.Space.Model;
        json.WriteString("arrays", Arrays);
        json.WriteString("method", ModelWriter.Key(fit.Settings.Method));
        MethodJson.WriteSettings(json, fit.Settings);
        json.WriteNumber("seed", fit.Seed);
        json.WriteNumber("warmup", fit.Warmup);
        json.WriteNumber("drawsPerChain", fit.DrawsPerChain);
        json.Objects("chains", fit.Chains, chain => ChainJson.Write(json, chain));
        json.Object("convergence", () => ConvergenceJson.Write(json, fit.MeasureConvergence(cancellation)));
        json.Object("model", () => ModelWriter.Write(json, model));
        json.WriteBoolean("stepIsDefault", model.StepIsDefault);
        json.WriteString("replicates", ModelWriter.Key(fit.Problem.Order));
        json.Texts("parameters", fit.Problem.Space.Parameters.Names);
        json.Texts("categories", counts.Categories);
        if (counts.AllCategories.Length > counts.Categories.Length)
        {
            json.Texts("allCategories", counts.AllCategories);
        }

        json.Optional("file", counts.FileName);
        MessageJson.Write(json, counts.Messages);
        if (columns is not null)
        {
            json.Object("columns", () => columns.Write(json));
        }

        json.Objects("samples", counts.Rows, row => WriteSample(json, row));
    }

    private void WriteArrays(ByteSink write)
    {
        foreach (CountRow row in counts.Rows)
        {
            write(MemoryMarshal.AsBytes(row.Counts.AsSpan()));
        }

        DirichletBootstrap? workspace = null;
        for (int draw = 0; draw < fit.Draws; draw++)
        {
            cancellation.ThrowIfCancellationRequested();
            write(MemoryMarshal.AsBytes(fit.ParametersOf(draw)));
            using DrawLease ratios = fit.Ratios.Read(fit, draw, ref workspace);
            write(MemoryMarshal.AsBytes(ratios.Values));
        }
    }
}
