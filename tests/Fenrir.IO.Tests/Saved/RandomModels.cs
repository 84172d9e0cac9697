namespace Fenrir.IO.Tests;

/// <summary>Models of three categories and three times, with every parameter fixed.</summary>
internal sealed class RandomModels(Random random)
{
    public Model Next()
    {
        Model structure = Toss() ? OfComponents() : OfMatrices();
        return structure.WithInitialVariance(Any()).WithCovariancePrior(Covariance());
    }

    private bool Toss() => random.Next(2) == 0;

    private double Any() => 0.05 + (0.9 * random.NextDouble());

    private Model OfComponents()
    {
        Component[] optional =
        [
            Component.Season(9 * Any(), 2, Any()).WithInitialVariance(Any()),
            Component.Level(Any(), "drift").WithInitialScale(Any()),
            Component.Autoregression(Any(), Any()),
            Component.Lags([Any()], Any(), "a \"b\""),
            Component.LevelShift(2),
            Component.Drift("slant").Shared(),
            Component.Level(Any(), "common").Shared(),
            Component.LooseStep(3, 1 / Any()),
            Component.DownWeight(2, 1 / Any(), "1"),
        ];
        Component trend = Component.Trend(Any(), Any(), Any()).WithInitialVariance(Any(), Any());
        return Model.Of(optional.Where(_ => Toss()).Prepend(trend)).WithStep(Any());
    }

    private Model OfMatrices()
    {
        double[,] mean =
        {
            { Any(), 1 },
            { 2, Any() },
        };
        double[,] variance =
        {
            { 1, 0.1 },
            { 0.1, Any() },
        };
        return Model
            .FromMatrices(Step(), ["x", "y"])
            .WithSteps("1", [Step(), Step(), Step()])
            .WithInitialState(mean, variance, "1");
    }

    private StepMatrices Step()
    {
        double[,] transition =
        {
            { Any(), 0 },
            { Any(), Any() },
        };
        double[,] variance =
        {
            { Any(), 0 },
            { 0, 0 },
        };
        return new StepMatrices([Any(), Any()], transition, variance, Any());
    }

    private CovariancePrior Covariance()
    {
        if (Toss())
        {
            return CovariancePrior.Exchangeable(Any());
        }

        double offDiagonal = Any();
        double[,] shape =
        {
            { 2, offDiagonal },
            { offDiagonal, 2 },
        };
        return CovariancePrior.FromMatrix(shape).WithDegreesOfFreedom(2 / Any());
    }
}
