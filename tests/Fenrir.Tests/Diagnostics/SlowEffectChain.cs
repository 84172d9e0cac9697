using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>
/// Each cell of η is fresh noise plus a slow part, a tenth of its size, that follows a covariate. Over many samples the
/// noise averages out, and the slow part rules the covariate's effect.
/// </summary>
internal sealed class SlowEffectChain(RandomSource random, Model model) : IChain
{
    private const int Steps = 400;
    private const double SlowSd = 0.1;

    private readonly AutoregressiveChain noise = new(random.Split(0), Steps, persistence: 0);
    private readonly AutoregressiveChain slow = new(random.Split(1), 1, persistence: 0.995);
    private readonly double[] parameters = Design.Of(model, Counts()).Space.Parameters.Central();

    public ReadOnlySpan<double> Parameters => parameters;

    public static CountTable Counts() =>
        Data.Table(Data.Steps(Steps), 2, (_, _) => 100, row => Covariates.None.With("x", Sign(row)));

    public void Advance(WarmupStage stage)
    {
        noise.Advance(stage);
        slow.Advance(stage);
    }

    public void Pack(Span<float> target)
    {
        Span<float> effect = stackalloc float[1];
        slow.Pack(effect);
        noise.Pack(target);
        for (int row = 0; row < Steps; row++)
        {
            target[row] += (float)(SlowSd * Sign(row) * effect[0]);
        }
    }

    public ChainReport Report(int number) => new(number);

    private static double Sign(int row) => row % 2 == 0 ? 1 : -1;
}
