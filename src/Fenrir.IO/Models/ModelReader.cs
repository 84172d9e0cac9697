using System.Text.Json;

namespace Fenrir.IO;

/// <summary>Builds a model from the JSON of a model file.</summary>
internal static class ModelReader
{
    private static readonly string[] Kinds =
    [
        "level",
        "trend",
        "season",
        "autoregression",
        "regression",
        "dynamicRegression",
        "levelShift",
        "looseStep",
        "downWeight",
    ];

    public static Model Read(JsonPlace file) =>
        file.Build(root =>
        {
            if (root.Find("version") is { } version && version.Integer() is not ModelFile.Version and var other)
            {
                throw version.Refuse(
                    $"It is a model file of version {other}, and this release reads version {ModelFile.Version}. {(other > ModelFile.Version ? "Upgrade Fenrir.Native." : "Correct the number.")}"
                );
            }

            root.Only(
                "version",
                "step",
                "components",
                "matrices",
                "stateNames",
                "initialVariance",
                "initialStates",
                "covariancePrior"
            );
            Model model = (root.Find("components"), root.Find("matrices")) switch
            {
                ({ }, { }) => throw root.Refuse("It has both components and matrices. Keep one of them."),
                (null, { } matrices) => ReadMatrices(matrices, root.Find("stateNames")?.Texts()),
                _ when root.Find("stateNames") is { } names => throw names.Refuse(
                    "State names go with matrices. Give a component a \"name\" instead."
                ),
                ({ } components, null) => components.Build(list =>
                    Model.Of(list.Items().Select(item => item.Build(ReadComponent)))
                ),
                _ => Model.Default,
            };
            model = root.Find("step")?.Build(step => model.WithStep(step.Text())) ?? model;
            model = root.Find("initialVariance")?.Build(variance => model.WithInitialVariance(variance.Number()))
                ?? model;
            foreach (JsonPlace start in root.Find("initialStates")?.Items() ?? [])
            {
                model = start
                    .Only("series", "mean", "variance")
                    .Build(at =>
                        model.WithInitialState(at["mean"].Matrix(), at["variance"].Matrix(), at.Find("series")?.Text())
                    );
            }

            return root.Find("covariancePrior")?.Build(prior => model.WithCovariancePrior(ReadCovariance(prior)))
                ?? model;
        });

    private static Component ReadComponent(JsonPlace at)
    {
        string kind = at["kind"].Build(text => Kinds[Wording.IndexOf(text.Text(), Kinds, "kind of component")]);
        at.Only([
            "kind",
            .. kind switch
            {
                "level" => (string[])["name", "initialVariance", "variance"],
                "trend" => ["name", "initialVariance", "damping", "levelVariance", "slopeVariance"],
                "season" => ["name", "initialVariance", "period", "harmonics", "variance"],
                "autoregression" =>
                [
                    "name",
                    "initialVariance",
                    "variance",
                    at.Find("coefficients") is null ? "coefficient" : "coefficients",
                ],
                "regression" => ["initialVariance", "covariate", "levels"],
                "dynamicRegression" => ["initialVariance", "covariate", "levels", "variance"],
                "levelShift" => ["name", "initialVariance", "time", "series"],
                _ => ["time", "factor", "series"],
            },
        ]);

        string? name = at.Find("name")?.Text();
        string? series = at.Find("series")?.Text();
        Prior? variance = ReadPrior(at, "variance");
        Component component = kind switch
        {
            "level" => Component.Level(variance, name ?? kind),
            "trend" => Component.Trend(
                ReadPrior(at, "damping"),
                ReadPrior(at, "levelVariance"),
                ReadPrior(at, "slopeVariance"),
                name ?? kind
            ),
            "season" => Component.Season(
                at["period"].Number(),
                at.Find("harmonics")?.Integer() ?? 1,
                variance,
                name ?? kind
            ),
            "autoregression" when at.Find("coefficients") is { } lags => Component.Lags(
                lags.Numbers(),
                variance,
                name ?? "ar"
            ),
            "autoregression" => Component.Autoregression(ReadPrior(at, "coefficient"), variance, name ?? "ar"),
            "regression" => Component.Regression(at["covariate"].Text(), at.Find("levels")?.Texts()),
            "dynamicRegression" => Component.DynamicRegression(
                at["covariate"].Text(),
                variance,
                at.Find("levels")?.Texts()
            ),
            "levelShift" => Component.LevelShift(at["time"].Text(), series, name ?? "shift"),
            "looseStep" => Component.LooseStep(at["time"].Text(), at["factor"].Number(), series),
            _ => Component.DownWeight(at["time"].Text(), at["factor"].Number(), series),
        };
        return at.Find("initialVariance") is { } initial
            ? component.WithInitialVariance(initial.OneOrMoreNumbers())
            : component;
    }

