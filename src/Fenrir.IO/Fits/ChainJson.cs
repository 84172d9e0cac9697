using System.Text.Json;

namespace Fenrir.IO;

/// <summary>How each chain went, in saved fits and in run.json.</summary>
internal static class ChainJson
{
    public static void Write(Utf8JsonWriter json, ChainReport chain)
    {
        json.WriteNumber("number", chain.Number);
        json.WriteNumber("divergences", chain.Divergences);
        json.WriteNumber("stepSize", chain.StepSize);
        json.WriteNumber("trajectoryLength", chain.Length);
        json.WriteNumber("acceptance", chain.Acceptance);
        json.WriteNumber("gradients", chain.Gradients);
        json.WriteNumber("thinning", chain.Thinning);
        json.WriteNumber("secondWarmup", chain.SecondWarmup);
        json.Optional("resumedWarmup", chain.ResumedWarmup);
        json.Optional("trajectories", chain.Trajectories);
        WriteMode(json, chain.Mode);
    }

    public static void WriteMode(Utf8JsonWriter json, ModeSearch? search)
    {
        if (search is { } mode)
        {
            json.WriteStartObject("mode");
            json.WriteNumber("logDensity", mode.LogDensity);
            json.WriteNumber("evaluations", mode.Evaluations);
            json.WriteString("status", ModelWriter.Key(mode.Status));
            json.WriteEndObject();
        }
    }

    public static ChainReport Read(JsonPlace at) =>
        new(
            at["number"].Integer(),
            at["divergences"].Integer(),
            at["stepSize"].Number(),
            at["trajectoryLength"].Number(),
            at["acceptance"].Number(),
            at["gradients"].Long(),
            at["thinning"].Integer(),
            at.Find("mode") is { } mode ? ReadMode(mode) : null
        )
        {
            SecondWarmup = at.Find("secondWarmup")?.Integer() ?? 0,
            ResumedWarmup = at.Find("resumedWarmup")?.Integer(),
            Trajectories = at.Find("trajectories")?.Long(),
        };

    private static ModeSearch ReadMode(JsonPlace at) =>
        new(at["logDensity"].Number(), at["evaluations"].Long(), at["status"].OneOf<ModeStatus>());
}
