namespace Fenrir;

/// <summary>
/// Whether a fit can be trusted, judged over the learned parameters and the CLR of η at every sample.
/// </summary>
public sealed class FitDiagnostics
{
    private readonly Mixing overall;

    internal FitDiagnostics(Posterior posterior, CancellationToken cancellation)
    {
        FitRecord fit = posterior.Fit;
        Convergence convergence = fit.MeasureConvergence(cancellation);
        overall = convergence.Parameters.Join(convergence.Cells);
        SlowCategories = convergence.Cells.Slow;
        Unresolved = [.. convergence.Unresolved.Select(run => new UnresolvedStretch(fit.Problem, run))];
        Divergences = fit.Divergences;
        Findings =
        [
            .. OfSampling(fit, convergence),
            .. Identifiability.Check(fit.Problem),
            .. EffectAssumptions.Check(fit.Problem, posterior.EvidenceOfSeries(cancellation)),
            .. StartConflict.Check(fit, cancellation),
        ];
        Warnings = WarningsIn(ApiWords.For);
        Notes = [.. MissingTrend.Check(fit, cancellation).Select(finding => FindingWords.Of(finding, ApiWords.For))];
    }

    /// <summary>
    /// Whether the parameters and the cells that are common enough to count are known to about a tenth of their sd, at
    /// most 1% of trajectories diverged, and any mode was found. <see cref="Unresolved"/> lists the cells that are not.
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

    /// <summary>
    /// The stretches of samples in which a category has not converged, in the order of the categories.
    /// </summary>
    public ImmutableArray<UnresolvedStretch> Unresolved { get; }

    /// <summary>What is wrong and what to do about it, in plain words. Empty for a sound fit.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>What a user of its forecasts should know, though nothing is wrong with the fit.</summary>
    public ImmutableArray<string> Notes { get; }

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
        string.Join(
            '\n',
            [Verdict, .. Warnings.Select(warning => $"warning: {warning}"), .. Notes.Select(note => $"note: {note}")]
        );

    private static IEnumerable<Finding> OfSampling(FitRecord fit, Convergence convergence)
    {
        if (!convergence.IsMixed)
        {
            Mixing parameters = convergence.ParametersResolved ? Mixing.Of([]) : convergence.Parameters;
            Mixing cells = convergence.CellsResolved
                ? Mixing.Of([])
                : convergence.Judged with
                {
                    Slow = convergence.Cells.Slow,
                };
            yield return new Finding.NotMixed(parameters, cells, fit);
        }
        else if (!fit.DivergedTooOften && convergence.Parameters.SlowCount + convergence.Cells.SlowCount > 0)
        {
            yield return new Finding.PartlyResolved(convergence);
        }

        if (fit.DivergedTooOften)
        {
            yield return new Finding.Diverged(fit.Divergences, fit.Trajectories);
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
