namespace Fenrir;

/// <summary>
/// Each cell's Poisson likelihood against its normal forecast N(μ, σ²), by the normal that is nearest to their product.
/// Unlike a mode, that has about the right mean where a count is 0 and σ is large. The unknown is the logarithm of its
/// mean rate h: docs/factor-model.md, "Tracking". One thread's workspace.
/// </summary>
internal abstract class CellFit(int width)
{
    private readonly Matrix rows = new(12, width);

    /// <summary>μ where all latents are 0.</summary>
    public Span<double> Bases => rows.Row(0);

    /// <summary>The part of σ² that neither γ nor κ scales.</summary>
    public Span<double> Known => rows.Row(1);

    /// <summary>μ less its base.</summary>
    public Span<double> Moves => rows.Row(2);

    /// <summary>a: the slope in μ of the cell's log evidence.</summary>
    public Span<double> Pulls => rows.Row(3);

    /// <summary>w: its curvature.</summary>
    public Span<double> Weights => rows.Row(4);

    public Span<double> RootWeights => rows.Row(5);

    /// <summary>How far each count lies from its forecast, as about N(0, 1).</summary>
    public Span<double> Scores => rows.Row(6);

    /// <summary>exp μ.</summary>
    public Span<double> Expected => rows.Row(7);

    public Span<double> LogRates => rows.Row(8);

    /// <summary>σ².</summary>
    protected Span<double> Variances => rows.Row(9);

    /// <summary>A Newton step in the log rate is this, plus the next times μ's move.</summary>
    protected Span<double> Steps => rows.Row(10);

    protected Span<double> Responses => rows.Row(11);

    public static CellFit For(SampleCells sample, SignalForecast forecast) =>
        Jit.Wide
            ? new CellFit<WidePack<double>>(sample, forecast)
            : new CellFit<PortablePack<double>>(sample, forecast);

    /// <summary>Puts each log rate between its forecast and its count.</summary>
    public abstract void Start();

    /// <summary>Finds the weights, and the pulls at the bases, about the present log rates.</summary>
    public abstract void Linearise(Tails tails);

    /// <summary>
    /// Takes a Newton step in each log rate, after the moves have been found, and finds the pulls there.
    /// </summary>
    /// <param name="tails">Those of the linearisation.</param>
    /// <param name="weightSum">The sum of the weights.</param>
    public abstract MultiplierSums Follow(Tails tails, double weightSum);

    /// <summary>Writes the scores and what was expected, and sums what the sample's own score needs.</summary>
    public abstract CellTotals Assess(double weightSum);
}

/// <summary>Sums over a solved sample's cells.</summary>
/// <param name="LogEvidence">That of the counts, given the latents.</param>
/// <param name="Misfit">A sum of squared pulls, in which a cell that expects few counts has little weight.</param>
/// <param name="MeanMisfit">Its mean under the model.</param>
/// <param name="MisfitVariance">Its variance.</param>
internal readonly record struct CellTotals(double LogEvidence, double Misfit, double MeanMisfit, double MisfitVariance);
