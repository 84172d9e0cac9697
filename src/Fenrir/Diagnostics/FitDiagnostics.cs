namespace Fenrir;

/// <summary>
/// Whether a fit can be trusted, judged over the learned parameters and the CLR of η at every sample.
/// </summary>
public sealed class FitDiagnostics
{
    /// <summary>The share of trajectories that may diverge. A few do on any posterior with heavy tails.</summary>
    private const double DivergenceLimit = 0.01;

    private readonly Mixing overall;

    internal FitDiagnostics(Posterior posterior, CancellationToken cancellation)
    {
        FitRecord fit = posterior.Fit;
        Mixing parameters = Mixing.OfIndependent(fit.Draws);
        Mixing cells = parameters;
        if (!fit.IsIndependent)
        {
            Summary all = posterior.Parameters().Summarize(cancellation);
            parameters = Mixing.Of(fit.Problem.Space.Parameters.Learned.Select(i => all[0, i]));
            Summary eta = posterior.LogRatios().Summarize(cancellation);
            cells = Mixing.Of(eta.Estimates());
        }

        overall = parameters.Join(cells);
        SlowCategories = cells.Slow;
        Divergences = fit.Chains.Sum(chain => chain.Divergences);
        Findings =
        [
            .. OfSampling(fit, parameters, cells),
            .. Identifiability.Check(fit.Problem),
            .. StartConflict.Check(fit, cancellation),
        ];
        Warnings = WarningsIn(ApiWords.For);
    }

    /// <summary>
    /// Whether every R-hat is at most 1.05, every bulk ESS at least 100, at most 1% of trajectories diverged, and any
    /// mode was found.
    /// </summary>
    public bool Converged => !Findings.Any(finding => finding is Finding.Failure);

    /// <summary>The least bulk effective sample size.</summary>
    public double LeastEss => overall.LeastEss;

    /// <summary>The least tail effective sample size.</summary>
    public double LeastTailEss => overall.LeastTailEss;

    /// <summary>The largest R-hat.</summary>
    public double WorstRhat => overall.WorstRhat;

    /// <summary>The trajectories after warm-up whose energy error blew up. They are rejected.</summary>
    public int Divergences { get; }

    /// <summary>The categories that have not converged, worst first.</summary>
    public ImmutableArray<string> SlowCategories { get; }

    /// <summary>What is wrong and what to do about it, in plain words. Empty for a sound fit.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>The verdict and the figures behind it, in one line.</summary>
    public string Verdict =>
        $"{(Converged ? "converged" : "NOT CONVERGED")}: least ESS {Wording.Show(Math.Floor(LeastEss))}, worst "
        + $"R-hat {Wording.Show(WorstRhat, "F3")}, {Wording.Count(Divergences, "divergence")}";

    internal ImmutableArray<Finding> Findings { get; }

    /// <summary>The warnings, with settings named in a front end's own words.</summary>
    public ImmutableArray<string> WarningsIn(SettingWords words) =>
        [.. Findings.Select(finding => FindingWords.Of(finding, words))];

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join('\n', Warnings.Select(warning => $"warning: {warning}").Prepend(Verdict));

    private IEnumerable<Finding> OfSampling(FitRecord fit, Mixing parameters, Mixing cells)
    {
        if (!overall.Slow.IsEmpty)
        {
            yield return new Finding.NotMixed(parameters, cells, fit);
        }

        long trajectories = fit.Chains.Sum(chain => (long)chain.Thinning * fit.DrawsPerChain);
        if (Divergences > DivergenceLimit * trajectories)
        {
            yield return new Finding.Diverged(Divergences, trajectories);
        }

        if (fit.Mode is { Status: not ModeStatus.Converged } mode)
        {
            yield return new Finding.ModeNotFound(mode);
        }

        if (fit.Settings is BootstrapSettings)
        {
            (double zeros, double noise) = BootstrapReliability.Measure(fit);
            if (noise > BootstrapReliability.MostNoise)
            {
                yield return new Finding.UnreliableBootstrap(zeros, noise);
            }
        }
    }
}
