using System.Text.Json;

namespace Fenrir;

/// <summary>Components in model files.</summary>
internal static class ComponentJson
{
    /// <summary>The keys of each kind, besides "kind" itself.</summary>
    private static readonly Dictionary<string, string[]> Keys = new()
    {
        ["level"] = WithStates("name", "variance", "partOf"),
        ["trend"] = WithStates("name", "damping", "levelVariance", "slopeVariance"),
        ["drift"] = WithStates("name", "origin"),
        ["season"] = WithStates("name", "period", "harmonics", "variance"),
        ["autoregression"] = WithStates("name", "variance", "coefficient", "coefficients"),
        ["regression"] = WithStates("covariate", "levels", "centre", "responses"),
        ["dynamicRegression"] = WithStates("covariate", "levels", "centre", "variance", "responses"),
        ["response"] = ["effect", "initialVariance", "initialScale"],
        ["course"] = WithStates("covariate", "knots"),
        ["levelShift"] = WithStates("name", "time", "series", "responses"),
        ["looseStep"] = ["time", "factor", "series"],
        ["downWeight"] = ["time", "factor", "series"],
    };

    public static Component Read(JsonPlace at)
    {
        string kind = at["kind"].Build(KnownKind);
        Component component = ReadKind(kind, at.Only(["kind", .. Keys[kind]]));
        if (component is RegressionComponent regression)
        {
            component = regression.WithCentre(at.Find("centre")?.Number());
        }

        component = at.Find("shared") is { } sharing ? Share(component, sharing) : component;
        component = at.Find("responses")?.Flag() == false ? component.WithoutResponses() : component;
        PriorJson.RequireOneSpread(at);
        if (at.Find("initialScale") is { } scales)
        {
            JsonPlace[] entries = scales.Kind == JsonValueKind.Array ? scales.Items() : [scales];
            return component.WithInitialScale(Array.ConvertAll(entries, PriorJson.Read));
        }

        return at.Find("initialVariance") is { } variances
            ? component.WithInitialVariance(variances.OneOrMoreNumbers())
            : component;
    }

    public static void Write(Utf8JsonWriter json, Component component)
    {
        json.WriteString("kind", KindOf(component));
        if (component.StateNames.Length > 0)
        {
            (string key, string name) = component switch
            {
                RegressionComponent => ("covariate", component.Name),
                CourseComponent course => ("covariate", course.Covariate),
                ResponseComponent response => ("effect", response.EffectName),
                _ => ("name", component.Name),
            };
            json.WriteString(key, name);
        }

        WriteSettings(json, component);
        WriteSharing(json, component.Sharing);
        json.Optional("partOf", component.PartOf);
        if (component.DeclinesResponses)
        {
            json.WriteBoolean("responses", false);
        }

        foreach ((string key, Prior? prior) in component.PriorKeys.Zip(component.Priors))
        {
            PriorJson.Write(json, key, prior);
        }

        PriorJson.WriteSpread(json, component.StateNames.Length > 0 ? component.Spread : null);
    }

    private static string[] WithStates(params string[] keys) => [.. keys, "shared", "initialVariance", "initialScale"];

    private static string KnownKind(JsonPlace at) =>
        Keys.ContainsKey(at.Text())
            ? at.Text()
            : throw new InputException(Wording.Unknown(at.Text(), [.. Keys.Keys], "kind of component"));

    private static Component ReadKind(string kind, JsonPlace at)
    {
        string? name = at.Find("name")?.Text();
        string? Series() => at.Find("series")?.Text();
        string[]? levels = at.Find("levels")?.Texts();
        Prior? variance = PriorJson.Find(at, "variance");
        return kind switch
        {
            "level" => Component.Level(variance, name ?? kind).AsPartOf(at.Find("partOf")?.Text()),
            "trend" => Component.Trend(
                PriorJson.Find(at, "damping"),
                PriorJson.Find(at, "levelVariance"),
                PriorJson.Find(at, "slopeVariance"),
                name ?? kind
            ),
            "drift" => at.Find("origin")?.Build(origin => Component.Drift(name ?? kind, origin.Text()))
                ?? Component.Drift(name ?? kind),
            "season" => ReadSeason(at, variance, name ?? kind),
            "autoregression" => ReadAutoregression(at, variance, name ?? "ar"),
            "regression" => Component.Regression(at["covariate"].Text(), levels),
            "dynamicRegression" => Component.DynamicRegression(at["covariate"].Text(), variance, levels),
            "response" => Component.Response(at["effect"].Text()),
            "course" => Component.Course(at["covariate"].Text(), at.Find("knots")?.Numbers()),
            "levelShift" when at.Find("series") is { Kind: JsonValueKind.Array } several => Component.LevelShiftIn(
                at["time"].Text(),
                several.Texts(),
                name ?? "shift"
            ),
            "levelShift" => Component.LevelShift(at["time"].Text(), Series(), name ?? "shift"),
            "looseStep" => Component.LooseStep(at["time"].Text(), at["factor"].Number(), Series()),
            _ => Component.DownWeight(at["time"].Text(), at["factor"].Number(), Series()),
        };
    }

