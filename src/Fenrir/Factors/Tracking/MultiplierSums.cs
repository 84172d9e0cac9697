namespace Fenrir;

/// <summary>A number that goes with γ, and one that goes with κ.</summary>
internal readonly record struct Tails(double Gamma, double Kappa)
{
    public static Tails operator +(Tails a, Tails b) => new(a.Gamma + b.Gamma, a.Kappa + b.Kappa);

    public static Tails operator *(double scale, Tails a) => new(scale * a.Gamma, scale * a.Kappa);
}

/// <summary>Which of γ and κ a sample may move.</summary>
internal enum TailReading
{
    /// <summary>Both, unless it is wild, and then γ alone.</summary>
    Open,
    Outlier,
    Jump,
}

/// <summary>
/// What a sample says of ln γ and ln κ. Twice the slope of its log evidence in each is what was seen less what was due.
/// </summary>
internal readonly record struct MultiplierSums
{
    /// <summary>The prior of each counts as this many cells.</summary>
    private const double Freedom = 2 * FactorPlan.TailShape;

    private const double LongestStep = 3;

    /// <summary>The squared pulls, times the variances that each one scales.</summary>
    public Tails Seen { get; init; }

    /// <summary>The means of those under the model.</summary>
    public Tails Due { get; init; }

    /// <summary>Twice the average of the observed and the expected information.</summary>
    public Tails Curvature { get; init; }

    public double Coupling { get; init; }

    /// <summary>About how many cells say anything.</summary>
    public double CountedCells { get; init; }

    /// <summary>The sum of the fourth powers of the cells' own steps, and so about of their squared errors.</summary>
    public double Unsettled { get; init; }

    /// <summary>
    /// A Newton step on the log of seen over due, which is nearly linear where the slope is not. It leads to the means
    /// of 1 / γ and of κ, since a sample's precision adds to the states' and a step's variance to theirs.
    /// </summary>
    /// <param name="at">Those at which the sums were taken.</param>
    /// <param name="reading">Which may move.</param>
    /// <param name="gain">Twice what the step adds to the log posterior.</param>
    [MethodImpl(Jit.Hot)]
    public Tails StepFrom(Tails at, TailReading reading, out double gain)
    {
        (double ofGamma, double coupling, double ofKappa) = Information(at, reading);
        double toGamma = reading == TailReading.Jump ? 0 : Pull(Seen.Gamma + (Freedom / at.Gamma), Due.Gamma + Freedom);
        double toKappa =
            reading == TailReading.Outlier ? 0 : Pull(Seen.Kappa + (Freedom / at.Kappa), Due.Kappa + Freedom - 2);
        double determinant = (ofGamma * ofKappa) - (coupling * coupling);
        var step = new Tails(
            ((ofKappa * toGamma) - (coupling * toKappa)) / determinant,
            ((ofGamma * toKappa) - (coupling * toGamma)) / determinant
        );
        gain = 0.5 * ((step.Gamma * toGamma) + (step.Kappa * toKappa));
        return Math.Min(1, LongestStep / Math.Max(Math.Abs(step.Gamma), Math.Abs(step.Kappa))) * step;

        static double Pull(double seen, double due) => seen * Math.Log(seen / due);
    }

    /// <summary>
    /// What integrating over γ and κ adds to the log evidence there, by Laplace's method with Stirling's term.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double LogMass(Tails at, Tails logs, TailReading reading)
    {
        (double ofGamma, double coupling, double ofKappa) = Information(at, reading);
        double logPrior = -FactorPlan.TailShape * (logs.Gamma + logs.Kappa + (1 / at.Gamma) + (1 / at.Kappa) - 2);
        double skew = ((1 / Math.Max(2, ofGamma)) + (1 / Math.Max(2, ofKappa)) - (2 / Freedom)) / 6;
        return logPrior + skew - (0.5 * Math.Log(((ofGamma * ofKappa) - (coupling * coupling)) / (Freedom * Freedom)));
    }

    /// <summary>One that is held has the prior's, so that it adds nothing to the mass.</summary>
    private (double OfGamma, double Coupling, double OfKappa) Information(Tails at, TailReading reading) =>
        (
            reading == TailReading.Jump ? Freedom : Curvature.Gamma + (Freedom / at.Gamma),
            reading == TailReading.Open ? Coupling : 0,
            reading == TailReading.Outlier ? Freedom : Curvature.Kappa + (Freedom / at.Kappa)
        );
}
