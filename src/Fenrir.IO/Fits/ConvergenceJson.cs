using System.Text.Json;

namespace Fenrir.IO;

/// <summary>How far the chains came, kept in a saved fit so that no command has to measure it again.</summary>
internal static class ConvergenceJson
{
    public static void Write(Utf8JsonWriter json, Convergence convergence)
    {
        json.Object("overall", () => WriteMixing(json, convergence.Overall));
        json.Object("failing", () => WriteMixing(json, convergence.Failing));
        json.Object("rough", () => WriteMixing(json, convergence.Rough));
        json.Objects("unresolved", convergence.Unresolved, run => WriteRun(json, run));
    }

    public static Convergence Read(JsonPlace at, Design design)
    {
        int rows = design.Counts.Replicates().Count();
        return new(
            ReadMixing(at["overall"]),
            ReadMixing(at["failing"]),
            ReadMixing(at["rough"]),
            [.. at["unresolved"].Items().Select(run => ReadRun(run, design.Categories, rows))]
        );
    }

    private static void WriteMixing(Utf8JsonWriter json, Mixing mixing)
    {
        json.WriteNumber("leastEss", mixing.LeastEss);
        json.WriteNumber("leastTailEss", mixing.LeastTailEss);
        json.WriteNumber("worstRhat", mixing.WorstRhat);
        json.Texts("slow", mixing.Slow);
    }

    private static Mixing ReadMixing(JsonPlace at) =>
        new(at["leastEss"].Number(), at["leastTailEss"].Number(), at["worstRhat"].Number(), [.. at["slow"].Texts()]);

    private static void WriteRun(Utf8JsonWriter json, SlowRun run)
    {
        json.WriteNumber("category", run.Category);
        json.WriteNumber("firstRow", run.FirstRow);
        json.WriteNumber("lastRow", run.LastRow);
        json.WriteNumber("leastEss", run.LeastEss);
        json.WriteBoolean("detectable", run.IsDetectable);
    }

    private static SlowRun ReadRun(JsonPlace at, int categories, int rows) =>
        new(
            ReadIndex(at["category"], categories),
            ReadIndex(at["firstRow"], rows),
            ReadIndex(at["lastRow"], rows),
            at["leastEss"].Number(),
            at["detectable"].Flag()
        );

    private static int ReadIndex(JsonPlace at, int count) =>
        (uint)at.Integer() < count
            ? at.Integer()
            : throw at.Refuse(
                "The saved fit is damaged: it is out of range. Restore it from a copy, or make it again."
            );
}
