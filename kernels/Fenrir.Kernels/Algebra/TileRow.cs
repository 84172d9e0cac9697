namespace Fenrir.Kernels;

/// <summary>
/// One row of a <see cref="ProductTile"/>: up to three whole vectors and then the edge, which may be partial. Every
/// method is inlined, so that the fields are registers and those past <typeparamref name="TVectors"/> do not exist.
/// </summary>
internal unsafe struct TileRow<T, TVectors>
    where T : unmanaged, ILanes<T>
    where TVectors : struct, ISize
{
    private T edge;
    private T first;
    private T second;
    private T third;

    [MethodImpl(Jit.Inline)]
    public void Load(double* source, int edgeLanes)
    {
        edge = LaneMath.LoadUpTo<T>(source + ((TVectors.Value - 1) * T.Count), edgeLanes);
        first = TVectors.Value > 1 ? T.Load(source) : default;
        second = TVectors.Value > 2 ? T.Load(source + T.Count) : default;
        third = TVectors.Value > 3 ? T.Load(source + (2 * T.Count)) : default;
    }

    /// <summary>this += factor × other.</summary>
    [MethodImpl(Jit.Inline)]
    public void AddScaled(T factor, in TileRow<T, TVectors> other)
    {
        edge = T.Fma(factor, other.edge, edge);
        if (TVectors.Value > 1)
        {
            first = T.Fma(factor, other.first, first);
        }

        if (TVectors.Value > 2)
        {
            second = T.Fma(factor, other.second, second);
        }

        if (TVectors.Value > 3)
        {
            third = T.Fma(factor, other.third, third);
        }
    }

    /// <summary>target = factor × this, with the edge written as a whole vector.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly void StoreScaled(T factor, double* target)
    {
        T.Store(target + ((TVectors.Value - 1) * T.Count), factor * edge);
        if (TVectors.Value > 1)
        {
            T.Store(target, factor * first);
        }

        if (TVectors.Value > 2)
        {
            T.Store(target + T.Count, factor * second);
        }

        if (TVectors.Value > 3)
        {
            T.Store(target + (2 * T.Count), factor * third);
        }
    }
}
