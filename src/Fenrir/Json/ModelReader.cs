using System.Text.Json;

namespace Fenrir;

/// <summary>
/// Builds a model from the JSON of a model file. Later versions only added keys, so one reader serves all.
/// </summary>
internal static class ModelReader
{
    private static readonly string[] Keys =
    [
        "version",
        "step",
        "components",
        "compare",
        "against",
        "matrices",
        "stateNames",
        "initialVariance",
        "initialScale",
        "initialStates",
        "covariancePrior",
        "covariance",
        "factors",
        "covarianceScale",
    ];

    public static Model Read(JsonPlace file) => file.Build(ReadRoot);

    private static Model ReadRoot(JsonPlace root)
    {
        CheckVersion(root);
        Model model = ReadStructure(root.Only(Keys));
        if (root.Find("step") is { } step)
        {
            model = step.Build(at => model.WithStep(at.Text()));
        }

        PriorJson.RequireOneSpread(root);
        if (root.Find("initialVariance") is { } variance)
        {
            model = variance.Build(at => model.WithInitialVariance(at.Number()));
        }

        if (root.Find("initialScale") is { } scale)
        {
            model = scale.Build(at => model.WithSpread(InitialSpread.OfScales([PriorJson.Read(at)], "initialScale")));
        }

        foreach (JsonPlace start in root.Find("initialStates")?.Items() ?? [])
        {
            model = start.Only("series", "mean", "variance").Build(at => WithInitialState(model, at));
        }

        model = root.Find("covariancePrior")?.Build(at => model.WithCovariancePrior(ReadCovariance(at))) ?? model;
        return WithFamily(WithComparison(model, root), root);
    }

    private static Model WithComparison(Model model, JsonPlace root) =>
        (root.Find("compare"), root.Find("against")) switch
        {
            ({ } covariate, var against) => covariate.Build(at => model.Comparing(at.Text(), against?.Text())),
            (null, { } stray) => throw stray.Refuse("It goes with \"compare\". Name that covariate, or leave it out."),
            _ => model,
        };

    private static Model WithFamily(Model model, JsonPlace root)
    {
        JsonPlace? ofFactors = root.Find("factors") ?? root.Find("covarianceScale");
        CovarianceKind? usual = ofFactors is null ? null : CovarianceKind.Factors;
        return (root.Find("covariance")?.OneOf<CovarianceKind>() ?? usual, ofFactors) switch
        {
            (CovarianceKind.Factors, _) => model.WithFactors(
                root.Find("factors")?.Integer(),
                PriorJson.Find(root, "covarianceScale")
            ),
            (_, { } stray) => throw stray.Refuse(
                "It goes with \"covariance\": \"factors\". Say that, or leave it out."
            ),
            (CovarianceKind.Full, _) => model.WithFullCovariance(),
            _ => model,
        };
    }

    private static void CheckVersion(JsonPlace root)
    {
        // No release wrote version 2.
        if (root.Find("version") is { } version && version.Integer() is < 1 or 2 or > ModelWriter.Version)
        {
            string mend = version.Integer() > ModelWriter.Version ? "Upgrade Fenrir.Native." : "Correct the number.";
            throw version.Refuse(
                $"It is a model file of version {version.Integer()}, and this release reads versions 1, 3 and "
                    + $"{ModelWriter.Version}. {mend}"
            );
        }
    }

    private static Model ReadStructure(JsonPlace root)
    {
        JsonPlace? components = root.Find("components");
        JsonPlace? stateNames = root.Find("stateNames");
        if (root.Find("matrices") is { } matrices)
        {
            return components is null
                ? ReadMatrices(matrices, stateNames?.Texts())
                : throw root.Refuse("It has both components and matrices. Keep one of them.");
        }

        if (stateNames is { } stray)
        {
            throw stray.Refuse("State names go with matrices. Give a component a \"name\" instead.");
        }

        return components?.Build(list => Model.Of(list.Items().Select(item => item.Build(ComponentJson.Read))))
            ?? Model.Default;
    }

    private static Model WithInitialState(Model model, JsonPlace at) =>
        model.WithInitialState(at["mean"].Matrix(), at["variance"].Matrix(), at.Find("series")?.Text());

    private static CovariancePrior ReadCovariance(JsonPlace at)
    {
        at.Only("degreesOfFreedom", "shape", "scale");
        CovariancePrior prior = ReadShape(at.Find("shape"), PriorJson.Find(at, "scale"));
        return at.Find("degreesOfFreedom") is { } freedom ? prior.WithDegreesOfFreedom(freedom.Number()) : prior;
    }

    private static CovariancePrior ReadShape(JsonPlace? shape, Prior? scale) =>
        shape switch
        {
            { Kind: JsonValueKind.Array } matrix => CovariancePrior.FromMatrix(matrix.Matrix(), scale),
            _ => (shape?.Text() ?? "exchangeable") switch
            {
                "exchangeable" => CovariancePrior.Exchangeable(scale),
                "identity" => CovariancePrior.Identity(scale),
                string other => throw new InputException(Wording.Unknown(other, ["exchangeable", "identity"], "shape")),
            },
        };

    private static Model ReadMatrices(JsonPlace list, string[]? stateNames)
    {
        Model? model = null;
        foreach (JsonPlace entry in list.Items())
        {
            StepMatrices[] steps = Array.ConvertAll(entry.Only("series", "steps")["steps"].Items(), ReadStep);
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

    private static StepMatrices ReadStep(JsonPlace step) =>
        step.Only("F", "G", "W", "gamma")
            .Build(at => new StepMatrices(
                at["F"].Numbers(),
                at["G"].Matrix(),
                at["W"].Matrix(),
                at.Find("gamma")?.Number() ?? 1
            ));
}
