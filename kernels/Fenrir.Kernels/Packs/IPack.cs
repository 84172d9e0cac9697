namespace Fenrir.Kernels;

/// <summary>
/// A vector of floats or of doubles whose lanes are separate problems, such as one category each. A kernel that is
/// written over this is compiled for either precision and for each width.
/// </summary>
internal unsafe interface IPack<T>
    where T : unmanaged, IPack<T>
{
    static abstract int Count { get; }

    static abstract bool IsSingle { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator -(T a);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <<(T a, int bits);

    static abstract T operator >>>(T a, int bits);

    static abstract T Of(double value);

    /// <summary>Every lane has these bits, or as many of the low ones as it holds.</summary>
    static abstract T OfBits(ulong bits);

    /// <summary>Every lane has the number at an index of some packs, which are read as one run of numbers.</summary>
    static abstract T At(T* numbers, nint index);

    /// <summary>As <see cref="Of"/>, by instructions that wait for no earlier result in their register.</summary>
    static abstract T Spread(double* value);

    static abstract double Get(T* numbers, nint index);

    static abstract void Set(T* numbers, nint index, double value);

    static abstract T Load(double* source);

    static abstract void Store(double* target, T value);

    /// <summary>a b + c, fused where the processor can.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>Adds the lanes as integers.</summary>
    static abstract T AddBits(T a, T b);

    static abstract double Sum(T a);

    static abstract T Sqrt(T a);

    /// <summary>The smaller. If one is NaN, either may be given.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The larger. If one is NaN, either may be given.</summary>
    static abstract T Max(T a, T b);

    /// <summary>a &lt; b ? then : otherwise.</summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);

    /// <summary>Lane j of the i-th source becomes lane i of the j-th target. The strides count packs.</summary>
    static abstract void Transpose(T* source, nint sourceStride, T* target, nint targetStride);
}