    private static Prior? ReadPrior(JsonPlace parent, string key) =>
        parent
            .Find(key)
            ?.Build(at =>
            {
                if (at.Kind == JsonValueKind.Number)
                {
                    return Prior.Fixed(at.Number());
                }

                if (
                    at.Kind != JsonValueKind.Object
                    || at.Only("inverseGamma", "logNormal", "halfNormal", "beta").Keys().ToArray()
                        is not [string family]
                )
                {
                    throw at.Refuse(
                        "It must be a number without quotes, or one prior such as {\"inverseGamma\": [2, 0.1]}. Leave it out to learn it under the default prior."
                    );
                }

                return (family, at[family].OneOrMoreNumbers()) switch
                {
                    ("inverseGamma", [double shape, double scale]) => Prior.InverseGamma(shape, scale),
                    ("logNormal", [double mean, double sd]) => Prior.LogNormal(mean, sd),
                    ("halfNormal", [double sd]) => Prior.HalfNormal(sd),
                    ("beta", [double a, double b]) => Prior.Beta(a, b),
                    _ => throw at.Refuse(
                        $"'{family}' takes {(family == "halfNormal" ? "one number" : "a list of two numbers")}."
                    ),
                };
            });

    private static CovariancePrior ReadCovariance(JsonPlace at)
    {
        string[] shapes = ["exchangeable", "identity"];
        Prior? scale = ReadPrior(at.Only("degreesOfFreedom", "shape", "scale"), "scale");
        CovariancePrior prior =
            at.Find("shape") is { Kind: JsonValueKind.Array } matrix
                ? CovariancePrior.FromMatrix(matrix.Matrix(), scale)
            : Wording.IndexOf(at.Find("shape")?.Text() ?? shapes[0], shapes, "shape") == 0
                ? CovariancePrior.Exchangeable(scale)
            : CovariancePrior.Identity(scale);
        return at.Find("degreesOfFreedom") is { } freedom ? prior.WithDegreesOfFreedom(freedom.Number()) : prior;
    }

    private static Model ReadMatrices(JsonPlace list, string[]? stateNames)
    {
        Model? model = null;
        foreach (JsonPlace entry in list.Items())
        {
            StepMatrices[] steps = Array.ConvertAll(entry.Only("series", "steps")["steps"].Items(), step =>
                step.Only("F", "G", "W", "gamma")
                    .Build(at => new StepMatrices(
                        at["F"].Numbers(),
                        at["G"].Matrix(),
                        at["W"].Matrix(),
                        at.Find("gamma")?.Number() ?? 1
                    ))
            );
            model = entry.Build(at =>
                (model, at.Find("series")?.Text()) switch
                {
                    (null, null) => Model.FromSteps(steps, stateNames),
                    ({ } shared, { } series) => shared.WithSteps(series, steps),
                    _ => throw at.Refuse(
                        "The first entry holds the steps of all series and names none; each later one names its series."
                    ),
                }
            );
        }

        return model ?? throw list.Refuse("The list is empty. Give one entry with the steps.");
    }
}
