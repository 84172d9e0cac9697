using System.Text;
using System.Text.Json.Nodes;
using FsCheck;

namespace Fenrir.IO.Tests;

public sealed class ModelFileTests : IDisposable
{
    private static readonly string Fixture = Repository.Fixture("Saved/model-v1.json");
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_version_3_file_with_a_duration_gives_the_model_of_the_fit_that_was_saved_with_it()
    {
        using Posterior saved = FitFile.Open(Repository.Fixture("Saved/seatbelts-v3.fenrir"));
        Model model = ModelFile.Read(Repository.Fixture("Saved/seatbelts-v3.json"));
        Assert.Contains("season (period 1y, 1 harmonic)", model.ToString());
        AssertIsPapersModelOf(saved, model);
    }

    [Fact]
    public void A_version_4_file_gives_the_model_of_the_fit_that_was_saved_with_it()
    {
        using Posterior saved = FitFile.Open(Repository.Fixture("Saved/fit-v4.fenrir"));
        Model model = ModelFile.Read(Repository.Fixture("Saved/model-v4.json"));
        Assert.Contains("part of level", model.ToString());
        Assert.Contains("from each series' start", model.ToString());
        AssertIsPapersModelOf(saved, model);
        Assert.Equal(["a", "b", "never", "c"], saved.Categories.ToArray());
    }

    [Fact]
    public void A_version_3_file_gives_the_model_of_the_fit_that_was_saved_with_it()
    {
        using Posterior saved = FitFile.Open(Repository.Fixture("Saved/fit-v3.fenrir"));
        Model model = ModelFile.Read(Repository.Fixture("Saved/model-v3.json"));
        Assert.Contains("drift (constant slope), shared by arm", model.ToString());
        Assert.Contains("in 's0', 's1'), shared", model.ToString());
        AssertIsPapersModelOf(saved, model);
        Assert.Equal([2], saved.Counts.Rows[1].Unasked.ToArray());
        Assert.Equal("2024-W02", saved.Counts.Rows[1].Occasion.Time.ToString());
    }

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
    [InlineData("""{"version": 5, "new": 1}""", "version 5, and this release reads versions 1, 3 and 4. Upgrade")]
    [InlineData("""{"version": 2}""", "version 2, and this release reads versions 1, 3 and 4. Correct")]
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

    [Theory]
    [InlineData("""{ "kind": "level", "initialScale": 2.5 }""", "initialScale")]
    [InlineData("""{ "kind": "level", "initialScale": { "logNormal": [1, 0.5] } }""", "initialScale")]
    [InlineData("""{ "kind": "trend", "initialScale": [3, { "halfNormal": [0.25] }] }""", "initialScale")]
    [InlineData("""{ "kind": "regression", "covariate": "dose", "centre": -0.1 }""", "centre")]
    [InlineData("""{ "kind": "dynamicRegression", "covariate": "dose", "centre": 0 }""", "centre")]
    [InlineData("""{ "kind": "season", "period": "1y" }""", "period")]
    [InlineData("""{ "kind": "season", "period": "10d" }""", "period")]
    [InlineData("""{ "kind": "season", "period": 10 }""", "period")]
    public void A_key_is_written_as_it_was_read(string component, string key)
    {
        Model model = ModelFile.Parse($$"""{ "version": 3, "components": [{{component}}] }""");
        JsonNode written = WrittenForm(model);
        Assert.Equal(ModelWriter.Version, (int)written["version"]);
        Assert.Equal(JsonNode.Parse(component)[key].ToJsonString(), written["components"][0][key].ToJsonString());
        Assert.Equal(model.ToString(), ModelFile.Read(folder["model.json"]).ToString());
    }

    [Fact]
    public void An_initial_scale_for_the_whole_model_is_written_as_it_was_read()
    {
        Model model = ModelFile.Parse("""{ "version": 3, "initialScale": { "inverseGamma": [3, 2] } }""");
        Assert.Equal("""{"inverseGamma":[3,2]}""", WrittenForm(model)["initialScale"].ToJsonString());
    }

    [SeededProperty]
    public void Write_then_read_keeps_the_density(DoNotSize<uint> seed)
    {
        Model model = new RandomModels(new Random((int)seed.Item)).Next();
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

    private JsonNode WrittenForm(Model model)
    {
        ModelFile.Write(model, folder["model.json"]);
        return JsonNode.Parse(File.ReadAllText(folder["model.json"]));
    }

    /// <summary>The file names no family, so it is the factor model's now, while the fit keeps its own.</summary>
    private static void AssertIsPapersModelOf(Posterior saved, Model model)
    {
        Assert.True(model.HasFactors);
        Assert.Equal(saved.Model.ToString(), model.WithFullCovariance().Resolve(3, saved.Counts).ToString());
    }
}
