using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>A chain whose mixing is known. Its first parameter, which is not learned, counts iterations.</summary>
internal class AutoregressiveChain : IChain
{
    private readonly double[] parameters = [0, 0.5];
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

    protected double Iterations => parameters[0];

    protected double Scale
    {
        set => parameters[1] = value;
    }

    public virtual void Advance(WarmupStage stage)
    {
        parameters[0]++;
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
