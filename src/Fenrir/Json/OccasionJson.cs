using System.Text.Json;

namespace Fenrir;

/// <summary>Occasions in the headers of saved files.</summary>
internal static class OccasionJson
{
    public static void Write(Utf8JsonWriter json, Occasion occasion)
    {
        json.WriteString("series", occasion.Series);
        json.WriteString("time", occasion.Time.ToString());
        if (!occasion.Covariates.Names.IsEmpty)
        {
            json.Object("covariates", () =>
            {
                foreach (string name in occasion.Covariates.Names)
                {
                    json.WriteString(name, occasion.Covariates[name]);
                }
            });
        }
    }

    public static Occasion Read(JsonPlace at) =>
        new(
            at["time"].Text(),
            at["series"].Text(),
            at.Find("covariates") is { } values
                ? values.Keys().Aggregate(Covariates.None, (all, name) => all.With(name, values[name].Text()))
                : null
        );
}
