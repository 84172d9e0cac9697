namespace Fenrir;

/// <summary>
/// Whether a fit can be trusted, judged by its parameters, shares, states, effects and growth.
/// </summary>
public sealed class FitDiagnostics
{
    private readonly Mixing overall;

    internal FitDiagnostics(Posterior posterior, CancellationToken cancellation)
    {
        FitRecord fit = posterior.Fit;
        Convergence convergence = posterior.MeasureConvergence(cancellation);
        overall = convergence.Overall;
        List<Occasion> times = Timeline.SampleTimes(posterior.Counts);
        Unresolved =
        [
            .. convergence.Unresolved.Select(run => UnresolvedStretch.Of(run, posterior.CountedCategories, times)),
        ];
        SlowCategories = [.. Unresolved.OrderBy(run => run.LeastEss).Select(run => run.Category).Distinct()];
        Divergences = fit.Divergences;
        Messages = Message.WorstFirst([
            .. SamplingMessages.Of(posterior, cancellation),
            .. fit.Design.Counts.Messages,
            .. EffectDesign.NotesOnUnshown(fit.Design),
            .. posterior.Checks.OfModel(cancellation),
            .. EffectDrift.Check(fit, cancellation),
            .. DesignChecks.NotesOnSlope(fit.Design),
        ]);
    }

    /// <summary>Whether all results can be read as they stand, only the main ones, or none.</summary>
    public FitOutcome Outcome =>
        Messages.Any(SamplingMessages.IsFailure) ? FitOutcome.Unconverged
        : Messages.Any(message => message.Code == Codes.PartlyConverged.Code) ? FitOutcome.Partly
        : FitOutcome.Converged;

    /// <summary>False only if the <see cref="Outcome"/> is that the fit has not converged.</summary>
    public bool Converged => Outcome != FitOutcome.Unconverged;

    /// <summary>The least bulk effective sample size of any result outside long absences.</summary>
    public double LeastEss => overall.LeastEss;

    /// <summary>The least tail effective sample size of those results.</summary>
    public double LeastTailEss => overall.LeastTailEss;

    /// <summary>Their largest R-hat.</summary>
    public double WorstRhat => overall.WorstRhat;

    /// <summary>The trajectories after warm-up whose energy error blew up. They are rejected.</summary>
    public int Divergences { get; }

    /// <summary>The categories that have unresolved stretches, worst first.</summary>
    public ImmutableArray<string> SlowCategories { get; }

    /// <summary>
    /// The stretches of samples in which a category has not converged, in the order of the categories.
    /// </summary>
    public ImmutableArray<UnresolvedStretch> Unresolved { get; }

    /// <summary>All that there is to say of the table, the model and the draws. The worst come first.</summary>
    public ImmutableArray<Message> Messages { get; }

    /// <summary>The text of each message that is more than a note. Empty for a sound fit.</summary>
    public ImmutableArray<string> Warnings => WarningsIn(ApiWords.For);

    /// <summary>The verdict and the figures behind it, in one line. Its ESS is the least of bulk and tail.</summary>
    public string Verdict =>
        $"{OutcomeInWords}: least ESS {Wording.Show(Math.Floor(Math.Min(LeastEss, LeastTailEss)))}, worst "
        + $"R-hat {Wording.Show(WorstRhat, "F3")}, {Wording.Count(Divergences, "divergence")}";

    private string OutcomeInWords =>
        Outcome switch
        {
            FitOutcome.Converged => "converged",
            FitOutcome.Partly => "partly converged",
            _ => "NOT CONVERGED",
        };

    /// <summary>The warnings, with settings named in a front end's own words.</summary>
    public ImmutableArray<string> WarningsIn(SettingWords words) => Message.Warnings(Messages, words);

    /// <summary>The verdict, and then each message.</summary>
    public override string ToString() =>
        string.Join('\n', [Verdict, .. Messages.Select(message => message.Labelled())]);
}
