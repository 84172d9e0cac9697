namespace Fenrir.Kernels;

/// <summary>
/// A vector of doubles. Each kernel is written once over this and compiled for <see cref="PortableLanes"/> and
/// <see cref="WideLanes"/>, because Vector&lt;T&gt; stays at 256 bits on processors that have 512.
/// </summary>
internal unsafe interface ILanes<T> : IVector<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Loads the first lanes and zeroes the rest, touching no memory past them.</summary>
    static abstract T LoadFirst(double* source, int count);

    static abstract void StoreFirst(double* target, int count, T value);

    /// <summary>Loads floats, one for each lane.</summary>
    static abstract T Widen(float* source);

    /// <summary>Stores the lanes as floats.</summary>
    static abstract void Narrow(float* target, T value);

    /// <summary>c − a b, fused where the processor can.</summary>
    static abstract T Fnma(T a, T b, T c);

    /// <summary>The smaller; NaN if <paramref name="b"/> is NaN.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The larger; NaN if <paramref name="b"/> is NaN.</summary>
    static abstract T Max(T a, T b);

    /// <summary>
    /// Stores side by side the lanes that lie in [low, high), and returns their number. It may write a whole vector.
    /// </summary>
    static abstract int StoreBetween(double* target, T value, T low, T high);

    /// <summary>Bit i is set where a &lt; b in lane i.</summary>
    static abstract uint LessBits(T a, T b);
}
