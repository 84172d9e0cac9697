using System.Text.Json;

namespace Fenrir;

/// <summary>The values of a model file's "covariance".</summary>
internal enum CovarianceKind
{
    Full,
    Factors,
}

/// <summary>Writes a model as the keys of a model file.</summary>
internal static class ModelWriter
{
    /// <summary>The newest version, which is the one written. A file that names none is version 1.</summary>
    public const int Version = 4;

    public static void Write(Utf8JsonWriter json, Model model)
    {
        json.WriteNumber("version", Version);
        if (model.Step is { IsCalendar: true } duration)
        {
            json.WriteString("step", duration.ToString());
        }
        else
        {
            json.Optional("step", model.Step?.Size);
        }

        json.Optional("compare", model.Compared?.Covariate);
        json.Optional("against", model.Compared?.Against);
        if (model.Components.IsEmpty)
        {
            json.Texts("stateNames", model.MatrixStateNames);
            WriteBySeries(json, "matrices", model.Matrices, steps =>
                json.Objects("steps", steps, step => WriteStep(json, step))
            );
        }
        else if (!model.ComponentsAreDefault)
        {
            json.Objects("components", model.Components, component => ComponentJson.Write(json, component));
        }

        PriorJson.WriteSpread(json, model.Spread);
        WriteBySeries(json, "initialStates", model.InitialStates, start => WriteInitialState(json, start));
        if (model.FamilyIsOpen)
        {
            return;
        }

        WriteFamily(json, model);
        if (model.HasFactors)
        {
            PriorJson.Write(json, "covarianceScale", model.Covariance.Scale);
        }
        else
        {
            json.Object("covariancePrior", () => WriteCovariance(json, model.Covariance));
        }
    }

    public static void WriteFamily(Utf8JsonWriter json, Model model)
    {
        json.WriteString("covariance", Key(model.HasFactors ? CovarianceKind.Factors : CovarianceKind.Full));
        json.Optional("factors", model.Covariance.Factors);
    }

    /// <summary>The name of an enumeration's value as files spell it.</summary>
    public static string Key(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    private static void WriteStep(Utf8JsonWriter json, StepMatrices step)
    {
        json.Numbers("F", step.F);
        json.Matrix("G", step.G, step.F.Length);
        json.Matrix("W", step.W, step.F.Length);
        json.WriteNumber("gamma", step.Gamma);
    }

    private static void WriteInitialState(Utf8JsonWriter json, InitialState start)
    {
        json.Matrix("mean", start.Mean, start.Mean.Length / start.States);
        json.Matrix("variance", start.Variance, start.States);
    }

    private static void WriteCovariance(Utf8JsonWriter json, CovariancePrior prior)
    {
        json.Optional("degreesOfFreedom", prior.DegreesOfFreedom);
        if (prior.ShapeMatrix is { } matrix)
        {
            json.Matrix("shape", matrix, (int)Math.Sqrt(matrix.Length));
        }
        else
        {
            json.WriteString("shape", Key(prior.Shape));
        }

        PriorJson.Write(json, "scale", prior.Scale);
    }

    /// <summary>The value for all series comes first, and names none.</summary>
    private static void WriteBySeries<T>(Utf8JsonWriter json, string key, BySeries<T> values, Action<T> write)
        where T : class
    {
        if (!values.All.Any())
        {
            return;
        }

        IEnumerable<string?> names = values.Shared is null ? values.Named.Keys : values.Named.Keys.Prepend(null);
        json.Objects(key, names.Zip(values.All), WriteEntry);

        void WriteEntry((string? Series, T Value) entry)
        {
            json.Optional("series", entry.Series);
            write(entry.Value);
        }
    }
}
