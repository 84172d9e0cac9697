namespace Fenrir;

internal enum PriorKind
{
    Fixed,
    InverseGamma,
    LogNormal,
    HalfNormal,
    Beta,
}

/// <summary>
/// What is known of a variance, a scale or a damping: its value, or a distribution under which it is learned.
/// </summary>
public sealed class Prior
{
    /// <summary>Past this, a variance overflows the filter.</summary>
    private const double LargestLog = 230;

    /// <summary>Past this, a fraction rounds to 0 or 1.</summary>
    private const double LargestLogit = 35;

    private Prior(PriorKind kind, double first, double second = 0)
    {
        Kind = kind;
        First = first;
        Second = second;
    }

    /// <summary>Whether the fit learns the parameter.</summary>
    public bool IsLearned => Kind != PriorKind.Fixed;

    internal PriorKind Kind { get; }

    /// <summary>Whether it learns a damping or a coefficient, which G holds, rather than a variance.</summary>
    internal bool IsOfFraction => Kind == PriorKind.Beta;

    internal double First { get; }

    internal double Second { get; }

    /// <summary>A typical value: the fixed one, or the mode on the unbounded scale.</summary>
    internal double Centre =>
        Kind switch
        {
            PriorKind.InverseGamma => Second / First,
            PriorKind.LogNormal => Math.Exp(First),
            PriorKind.Beta => First / (First + Second),
            _ => First,
        };

    /// <summary>A known value. A plain number converts to this.</summary>
    public static Prior Fixed(double value) => new(PriorKind.Fixed, Require.Finite(value, "A fixed parameter"));

    /// <summary>Density ∝ x^(−shape − 1) exp(−scale / x).</summary>
    public static Prior InverseGamma(double shape, double scale) =>
        new(
            PriorKind.InverseGamma,
            Require.Positive(shape, "The inverse-gamma shape"),
            Require.Positive(scale, "The inverse-gamma scale")
        );

    /// <summary>ln x is normal.</summary>
    public static Prior LogNormal(double logMean, double logSd) =>
        new(
            PriorKind.LogNormal,
            Require.That(Math.Abs(logMean) <= 200, logMean, "The log-normal mean", "from -200 to 200"),
            Require.Positive(logSd, "The log-normal sd")
        );

    /// <summary>x itself, not its square root, is the absolute value of a normal with this sd.</summary>
    public static Prior HalfNormal(double sd) => new(PriorKind.HalfNormal, Require.Positive(sd, "The half-normal sd"));

    /// <summary>For a damping or an autoregressive coefficient: density ∝ x^(a − 1) (1 − x)^(b − 1).</summary>
    public static Prior Beta(double a, double b) =>
        new(PriorKind.Beta, Require.Positive(a, "The beta prior's a"), Require.Positive(b, "The beta prior's b"));

    /// <summary>Converts a known value.</summary>
    public static implicit operator Prior(double value) => Fixed(value);

    /// <inheritdoc/>
    public override string ToString() =>
        Kind switch
        {
            PriorKind.Fixed => Wording.Show(First),
            PriorKind.HalfNormal => $"{Kind}({Wording.Show(First)})",
            _ => $"{Kind}({Wording.Show(First, "G4")}, {Wording.Show(Second, "G4")})",
        };

    internal static Prior? ForVariance(Prior? prior, string name) =>
        prior switch
        {
            { Kind: PriorKind.Beta } => throw new InputException(
                $"{name} has a beta prior. Use a number, or an inverse-gamma, log-normal or half-normal prior."
            ),
            { Kind: PriorKind.Fixed } => Require.That(prior.First >= 0, prior.First, name, "0 or more"),
            _ => prior,
        };

    internal static string Describe(string parameter, Prior? prior) =>
        prior switch
        {
            null => $"{parameter} learned",
            { IsLearned: true } => $"{parameter} ~ {prior}",
            _ => $"{parameter} = {prior}",
        };

    internal static Prior ForScale(Prior prior, string name)
    {
        ArgumentNullException.ThrowIfNull(prior);
        return prior.IsLearned ? ForVariance(prior, name)! : Require.Positive(prior.First, name);
    }

    internal static Prior? ForFraction(Prior? prior, string name) =>
        prior switch
        {
            { Kind: PriorKind.Fixed } => Require.That(
                prior.First is > 0 and <= 1,
                prior.First,
                name,
                "above 0 and at most 1"
            ),
            null or { Kind: PriorKind.Beta } => prior,
            _ => throw new InputException(
                $"{name} has the prior {prior}, which goes past 1. Use a number or a beta prior."
            ),
        };

    /// <summary>Samplers move on the log scale, or for a fraction the logit scale.</summary>
    internal double ToUnbounded(double value) => Math.Log(Kind == PriorKind.Beta ? value / (1 - value) : value);

    internal double FromUnbounded(double x) => Kind == PriorKind.Beta ? 1 / (1 + Math.Exp(-x)) : Math.Exp(x);

    /// <summary>
    /// The log density on the unbounded scale, up to a constant. NaN where the value is too extreme to use.
    /// </summary>
    internal double LogDensity(double x) =>
        Math.Abs(x) < (IsOfFraction ? LargestLogit : LargestLog) ? UnboundedLogDensity(x) : double.NaN;

    private double UnboundedLogDensity(double x) =>
        Kind switch
        {
            PriorKind.InverseGamma => (-First * x) - (Second * Math.Exp(-x)),
            PriorKind.LogNormal => -0.5 * (x - First) * (x - First) / (Second * Second),
            PriorKind.HalfNormal => x - (0.5 * Math.Pow(Math.Exp(x) / First, 2)),
            _ => (First * x) - ((First + Second) * Math.Log(1 + Math.Exp(x))),
        };

    internal double Draw(ref RandomSource random)
    {
        Span<double> logs = [First, Kind == PriorKind.Beta ? Second : 1];
        if (Kind is PriorKind.InverseGamma or PriorKind.Beta)
        {
            Variates.LogGamma(ref random, logs, logs);
        }

        return Kind switch
        {
            PriorKind.InverseGamma => Second * Math.Exp(-logs[0]),
            PriorKind.LogNormal => Math.Exp(First + (Second * NormalSampler.Next(ref random))),
            PriorKind.HalfNormal => First * Math.Abs(NormalSampler.Next(ref random)),
            PriorKind.Beta => FromUnbounded(logs[0] - logs[1]),
            _ => First,
        };
    }
}
