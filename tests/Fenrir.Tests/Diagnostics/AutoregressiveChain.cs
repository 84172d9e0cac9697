using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>
/// A chain whose mixing is known. Its first parameter, which is not learned, counts iterations in digits too fine to
/// move any result.
/// </summary>
internal class AutoregressiveChain : IChain
{
    private const double LevelVariance = 100;
    private const double Tick = 1.0 / (1 << 20);

    private readonly double[] parameters = [LevelVariance, 0.5];
    private readonly double[] cells;
    private readonly double[] noise;
    private readonly double persistence;
    private RandomSource random;

    public AutoregressiveChain(RandomSource source, int cellCount, double persistence)
    {
        random = source;
        this.persistence = persistence;
        noise = new double[cellCount];
        cells = new double[cellCount];
        Variates.Normal(ref random, cells);
    }

    public ReadOnlySpan<double> Parameters => parameters;

    protected double Iterations => IterationsIn(parameters[0]);

    protected double Scale
    {
        set => parameters[1] = value;
    }

    public static double IterationsIn(double firstParameter) => (firstParameter - LevelVariance) / Tick;

    public virtual void Advance(WarmupStage stage)
    {
        parameters[0] += Tick;
        Variates.Normal(ref random, noise);
        double noiseSd = Math.Sqrt(1 - (persistence * persistence));
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = (persistence * cells[i]) + (noiseSd * noise[i]);
        }
    }

    public virtual void Pack(Span<float> target) => Array.ConvertAll(cells, cell => (float)cell).CopyTo(target);

    public ChainReport Report(int number) => new(number);
}
