using System.Text.Json;

namespace Fenrir.IO;

/// <summary>Writes a model as the keys of a model file.</summary>
internal static class ModelWriter
{
    public static void Write(Utf8JsonWriter json, Model model)
    {
        json.WriteNumber("version", ModelFile.Version);
        json.Optional("step", model.Step is { Unit: StepUnit.Number } number ? number.Size : null);
        json.Optional("step", model.Step is { Unit: not StepUnit.Number } duration ? duration.ToString() : null);
        if (model.Components.IsEmpty)
        {
            json.Texts("stateNames", model.MatrixStateNames);
            WriteBySeries(json, "matrices", model.Matrices, steps => json.Objects("steps", steps, step =>
                {
                    json.Numbers("F", step.F);
                    json.Matrix("G", step.G, step.F.Length);
                    json.Matrix("W", step.W, step.F.Length);
                    json.WriteNumber("gamma", step.Gamma);
                }));
        }
        else
        {
            json.Objects("components", model.Components, component => WriteComponent(json, component));
        }

        json.Optional("initialVariance", model.InitialVariance);
        WriteBySeries(json, "initialStates", model.InitialStates, start =>
        {
            json.Matrix("mean", start.Mean, start.Mean.Length / start.States);
            json.Matrix("variance", start.Variance, start.States);
        });
        json.Object("covariancePrior", () =>
        {
            json.Optional("degreesOfFreedom", model.Covariance.DegreesOfFreedom);
            if (model.Covariance.ShapeMatrix is { } matrix)
            {
                json.Matrix("shape", matrix, (int)Math.Sqrt(matrix.Length));
            }
            else
            {
                json.WriteString("shape", Key(model.Covariance.Shape));
            }

            WritePrior(json, "scale", model.Covariance.Scale);
        });
    }

    /// <summary>The name of an enumeration's value as files spell it.</summary>
    public static string Key(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    private static void WriteBySeries<T>(Utf8JsonWriter json, string key, BySeries<T> values, Action<T> write)
        where T : class
    {
        if (values.All.Any())
        {
            IEnumerable<string?> names = values.Shared is null ? values.Named.Keys : values.Named.Keys.Prepend(null);
            json.Objects(key, names.Zip(values.All), entry =>
            {
                json.Optional("series", entry.First);
                write(entry.Second);
            });
        }
    }

    private static void WriteComponent(Utf8JsonWriter json, Component component)
    {
        (string kind, string[] priorKeys) = component switch
        {
            LevelComponent => ("level", ["variance"]),
            TrendComponent => ("trend", ["levelVariance", "slopeVariance", "damping"]),
            SeasonComponent => ("season", ["variance"]),
            FadingComponent or LagComponent => ("autoregression", ["variance", "coefficient"]),
            RegressionComponent => (
                component.Priors.IsEmpty ? "regression" : "dynamicRegression",
                (string[])["variance"]
            ),
            _ => (Key(((Intervention)component).Kind), []),
        };
        json.WriteString("kind", kind);
        json.Optional(
            component is RegressionComponent ? "covariate" : "name",
            component.StateNames.Length > 0 ? component.Name : null
        );
        switch (component)
        {
            case SeasonComponent season:
                json.WriteNumber("period", season.Period);
                json.WriteNumber("harmonics", season.Harmonics);
                break;
            case LagComponent lags:
                json.Numbers("coefficients", lags.Coefficients);
                break;
            case RegressionComponent { Levels.IsEmpty: false } regression:
                json.Texts("levels", regression.Levels);
                break;
            case Intervention intervention:
                json.WriteString("time", intervention.Time.ToString());
                json.Optional("factor", intervention.Kind == InterventionKind.LevelShift ? null : intervention.Factor);
                json.Optional("series", intervention.Series);
                break;
        }

        foreach ((string key, Prior? prior) in priorKeys.Zip(component.Priors))
        {
            WritePrior(json, key, prior);
        }

        if (component.InitialVariances.Length > 1)
        {
            json.Numbers("initialVariance", component.InitialVariances);
        }
        else if (component.InitialVariances is [double variance] && component.StateNames.Length > 0)
        {
            json.WriteNumber("initialVariance", variance);
        }
    }

    private static void WritePrior(Utf8JsonWriter json, string key, Prior? prior)
    {
        if (prior is { IsLearned: true })
        {
            json.Object(key, () =>
                json.Numbers(
                    Key(prior.Kind),
                    prior.Kind == PriorKind.HalfNormal ? [prior.First] : [prior.First, prior.Second]
                )
            );
        }
        else
        {
            json.Optional(key, prior?.First);
        }
    }
}
