namespace Fenrir;

/// <summary>A named mean and its 95% credible interval.</summary>
internal sealed record Interval(string Name, double Mean, double Lower, double Upper)
{
    /// <summary>The least size that it allows, which is negative if it holds 0.</summary>
    public double SureSize => Math.Max(Lower, -Upper);

    /// <summary>
    /// A rank: its sure size, or if it holds 0 a negative number, which is the lower the more squarely it does.
    /// The sure size would put a narrow interval about 0 before a wide one that nearly excludes it.
    /// </summary>
    public double Clarity => SureSize >= 0 ? SureSize : SureSize / (Upper - Lower);

    public static Interval Of(Estimate estimate) => new(estimate.Name, estimate.Mean, estimate.Lower, estimate.Upper);

    /// <summary>The same after a function that keeps order, as of a log-ratio to a factor.</summary>
    public Interval Through(Func<double, double> rising) => new(Name, rising(Mean), rising(Lower), rising(Upper));
}
