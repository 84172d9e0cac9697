using System.Buffers;

namespace Fenrir;

/// <summary>
/// What the trackers of a factor fit hold fixed: its variances and loadings. Each row has a column for each category,
/// and zeros up to a whole number of vectors. Safe to share between threads.
/// </summary>
internal sealed class TrackedFactors
{
    /// <summary>A normal with this variance has the 95% interval of a standard Cauchy.</summary>
    private const double CauchyVariance = 42;

    private readonly double[] squaredLoadings;

    /// <param name="space">The model.</param>
    /// <param name="parameters">Only their dampings are read.</param>
    /// <param name="rows">A row of variances for each parameter, and then one of loadings for each factor.</param>
    /// <param name="factorVariances">The factors' own, for each parameter.</param>
    public TrackedFactors(StateSpace space, double[] parameters, Matrix rows, double[] factorVariances)
    {
        Space = space;
        Parameters = parameters;
        Rows = rows;
        FactorVariances = factorVariances;
        squaredLoadings = new double[Width];
        for (int factor = 0; factor < Factors; factor++)
        {
            Elementwise.AddProduct(squaredLoadings, 1, Loadings(factor), Loadings(factor));
        }

        StateSpace.Part[] levels =
        [
            .. space
                .Parts.Where(part => part.Component is { IsLevel: true, PartOf: null })
                .OrderBy(part => part.Component.Sharing is not null),
        ];
        StateSpace.Part? jumping = JumpingLevel.Of(space);
        Jumping = jumping?.FirstParameter ?? -1;
        Level = (jumping ?? levels[0]).FirstState;
        Anchor =
            Factors == 0
                ? null
                : (
                    jumping ?? space.Parts.FirstOrDefault(part => part.Component is { Sharing: null, IsEffect: false })
                )?.FirstState;

        double ownSum = Elementwise.Sum(Noise) + (FactorNoise * Elementwise.Sum(squaredLoadings));
        WalkRatio =
            Jumping < 0
                ? 0
                : (Elementwise.Sum(Variances(Jumping)) + (FactorVariances[Jumping] * Elementwise.Sum(squaredLoadings)))
                    / ownSum;
    }

    public StateSpace Space { get; }

    public double[] Parameters { get; }

    public Matrix Rows { get; }

    public double[] FactorVariances { get; }

    public int Categories => Space.Categories.Length;

    /// <summary>The length of a row.</summary>
    public int Width => Rows.Stride;

    /// <summary>K.</summary>
    public int Factors => Rows.Rows - Parameters.Length;

    /// <summary>The parameter whose shocks κ scales, or −1.</summary>
    public int Jumping { get; }

    /// <summary>The state that takes up a jump, or a category's slack.</summary>
    public int Level { get; }

    /// <summary>
    /// The state, such as the level, whose errors stay correlated through the factors. Null if they move none.
    /// </summary>
    public int? Anchor { get; }

    /// <summary>The number of common normals behind those errors.</summary>
    public int Directions => Anchor is null ? 0 : Factors;

    /// <summary>The level's variance in a step, over that of the noise.</summary>
    public double WalkRatio { get; }

    /// <summary>The states that are a series' own level shifts.</summary>
    public IEnumerable<int> OwnShifts =>
        Space.Parts.Where(part => part.Component is Intervention { Sharing: null }).Select(part => part.FirstState);

    /// <summary>V.</summary>
    public Span<double> Noise => Variances(Space.Parameters.ScaleIndex);

    /// <summary>V_f.</summary>
    public double FactorNoise => FactorVariances[Space.Parameters.ScaleIndex];

    /// <summary>|λ|².</summary>
    public ReadOnlySpan<double> SquaredLoadings => squaredLoadings;

    public static int RowsFor(StateSpace space) => space.Parameters.Count + space.Model.Covariance.Factors!.Value;

    public StateBelief NewBelief(int states) => new(states, Directions, Width);

    public Span<double> Variances(int parameter) => Rows.Padded.Row(parameter);

    public Span<double> Loadings(int factor) => Rows.Padded.Row(Parameters.Length + factor);

    /// <summary>
    /// Writes rows without the zeros that fill their last vector, whose width differs between machines.
    /// </summary>
    public void WriteUnpadded(MatrixSpan rows, IBufferWriter<double> numbers)
    {
        for (int row = 0; row < rows.Rows; row++)
        {
            numbers.Write(rows.Row(row)[..Categories]);
        }
    }

    /// <summary>Each category's variance of a state at the start of a series.</summary>
    public void WritePriorVariances(int state, Span<double> target)
    {
        int start = Space.Start("").Scaled.First(entry => entry.State == state).Parameter;
        Elementwise.Combine(FactorVariances[start], squaredLoadings, Variances(start), target);

        // One that the fit did not learn is already wide.
        Elementwise.Scale(
            OwnShifts.Contains(state) && Space.Parameters.Priors[start].IsLearned ? CauchyVariance : 1,
            target,
            target
        );
    }

    /// <summary>Whether a parameter is the variance of some shocks.</summary>
    public bool Moves(int parameter) =>
        Space.Parameters.IsStateVariance(parameter) && Space.Parameters.Priors[parameter].Centre > 0;
}
