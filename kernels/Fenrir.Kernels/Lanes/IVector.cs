namespace Fenrir.Kernels;

/// <summary>The arithmetic that <see cref="ILanes{T}"/> and <see cref="IPack{T}"/> have in common.</summary>
internal unsafe interface IVector<T>
    where T : unmanaged, IVector<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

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

    static abstract T Load(double* source);

    static abstract void Store(double* target, T value);

    /// <summary>a b + c, fused where the processor can.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>Adds the lanes as integers.</summary>
    static abstract T AddBits(T a, T b);

    static abstract double Sum(T a);

    static abstract T Sqrt(T a);

    /// <summary>a &lt; b ? then : otherwise.</summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);
}
