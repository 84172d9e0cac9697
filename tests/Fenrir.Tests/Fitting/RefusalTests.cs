namespace Fenrir.Tests;

/// <summary>Each mistake in the input, under words that its refusal must contain.</summary>
public class RefusalTests
{
    private static readonly double[,] One = Data.OneByOne(1);
    private static readonly double[,] Identity = Data.MatrixOfRows<double>([1, 0], [0, 1]);
    private static readonly double[,] Indefinite = Data.MatrixOfRows<double>([1, 2], [2, 1]);
    private static readonly StepMatrices RandomWalk = new([1], One, One);
    private static readonly CountTable Counts = Data.Small(3, 10);

    private static readonly Dictionary<string, Func<object>> Mistakes = new()
    {
        // Tables.
        ["Count 2 of series '1' at 1 is -1"] = () => CountTable.FromMatrix(Data.MatrixOfRows([3, -1])),
        ["Count 1 of series '1' at 2 is 0.5"] = () => CountTable.FromMatrix(Data.MatrixOfRows([3, 1], [0.5, 1])),
        ["is NaN. Counts must be whole"] = () => CountTable.FromMatrix(Data.MatrixOfRows([double.NaN, 1])),
        ["'times' has 2 entries, but the counts have 1 rows"] = () =>
            CountTable.FromMatrix(Data.MatrixOfRows([3, 1]), times: [1, 2]),
        ["A time is NaN"] = () => CountTable.FromMatrix(Data.MatrixOfRows([3, 1]), times: [double.NaN]),
        ["has 3 counts, but there are 2 categories"] = () =>
            CountTable.FromRows(["a", "b"], [CountRow.Of(1, [1, 2, 3])]),
        ["repeats the name 'a'"] = () => CountTable.FromMatrix(Data.MatrixOfRows([3, 1]), ["a", "a"]),
        ["needs at least 2"] = () => CountTable.FromMatrix(Data.MatrixOfRows([3])),
        ["Every sample has a total of 0"] = () => Model.Default.Sample(CountTable.FromMatrix(new int[2, 2])),

        // Matrices and priors.
        ["The transition G is 1 × 1. It must be 2 × 2"] = () => new StepMatrices([1, 0], One, Identity),
        ["The transition G[0, 0] is NaN"] = () => new StepMatrices([1], Data.OneByOne(double.NaN), One),
        ["W is not positive semidefinite"] = () => new StepMatrices([1, 0], Identity, Indefinite),
        ["W is not symmetric"] = () => new StepMatrices([1, 0], Identity, Data.MatrixOfRows([1, 0.5], [0, 1])),
        ["γ is 0"] = () => new StepMatrices([1], One, One, 0),
        ["C₀ is not positive definite"] = () => Model.Default.WithInitialState(new double[2, 2], Indefinite),
        ["M₀ is 1 × 5. It must be 1 × 2"] = () => Model.Default.WithInitialState(new double[1, 5], One).Sample(Counts),
        ["called '7'"] = () => Model.Default.WithInitialState(new double[1, 2], One, "7").Sample(Counts),
        ["Ξ is not positive definite"] = () => CovariancePrior.FromMatrix(Data.MatrixOfRows([0.3, 0.3], [0.3, 0.3])),
        ["It must be 2 × 2 for 3 categories"] = () =>
            Model.Default.WithCovariancePrior(CovariancePrior.FromMatrix(One)).Sample(Counts),
        ["(ν) is 1. It must be above P − 1 = 1"] = () =>
            Model.Default.WithCovariancePrior(CovariancePrior.Identity().WithDegreesOfFreedom(1)).Sample(Counts),
        ["matrices for 2 steps, but series '1' at 3 is step 3"] = () =>
            Model.FromSteps([RandomWalk, RandomWalk]).Sample(Counts),
        ["Raw matrices hold for whole steps"] = () => Model.FromMatrices(RandomWalk).WithStep(2).Sample(Counts),
        ["The forecast variance overflows at series '1' at 1000000"] = SampleDoublingOverAVastGap,

        // Components and times.
        ["level.variance is -1"] = () => Component.Level(-1),
        ["damping is 1.5"] = () => Component.Trend(1.5),
        ["Use a number or a beta prior"] = () => Component.Trend(Prior.LogNormal(0, 1)),
        ["two states or components called 'level'"] = () => Model.Of(Component.Level(), Component.Trend()),
        ["Covariate 'dose' has no value in series '1' at 1"] = () =>
            Model.Of(Component.Regression("dose")).Sample(Counts),
        ["where there is no sample. The nearest is at 3"] = () =>
            Model.Of(Component.Level(), Component.DownWeight(3.2, 5)).Sample(Counts),
        ["only one has a time zone"] = () => TrackerOfZonedTimes().Update("2024-03-01T20:00", [1, 2]),
        ["the times are plain numbers"] = () => Model.Default.WithStep("1d").Sample(Counts),

        // Options and queries.
        ["Draws is 0"] = () => Model.Default.Sample(Counts, new SampleOptions { Draws = 0 }),
        ["(TableOptions.Top)"] = () =>
            Model.Default.Sample(Data.Small(3, 5000), new SampleOptions { Draws = 50_000_000 }),
        ["the model learns 'level.variance'"] = () => Model.Default.Density(Counts),
        ["η is 3 × 2. It must be 10 × 2"] = () => Data.Known.Density(Counts).Gradient(new double[3, 2]),
        ["Did you mean 'level'?"] = () =>
            Data.Known.Bootstrap(Counts, new BootstrapOptions { Draws = 1 }).States("levle"),
    };

    public static TheoryData<string> Messages => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_mistake_is_refused_by_name(string message) => Refused.Saying(message, Mistakes[message]);

    private static Posterior SampleDoublingOverAVastGap()
    {
        var doubling = new StepMatrices([1], Data.OneByOne(2), One);
        return Model.FromMatrices(doubling).Sample(Data.Table([1, 1e6], 2, (_, _) => 1));
    }

    private static Tracker TrackerOfZonedTimes()
    {
        CountTable counts = Data.Table(["2024-03-01T19:00+02:00"], 2, (_, _) => 9);
        return Data.Known.Bootstrap(counts).Track();
    }
}
