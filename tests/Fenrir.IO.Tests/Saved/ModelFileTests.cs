using System.Text;
using FsCheck;

namespace Fenrir.IO.Tests;

public sealed class ModelFileTests : IDisposable
{
    private static readonly string Fixture = Repository.Fixture("Saved/model-v1.json");
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_file_without_a_version_is_version_1() =>
        Assert.Equal(
            """
            step 1mo
            trend: level.variance ~ InverseGamma(3, 1), slope.variance = 0.001, slope.damping ~ Beta(8, 2)
            year (period 12, 2 harmonics): year.variance ~ LogNormal(-6, 1), initial variance 3
            ar: ar.variance ~ HalfNormal(0.2), ar.coefficient = 0.5
            lags (coefficients 0.3, -0.2): lags.variance = 0.01
            law (regression against '0')
            petrol_price (regression): petrol_price.variance learned
            shift (level shift at 1984-01 in '1')
            looseStep (× 10 at 1983-06)
            downWeight (× 5 at 1983-09)
            covariance (identity, degrees of freedom 7): covariance.scale learned
            """,
            ModelFile.Read(Fixture).ToString()
        );

    [Theory]
    [InlineData("""{"componets": []}""", "There is no key 'componets'. Did you mean 'components'?")]
    [InlineData(
        """{"components": [{"kind": "level", "varience": 1}]}""",
        "at components[0]: There is no key 'varience'. Did you mean 'variance'?"
    )]
    [InlineData("""{"components": [{"kind": "seasonal"}]}""", "Did you mean 'season'?")]
    [InlineData("""{"components": [{"kind": "season"}]}""", "The key 'period' is missing")]
    [InlineData(
        """{"components": [{"kind": "level", "variance": "0.1"}]}""",
        "at components[0].variance: It must be a number without quotes"
    )]
    [InlineData(
        """{"components": [{"kind": "level", "variance": {"inverseGamma": [1]}}]}""",
        "takes a list of two numbers"
    )]
    [InlineData("""{"components": [{"kind": "level", "variance": -1}]}""", "level.variance is -1")]
    [InlineData(
        """{"covariancePrior": {"shape": [[1, 1], [1, 1]]}}""",
        "at covariancePrior: The covariance prior's matrix Ξ is not positive definite"
    )]
    [InlineData("""{"step": "1 fortnight"}""", "at step: The step '1 fortnight' is not understood")]
    [InlineData("""{"step": 1, "step": 2}""", "given twice")]
    [InlineData("""{"version": 2, "new": 1}""", "version 2, and this release reads version 1. Upgrade")]
    [InlineData("{\n“step”: 1}", "line 2, character 1: It is not valid JSON")]
    public void A_mistake_is_refused_with_its_place(string json, string message)
    {
        string refusal = Assert.Throws<InputException>(() => ModelFile.Read(folder.Write("model.json", json))).Message;
        Assert.StartsWith(folder["model.json"], refusal);
        Assert.Contains(message, refusal);
    }

    [Fact]
    public void Comments_trailing_commas_and_UTF16_are_read()
    {
        File.WriteAllText(folder["model.json"], "// weekly\r\n{ \"step\": \"7d\", }", Encoding.Unicode);
        Assert.StartsWith("step 1w\nlevel", ModelFile.Read(folder["model.json"]).ToString());
    }

    [SeededProperty]
    public void Write_then_read_keeps_the_density(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        double Any() => 0.05 + (0.9 * random.NextDouble());
        StepMatrices Step() =>
            new(
                [Any(), Any()],
                new[,]
                {
                    { Any(), 0 },
                    { Any(), Any() },
                },
                new[,]
                {
                    { Any(), 0 },
                    { 0, 0 },
                },
                Any()
            );
        Component[] parts =
        [
            Component.Season(9 * Any(), 2, Any()).WithInitialVariance(Any()),
            Component.Autoregression(Any(), Any()),
            Component.Lags([Any()], Any(), "a \"b\""),
            Component.LevelShift(2),
            Component.LooseStep(3, 1 / Any()),
            Component.DownWeight(2, 1 / Any(), "1"),
        ];
        Model model = (
            random.Next(2) == 0
                ? Model
                    .Of(
                        parts
                            .Where(_ => random.Next(2) == 0)
                            .Prepend(Component.Trend(Any(), Any(), Any()).WithInitialVariance(Any(), Any()))
                    )
                    .WithStep(Any())
                : Model
                    .FromMatrices(Step(), ["x", "y"])
                    .WithSteps("1", [Step(), Step(), Step()])
                    .WithInitialState(
                        new[,]
                        {
                            { Any(), 1 },
                            { 2, Any() },
                        },
                        new[,]
                        {
                            { 1, 0.1 },
                            { 0.1, Any() },
                        },
                        "1"
                    )
        )
            .WithInitialVariance(Any())
            .WithCovariancePrior(
                random.Next(2) == 0
                    ? CovariancePrior.Exchangeable(Any())
                    : CovariancePrior
                        .FromMatrix(
                            new[,]
                            {
                                { 2, Any() },
                                { 0, 2 },
                            }
                                is var xi
                            && (xi[1, 0] = xi[0, 1]) > 0
                                ? xi
                                : null!
                        )
                        .WithDegreesOfFreedom(2 / Any())
            );
        ModelFile.Write(model, folder["model.json"]);
        CountTable counts = CountTable.FromMatrix(
            new[,]
            {
                { 1, 2, 3 },
                { 4, 5, 6 },
                { 7, 8, 9 },
            }
        );
        double[,] eta =
        {
            { 1, -1 },
            { 0.5, 2 },
            { 0, 1 },
        };
        Assert.Equal(
            model.Density(counts).LogPrior(eta),
            ModelFile.Read(folder["model.json"]).Density(counts).LogPrior(eta)
        );
    }

    [SeededProperty(MaxTest = 3000)]
    public void A_damaged_file_gives_a_model_or_our_own_error(DoNotSize<uint> seed)
    {
        File.WriteAllBytes(
            folder["model.json"],
            ByteDamage.Apply(File.ReadAllBytes(Fixture), new Random((int)seed.Item))
        );
        Assert.True(Record.Exception(() => ModelFile.Read(folder["model.json"])) is null or InputException);
    }
}
