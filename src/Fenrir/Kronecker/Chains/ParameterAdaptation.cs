namespace Fenrir;

/// <summary>
/// Tunes a <see cref="ParameterMove"/> in warm-up: its axes to the local curvature, its proposals to the draws, and its
/// jumps to the modes.
/// </summary>
/// <param name="move">The move.</param>
/// <param name="reflects">Whether η pins the parameters so tightly that no fixed t would fit them.</param>
internal sealed class ParameterAdaptation(ParameterMove move, bool reflects = false)
{
    /// <summary>Enough to estimate a covariance, for each parameter, or an acceptance rate.</summary>
    private const int EnoughDraws = 20;

    private const int FewProposals = 3;
    private const int ManyProposals = 16;

    private readonly LocalCurvature curvature = new(move.Posterior.Size);
    private DrawMoments draws = new(move.Posterior.Size);

    /// <summary>Before an iteration's move.</summary>
    public void Prepare(WarmupStage stage)
    {
        if (!stage.Retunes || move.Posterior.Size == 0)
        {
            return;
        }

        // A second warm-up forgets the first, which had not settled.
        if (stage.Iteration == 0 && draws.Count > 0)
        {
            draws = new DrawMoments(move.Posterior.Size);
        }

        ReadOnlySpan<double> point = move.Point();
        curvature.AlignAxes(move.Posterior, point, move.Sweep.Axes);
        if (stage.SeeksModes)
        {
            move.Jump.Modes = new RidgeSearch(move.Posterior, point.Length).Find(
                point.ToArray(),
                move.Posterior.StateVariances
            );
        }

        move.Posterior.Set(point);

        if (reflects)
        {
            PrepareReflection(stage, point);
        }
        else
        {
            PrepareStudent();
        }
    }

    /// <summary>After an iteration's move.</summary>
    public void Observe(WarmupStage stage)
    {
        if (stage.IsSettling)
        {
            draws.Add(move.Point());
        }
    }

    private void PrepareReflection(WarmupStage stage, ReadOnlySpan<double> point)
    {
        Reflection reflection = move.Reflection;

        // A reflection keeps the distance from the mode, so on deep tables only sweeps explore the tails.
        move.SweepEvery = Math.Min(FewProposals, ProposalsForSweep(reflection.Tally));
        reflection.Tally.Clear();
        point.CopyTo(reflection.Anchor);
        if (draws.Count >= EnoughDraws)
        {
            draws.Write(reflection.Anchor, move.Proposal.Root);
        }

        move.Proposes = stage.Iteration >= EnoughDraws ? ParameterProposal.Reflection : ParameterProposal.None;
    }

    private void PrepareStudent()
    {
        StudentProposal proposal = move.Proposal;
        move.SweepEvery = ProposalsForSweep(proposal.Tally);
        proposal.Tally.Clear();
        draws.Write(proposal.Centre, proposal.Root);
        bool fitted = draws.Count >= EnoughDraws * move.Posterior.Size && Dense.TryCholesky(proposal.Root.Span);
        move.Proposes = fitted ? ParameterProposal.Student : ParameterProposal.None;
    }

    /// <summary>
    /// A sweep costs about six proposals for each parameter, so the more are accepted, the rarer it is.
    /// </summary>
    private static int ProposalsForSweep(AcceptanceTally tally)
    {
        double acceptance = tally.Proposed < EnoughDraws ? 0 : (double)tally.Accepted / tally.Proposed;
        return acceptance switch
        {
            > 0.5 => ManyProposals,
            > 0.25 => FewProposals,
            _ => 1,
        };
    }
}
