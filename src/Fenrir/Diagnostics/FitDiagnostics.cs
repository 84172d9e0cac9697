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
        Unresolved = [.. convergence.Unresolved.Select(run => UnresolvedStretch.Of(fit.Design, run))];
        Divergences = fit.Divergences;
        Messages = Message.WorstFirst([
            .. SamplingMessages.Of(posterior, cancellation),
            .. fit.Design.Counts.Messages,
            .. EffectDesign.NotesOnUnshown(fit.Design),
            .. posterior.Checks.OfModel(cancellation),
        ]);
    }

    /// <summary>
    /// Whether the parameters and the cells that are common enough to count are known to about a tenth of their sd, at
    /// most 1% of trajectories diverged, and a bootstrap is sound for the counts.
    /// </summary>
    public bool Converged => !Messages.Any(SamplingMessages.IsFailure);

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

    /// <summary>All that there is to say of the table, the model and the draws. The worst come first.</summary>
    public ImmutableArray<Message> Messages { get; }

    /// <summary>The text of each message that is more than a note. Empty for a sound fit.</summary>
    public ImmutableArray<string> Warnings => WarningsIn(ApiWords.For);

    /// <summary>The verdict and the figures behind it, in one line.</summary>
    public string Verdict =>
        $"{(Converged ? "converged" : "NOT CONVERGED")}: least ESS {Wording.Show(Math.Floor(LeastEss))}, worst "
        + $"R-hat {Wording.Show(WorstRhat, "F3")}, {Wording.Count(Divergences, "divergence")}";

    /// <summary>The warnings, with settings named in a front end's own words.</summary>
    public ImmutableArray<string> WarningsIn(SettingWords words) => Message.Warnings(Messages, words);

    /// <summary>The verdict, and then each message.</summary>
    public override string ToString() =>
        string.Join('\n', [Verdict, .. Messages.Select(message => message.Labelled())]);
}
