namespace Fenrir;

/// <summary>The signals that some starts and shocks give when their sds are 1, with one path in each lane.</summary>
internal sealed unsafe class UnitPaths<T>(PackSteps shape, int count)
    where T : unmanaged, IPack<T>
{
    private readonly PackSmoother<T> smoother = new(shape, 0);
    private readonly Sheet<T> signals = new(PackMath<T>.Blocks(count), shape.Count);

    public Sheet<T> Noises { get; } = new(PackMath<T>.Blocks(count), shape.NoiseLength);

    public void Simulate(PackSteps steps)
    {
        smoother.Steps = steps;
        new Span<T>(smoother.Sds, steps.NoiseSection).Fill(T.Of(1));
        for (int block = 0; block < signals.Rows; block++)
        {
            smoother.Simulate(Noises[block], signals[block]);
        }
    }

    /// <summary>Adds one path to a number for each sample.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddTo(int path, StateLayer layer, Span<double> target)
    {
        for (int step = 0; step < layer.WholeSteps.Length; step++)
        {
            target[layer.WholeSteps[step]] += FactorState<T>.Read(signals, path, step);
        }
    }
}
