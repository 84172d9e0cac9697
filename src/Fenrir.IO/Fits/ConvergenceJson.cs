using System.Text.Json;

namespace Fenrir.IO;

/// <summary>How far the chains came, kept in a saved fit so that no command has to measure it again.</summary>
internal static class ConvergenceJson
{
    public static void Write(Utf8JsonWriter json, Convergence convergence)
    {
        json.Object("parameters", () => WriteMixing(json, convergence.Parameters));
        json.Object("cells", () => WriteMixing(json, convergence.Cells));
        json.Object("judged", () => WriteMixing(json, convergence.Judged));
        json.WriteBoolean("parametersResolved", convergence.ParametersResolved);
        json.WriteBoolean("cellsResolved", convergence.CellsResolved);
        json.Objects("unresolved", convergence.Unresolved, run => WriteRun(json, run));
    }

    public static Convergence Read(JsonPlace at, Design design) =>
        new(
            ReadMixing(at["parameters"]),
            ReadMixing(at["cells"]),
            ReadMixing(at["judged"]),
            at["parametersResolved"].Flag(),
            at["cellsResolved"].Flag(),
            [.. at["unresolved"].Items().Select(run => ReadRun(run, design))]
        );

    private static void WriteMixing(Utf8JsonWriter json, Mixing mixing)
    {
        json.WriteNumber("count", mixing.Count);
        json.WriteNumber("slowCount", mixing.SlowCount);
        json.WriteNumber("leastEss", mixing.LeastEss);
        json.WriteNumber("leastTailEss", mixing.LeastTailEss);
        json.WriteNumber("worstRhat", mixing.WorstRhat);
        json.Texts("slow", mixing.Slow);
    }

    private static Mixing ReadMixing(JsonPlace at) =>
        new(
            at["count"].Integer(),
            at["slowCount"].Integer(),
            at["leastEss"].Number(),
            at["leastTailEss"].Number(),
            at["worstRhat"].Number(),
            [.. at["slow"].Texts()]
        );

    private static void WriteRun(Utf8JsonWriter json, SlowRun run)
    {
        json.WriteNumber("category", run.Category);
        json.WriteNumber("firstSample", run.FirstSample);
        json.WriteNumber("lastSample", run.LastSample);
        json.WriteNumber("leastEss", run.LeastEss);
        json.WriteBoolean("detectable", run.IsDetectable);
    }

    private static SlowRun ReadRun(JsonPlace at, Design design) =>
        new(
            ReadIndex(at["category"], design.Categories),
            ReadIndex(at["firstSample"], design.Samples),
            ReadIndex(at["lastSample"], design.Samples),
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