    private static Component Share(Component component, JsonPlace sharing) =>
        sharing.Kind switch
        {
            JsonValueKind.String when bool.TryParse(sharing.Text(), out _) => throw sharing.Refuse(
                "In quotes it would name a covariate. Write true or false without them."
            ),
            JsonValueKind.String => component.SharedBy(sharing.Text()),
            JsonValueKind.True => component.Shared(),
            JsonValueKind.False => component,
            _ => throw sharing.Refuse("It must be true, false, or the name of a covariate in quotes."),
        };

    private static void WriteSharing(Utf8JsonWriter json, Sharing? sharing)
    {
        json.Optional("shared", sharing?.Covariate);
        if (sharing == Sharing.ByAll)
        {
            json.WriteBoolean("shared", true);
        }
    }

    private static void WriteSeries(Utf8JsonWriter json, IReadOnlyList<string> series)
    {
        json.Optional("series", series is [string only] ? only : null);
        if (series.Count > 1)
        {
            json.Texts("series", series);
        }
    }

    private static Component ReadSeason(JsonPlace at, Prior? variance, string name)
    {
        JsonPlace period = at["period"];
        int harmonics = at.Find("harmonics")?.Integer() ?? 1;
        return period.Kind == JsonValueKind.String
            ? Component.SeasonLasting(period.Build(text => TimeStep.Parse(text.Text())), harmonics, variance, name)
            : Component.Season(period.Number(), harmonics, variance, name);
    }

    private static Component ReadAutoregression(JsonPlace at, Prior? variance, string name) =>
        (at.Find("coefficients"), PriorJson.Find(at, "coefficient")) switch
        {
            (null, var coefficient) => Component.Autoregression(coefficient, variance, name),
            ({ } lags, null) => Component.Lags(lags.Numbers(), variance, name),
            _ => throw at.Refuse("It has both coefficient and coefficients. Keep one of them."),
        };

    private static string KindOf(Component component) =>
        component switch
        {
            LevelComponent => "level",
            TrendComponent => "trend",
            DriftComponent => "drift",
            ResponseComponent => "response",
            CourseComponent => "course",
            SeasonComponent => "season",
            FadingComponent or LagComponent => "autoregression",
            RegressionComponent => component.Priors.IsEmpty ? "regression" : "dynamicRegression",
            _ => ModelWriter.Key(((Intervention)component).Kind),
        };

    /// <summary>The keys that are neither priors nor names.</summary>
    private static void WriteSettings(Utf8JsonWriter json, Component component)
    {
        switch (component)
        {
            case SeasonComponent season:
                json.Optional("period", season.Duration?.ToString());
                json.Optional("period", season.Duration is null ? season.Period : null);
                json.WriteNumber("harmonics", season.Harmonics);
                break;
            case DriftComponent drift:
                json.Optional("origin", drift.Origin);
                break;
            case CourseComponent { Knots.IsEmpty: false } course:
                json.Numbers("knots", course.Knots);
                break;
            case LagComponent lags:
                json.Numbers("coefficients", lags.Coefficients);
                break;
            case RegressionComponent { Levels.IsEmpty: false } labelled:
                json.Texts("levels", labelled.Levels);
                break;
            case RegressionComponent numeric:
                json.Optional("centre", numeric.Centre);
                break;
            case Intervention intervention:
                json.WriteString("time", intervention.Time.ToString());
                json.Optional("factor", intervention.Kind == InterventionKind.LevelShift ? null : intervention.Factor);
                WriteSeries(json, intervention.Series);
                break;
        }
    }
}
