namespace Fenrir;

/// <summary>
/// Tunes a <see cref="ParameterMove"/> in warm-up: its axes to the local curvature, and its t to the draws.
/// </summary>
internal sealed class ParameterAdaptation(ParameterMove move)
{
    /// <summary>Enough to estimate a covariance, for each parameter, or an acceptance rate.</summary>
    private const int EnoughDraws = 20;

    private readonly DrawMoments draws = new(move.Posterior.Size);
    private readonly LocalCurvature curvature = new(move.Posterior.Size);

    /// <summary>Before an iteration's move.</summary>
    public void Prepare(WarmupStage stage)
    {
        if (!stage.Retunes || move.Posterior.Size == 0)
        {
            return;
        }

        ReadOnlySpan<double> point = move.Point();
        curvature.AlignAxes(move.Posterior, point, move.Sweep.Axes);
        move.Posterior.Set(point);

        StudentProposal proposal = move.Proposal;
        move.SweepEvery = ProposalsForSweep(proposal);
        proposal.ForgetCounts();
        draws.Write(proposal.Centre, proposal.Root);
        move.Proposes = draws.Count >= EnoughDraws * point.Length && Dense.TryCholesky(proposal.Root.Span);
    }

    /// <summary>After an iteration's move.</summary>
    public void Observe(WarmupStage stage)
    {
        if (stage.IsSettling)
        {
            draws.Add(move.Point());
        }
    }

    /// <summary>
    /// A sweep costs about six proposals for each parameter, so the more are accepted, the rarer it is.
    /// </summary>
    private static int ProposalsForSweep(StudentProposal proposal)
    {
        double acceptance = proposal.Proposed < EnoughDraws ? 0 : (double)proposal.Accepted / proposal.Proposed;
        return acceptance switch
        {
            > 0.5 => 16,
            > 0.25 => 3,
            _ => 1,
        };
    }
}
