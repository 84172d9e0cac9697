using System.Text.Json;

namespace Fenrir;

/// <summary>Priors in model files: a number, or an object with one key that names the family.</summary>
internal static class PriorJson
{
    public static Prior? Find(JsonPlace parent, string key) => parent.Find(key)?.Build(Read);

    public static Prior Read(JsonPlace at)
    {
        if (at.Kind == JsonValueKind.Number)
        {
            return Prior.Fixed(at.Number());
        }

        string[] families =
            at.Kind == JsonValueKind.Object
                ? [.. at.Only("inverseGamma", "logNormal", "halfNormal", "beta").Keys()]
                : [];
        if (families is not [string family])
        {
            throw at.Refuse(
                "It must be a number without quotes, or one prior such as {\"inverseGamma\": [2, 0.1]}. "
                    + "Leave it out to learn it under the default prior."
            );
        }

        return (family, at[family].OneOrMoreNumbers()) switch
        {
            ("inverseGamma", [double shape, double scale]) => Prior.InverseGamma(shape, scale),
            ("logNormal", [double mean, double sd]) => Prior.LogNormal(mean, sd),
            ("beta", [double a, double b]) => Prior.Beta(a, b),
            ("halfNormal", [double sd]) => Prior.HalfNormal(sd),
            ("halfNormal", _) => throw at.Refuse($"'{family}' takes one number."),
            _ => throw at.Refuse($"'{family}' takes a list of two numbers."),
        };
    }

    public static void RequireOneSpread(JsonPlace at)
    {
        if (at.Find("initialVariance") is not null && at.Find("initialScale") is not null)
        {
            throw at.Refuse(
                "It has both initialVariance and initialScale, which say the same thing. Keep one of them."
            );
        }
    }

    /// <summary>
    /// Writes nothing for a prior that is left to its default. Without a key, it is an item of a list.
    /// </summary>
    public static void Write(Utf8JsonWriter json, string? key, Prior? prior)
    {
        if (prior is { IsLearned: true })
        {
            double[] numbers = prior.Kind == PriorKind.HalfNormal ? [prior.First] : [prior.First, prior.Second];
            json.Object(key, () => json.Numbers(ModelWriter.Key(prior.Kind), numbers));
        }
        else if (prior is not null)
        {
            json.Key(key);
            json.WriteNumberValue(prior.First);
        }
    }

    public static void WriteSpread(Utf8JsonWriter json, InitialSpread? spread)
    {
        string key = spread is { IsScale: true } ? "initialScale" : "initialVariance";
        if (spread is { Entries: [Prior only] })
        {
            Write(json, key, only);
        }
        else if (spread is not null)
        {
            json.List(key, spread.Entries, entry => Write(json, null, entry));
        }
    }
}
