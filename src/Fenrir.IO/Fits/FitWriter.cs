using System.Runtime.InteropServices;
using System.Text.Json;

namespace Fenrir.IO;

/// <summary>Writes a saved fit in the newest format: docs/saved-files.md.</summary>
internal sealed class FitWriter(Posterior posterior, SourceColumns? columns, CancellationToken cancellation)
{
    private readonly FitRecord fit = posterior.Fit;
    private readonly CountTable counts = posterior.Counts;

    /// <summary>The bytes of one draw.</summary>
    public static long DrawBytes(IEngine engine) =>
        (sizeof(double) * engine.Design.Space.Parameters.Count) + (sizeof(float) * engine.DrawWidth);

    public void Write(Stream stream)
    {
        long countBytes = (long)sizeof(long) * counts.Rows.Length * counts.Categories.Length;
        FitFile.Format.Write(
            stream,
            Container.Header(WriteHeader),
            countBytes + (fit.Draws * DrawBytes(fit.Engine)),
            WriteArrays
        );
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
        Model model = fit.Design.Space.Model;
        json.WriteString(
            "arrays",
            "int64 counts[samples][categories]; then for each chain and each of its draws, float64 "
                + $"parameters[parameters] and {fit.Engine.DrawLayout}; "
                + "replicates are in the order that 'replicates' names"
        );
        json.WriteString("method", ModelWriter.Key(fit.Settings.Method));
        MethodJson.WriteSettings(json, fit.Settings);
        json.WriteNumber("seed", fit.Seed);
        json.WriteNumber("warmup", fit.Warmup);
        json.WriteNumber("drawsPerChain", fit.DrawsPerChain);
        json.Objects("chains", fit.Chains, chain => ChainJson.Write(json, chain));
        json.Object("mixing", () => ConvergenceJson.Write(json, posterior.MeasureConvergence(cancellation)));
        json.Object("model", () => ModelWriter.Write(json, model));
        if (fit.StatedModel is { } stated)
        {
            json.Object("statedModel", () => ModelWriter.Write(json, stated));
        }

        json.WriteBoolean("stepIsDefault", model.StepIsDefault);
        json.WriteString("replicates", ModelWriter.Key(fit.Design.Order));
        json.Texts("parameters", fit.Design.Space.Parameters.Names);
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

        IDrawMaker? workspace = null;
        for (int draw = 0; draw < fit.Draws; draw++)
        {
            cancellation.ThrowIfCancellationRequested();
            write(MemoryMarshal.AsBytes(fit.ParametersOf(draw)));
            using DrawLease kept = fit.Kept.Read(fit, draw, ref workspace);
            write(MemoryMarshal.AsBytes(kept.Values));
        }
    }
}
