using System.Text.Json;

namespace Fenrir.IO;

/// <summary>A method and its settings, in saved fits and in run.json.</summary>
internal static class MethodJson
{
    public static void WriteSettings(Utf8JsonWriter json, MethodSettings settings)
    {
        switch (settings)
        {
            case ExactSettings exact:
                json.WriteNumber("targetAcceptance", exact.TargetAcceptance);
                json.WriteBoolean("everyCell", exact.EveryCell);
                if (exact.HasFaultySampler)
                {
                    json.WriteBoolean("faultySampler", true);
                }
                break;
            case BootstrapSettings bootstrap:
                json.WriteNumber("pseudoCount", bootstrap.PseudoCount);
                json.WriteBoolean("gibbs", bootstrap.Gibbs);
                break;
        }
    }

    public static MethodSettings Read(JsonPlace at)
    {
        // Format 1 has the method's one setting under "tuning", and does not say whether the Gibbs step was used.
        // Its verdicts covered every cell.
        double Setting(string key) => (at.Find("tuning") ?? at[key]).Number();

        FitMethod method = at["method"].OneOf<FitMethod>();
        return method == FitMethod.Exact
            ? new ExactSettings(Setting("targetAcceptance"), EveryCell: at.Find("everyCell")?.Flag() ?? true)
            {
                HasFaultySampler = at.Find("tuning") is not null || at.Find("faultySampler")?.Flag() is true,
            }
            : new BootstrapSettings(
                Plain: method == FitMethod.PlainBootstrap,
                Setting("pseudoCount"),
                Gibbs: at.Find("gibbs")?.Flag() ?? false
            );
    }
}
