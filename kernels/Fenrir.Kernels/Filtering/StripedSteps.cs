using static Fenrir.Kernels.StripedTables;

namespace Fenrir.Kernels;

/// <summary>One step of <see cref="StripedTables.Design"/> for a model of one state, a vector wide.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct OneStateStep<T>(double* groups)
    where T : unmanaged, ILanes<T>
{
    private const int Length = 2 * Stripes;

    public T H => T.Load(groups);

    public T G => T.Load(groups + Stripes);

    public OneStateStep<T> Next => new(groups + Length);

    public OneStateStep<T> Previous => new(groups - Length);
}

/// <summary>One step of <see cref="StripedTables.Design"/> for a model of two states, a vector wide.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct TwoStateStep<T>(double* groups)
    where T : unmanaged, ILanes<T>
{
    private const int Length = 6 * Stripes;

    public T H0 => T.Load(groups);

    public T H1 => T.Load(groups + Stripes);

    public T G00 => T.Load(groups + (2 * Stripes));

    public T G01 => T.Load(groups + (3 * Stripes));

    public T G10 => T.Load(groups + (4 * Stripes));

    public T G11 => T.Load(groups + (5 * Stripes));

    public TwoStateStep<T> Next => new(groups + Length);

    public TwoStateStep<T> Previous => new(groups - Length);
}
