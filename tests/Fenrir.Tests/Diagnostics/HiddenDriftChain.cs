using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>
/// Mixes at once, except where C and D are absent. There they drift slowly while the mean of the logits stays put.
/// </summary>
internal sealed class HiddenDriftChain(RandomSource random)
    : AutoregressiveChain(random, Steps * Ratios, persistence: 0)
{
    private const int Steps = 30;
    private const int Ratios = 3;

    // The rows of times 11 to 20.
    private const int FirstAbsent = 10;
    private const int LastAbsent = 19;

    public static CountTable Counts()
    {
        return Data.Table(Data.Steps(Steps), Ratios + 1, (row, d) => IsAbsent(row, d) ? 0 : 1000);

        static bool IsAbsent(int row, int category) => category >= 2 && row is >= FirstAbsent and <= LastAbsent;
    }

    public override void Pack(Span<float> target)
    {
        base.Pack(target);
        float drift = (float)Iterations / 200;
        for (int row = FirstAbsent; row <= LastAbsent; row++)
        {
            // C rises as D, the reference, sinks, both far below one count.
            Span<float> ratios = target.Slice(Ratios * row, Ratios);
            ratios[0] += 20 + drift;
            ratios[1] += 20 + drift;
            ratios[2] += 2 * drift;
        }
    }
}
