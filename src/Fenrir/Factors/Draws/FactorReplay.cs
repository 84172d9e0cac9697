namespace Fenrir;

/// <summary>Makes the states of a fit's draws, and the noise of new samples. One thread's workspace.</summary>
internal sealed class FactorReplay(FitRecord fit, FactorPlan plan, IStateDrawer states, int noiseRows) : IReplay
{
    private readonly FactorDraw current = new(plan);
    private readonly Matrix noise = new(noiseRows, plan.Categories - 1);

    public MatrixSpan Noise => noise.Span;

    public MatrixSpan StatesAt(int point, int points = 1) => states.StatesAt(point, points);

    public void Draw(int draw, ref RandomSource random)
    {
        using (DrawLease kept = fit.Kept.Stored(fit).Read(draw))
        {
            current.Read(kept.Values);
        }

        states.Draw(ref random, current, fit.ParametersOf(draw));
        NoiseCovariance.DrawNoise(ref random, plan, current, noise.Span);
    }
}
