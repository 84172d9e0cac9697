namespace Fenrir.Kernels;

/// <summary>
/// A vector of floats or of doubles whose lanes are separate problems, such as one category each. A kernel that is
/// written over this is compiled for either precision and for each width.
/// </summary>
internal unsafe interface IPack<T> : IVector<T>
    where T : unmanaged, IPack<T>
{
    static abstract bool IsSingle { get; }

    static abstract T operator -(T a);

    /// <summary>Every lane has the number at an index of some packs, which are read as one run of numbers.</summary>
    static abstract T At(T* numbers, nint index);

    /// <summary>
    /// As <see cref="IVector{T}.Of"/>, by instructions that wait for no earlier result in their register.
    /// </summary>
    static abstract T Spread(double* value);

    static abstract double Get(T* numbers, nint index);

    static abstract void Set(T* numbers, nint index, double value);

    /// <summary>The smaller. If one is NaN, either may be given.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The larger. If one is NaN, either may be given.</summary>
    static abstract T Max(T a, T b);

    /// <summary>Lane j of the i-th source becomes lane i of the j-th target. The strides count packs.</summary>
    static abstract void Transpose(T* source, nint sourceStride, T* target, nint targetStride);
}
