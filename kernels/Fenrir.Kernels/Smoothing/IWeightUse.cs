namespace Fenrir.Kernels;

/// <summary>
/// What a smoother's pass back does with each entry of S⁻¹y. Arithmetic that is done here costs next to nothing, since
/// the pass waits for the cache.
/// </summary>
internal interface IWeightUse<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>Returns a running sum, with whatever this step adds to it.</summary>
    T Take(nint step, T weight, T sum);
}

/// <summary>Only keeps them.</summary>
internal readonly unsafe struct KeepWeights<T>(T* target) : IWeightUse<T>
    where T : unmanaged, IPack<T>
{
    [MethodImpl(Jit.Inline)]
    public T Take(nint step, T weight, T sum)
    {
        target[step] = weight;
        return sum;
    }
}
