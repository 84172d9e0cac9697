namespace Fenrir.Tests;

/// <summary>The models and table sizes on which moves are tested, each with its exact draws.</summary>
internal static class Designs
{
    private static readonly Dictionary<string, Lazy<JointDraw[]>> ByName = new()
    {
        // Every kind of parameter, with a damping that moves G.
        ["trend"] = Draws(
            count: 600,
            Model.Of(
                Component
                    .Trend(Prior.Beta(4, 3), Prior.HalfNormal(0.5), Prior.LogNormal(-3, 0.7))
                    .WithInitialScale(Prior.LogNormal(0, 0.7), Prior.LogNormal(-2, 0.7))
            ),
            new()
            {
                Categories = 4,
                Steps = 7,
                Series = 2,
                Depth = 6,
            }
        ),

        // Categories lie tens of log units apart, so most are absent for long, or throughout.
        ["absences"] = Draws(
            count: 600,
            Model.Of(Component.Level(Prior.LogNormal(1, 0.7)).WithInitialScale(Prior.LogNormal(4.5, 0.5))),
            new()
            {
                Categories = 3,
                Steps = 21,
                Depth = 200,
            }
        ),
        ["tall"] = Draws(
            count: 200,
            Model.Of(Component.Level(Prior.LogNormal(-2, 0.5)).WithInitialVariance(3)),
            new()
            {
                Categories = 17,
                Steps = 12,
                Series = 2,
                Depth = 12,
            }
        ),
        ["rare"] = Draws(
            count: 200,
            Model.Of(Component.Level(Prior.LogNormal(-2, 0.5)).WithInitialVariance(30)),
            new()
            {
                Categories = 17,
                Steps = 30,
                Depth = 3000,
            }
        ),
        ["wide"] = Draws(
            count: 400,
            Model.Of(Component.Level(Prior.LogNormal(-1, 0.7)).WithInitialVariance(2)),
            new()
            {
                Categories = 14,
                Steps = 5,
                Depth = 40,
            }
        ),
        ["conjugate"] = Draws(
            count: 600,
            Model.Of(Component.Level(Prior.InverseGamma(3, 1)).WithInitialVariance(2)),
            new()
            {
                Categories = 3,
                Steps = 12,
                Depth = 40,
            },
            CovariancePrior.Exchangeable(1)
        ),
    };

    public static JointDraw[] DrawsOf(string design) => ByName[design].Value;

    private static Lazy<JointDraw[]> Draws(
        int count,
        Model model,
        SimulationOptions shape,
        CovariancePrior covariance = null
    )
    {
        Model whole = model.WithCovariancePrior(covariance ?? CovariancePrior.Exchangeable(Prior.LogNormal(0, 0.6)));
        return new(() => [.. Enumerable.Range(0, count).Select(seed => new JointDraw(whole, shape, seed))]);
    }
}
