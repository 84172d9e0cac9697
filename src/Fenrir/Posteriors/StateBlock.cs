namespace Fenrir;

/// <summary>
/// The states of one block of a fit's draws. Its tables show whichever block was drawn last, so it is never handed out.
/// </summary>
internal sealed class StateBlock(Posterior whole, int length) : Trajectories(whole.Fit, whole.Timeline)
{
    public DrawStore Values { get; } = new(length, whole.Places.Width, whole.Fit.SpareBytes);

    internal override DrawShape Shape => Fit.Shape with { Count = length, Chains = 1 };

    private protected override ImmutableArray<string> Conditions => Fit.Design.CovariatesWithinTimes();

    private protected override void FreeDraws() => Values.Dispose();

    private protected override DrawStore Store(CancellationToken cancellation = default) => Values;
}
