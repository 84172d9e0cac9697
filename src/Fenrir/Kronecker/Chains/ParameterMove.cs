namespace Fenrir;

/// <summary>The cheap updates of a <see cref="ParameterMove"/>.</summary>
internal enum ParameterProposal
{
    /// <summary>Every update is a sweep.</summary>
    None,
    Student,
    Reflection,
}

/// <summary>
/// The collapsed step: draws parameters given η, with Θ and Σ integrated out. Slice sampling needs no tuning; where
/// proposals are mostly accepted, one of those replaces most sweeps.
/// </summary>
internal sealed class ParameterMove : IMove
{
    private readonly double[] point;
    private long proposals;

    /// <summary>Moves the chain to a start of its own.</summary>
    public ParameterMove(ParameterPosterior posterior, ref RandomSource random)
    {
        Posterior = posterior;
        Sweep = new SliceSweep(posterior.Size);
        Proposal = new StudentProposal(posterior.Size);
        Reflection = new Reflection(posterior.Size);
        Jump = new ModeJump(posterior.Size);
        point = posterior.ScatteredStart(ref random);
        posterior.Set(point);
    }

    public ParameterPosterior Posterior { get; }

    public SliceSweep Sweep { get; }

    public StudentProposal Proposal { get; }

    public Reflection Reflection { get; }

    public ModeJump Jump { get; }

    /// <summary>What is tried between sweeps.</summary>
    public ParameterProposal Proposes { get; set; }

    /// <summary>The proposals that are made for each sweep.</summary>
    public int SweepEvery { get; set; } = 1;

    /// <summary>The parameters now, on their unbounded scales.</summary>
    public ReadOnlySpan<double> Point()
    {
        Posterior.Refresh(point);
        return point;
    }

    public void Apply(ref RandomSource random)
    {
        if (point.Length == 0)
        {
            return;
        }

        double value = Jump.Update(Posterior, ref random, point, Posterior.At(Point()));
        if (Proposes != ParameterProposal.None)
        {
            value =
                Proposes == ParameterProposal.Student
                    ? Proposal.Update(Posterior, ref random, point, value)
                    : Reflection.Update(Posterior, ref random, Sweep.Axes, point, value);
            proposals++;
        }

        if (Proposes == ParameterProposal.None || proposals % SweepEvery == 0)
        {
            Sweep.Update(Posterior, ref random, point, value);
        }

        Posterior.Set(point);
    }
}
