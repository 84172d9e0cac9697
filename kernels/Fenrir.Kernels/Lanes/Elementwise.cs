namespace Fenrir.Kernels;

/// <summary>
/// Fused passes over short vectors. TensorPrimitives serves where one plain operation is enough; these save a pass
/// or, for the hottest, its set-up on a row of a few dozen vectors. The target may be any of the sources.
/// </summary>
internal static unsafe class Elementwise
{
    /// <summary>One vector of a pass. An operation that needs fewer than three sources ignores the rest.</summary>
    private interface IOperation
    {
        static abstract T Apply<T>(T x, T y, T z, T scalar)
            where T : unmanaged, ILanes<T>;
    }

    /// <summary>y += a x.</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddScaled(Span<double> y, double a, ReadOnlySpan<double> x) => Run<ScaledSum>(x, y, x, a, y);

    /// <summary>target = a x + y.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Combine(double a, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> target) =>
        Run<ScaledSum>(x, y, x, a, target);

    /// <summary>target = a x ∘ y.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Multiply(double a, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> target) =>
        Run<ScaledProduct>(x, y, x, a, target);

    /// <summary>target = a x.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Scale(double a, ReadOnlySpan<double> x, Span<double> target) => Run<Scaled>(x, x, x, a, target);

    /// <summary>target = x + a.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Shift(double a, ReadOnlySpan<double> x, Span<double> target) => Run<Shifted>(x, x, x, a, target);

    /// <summary>z += a x ∘ y.</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddProduct(Span<double> z, double a, ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        Run<ProductSum>(x, y, z, a, z);

    /// <summary>x ← x ∘ √y.</summary>
    [MethodImpl(Jit.Inline)]
    public static void MultiplyByRoot(Span<double> x, ReadOnlySpan<double> y) => Run<RootProduct>(x, y, x, 0, x);

    /// <summary>target = |x − a|.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Distance(double a, ReadOnlySpan<double> x, Span<double> target) =>
        Run<Absolute>(x, x, x, a, target);

    /// <summary>target = max(x, y).</summary>
    [MethodImpl(Jit.Inline)]
    public static void Max(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> target) =>
        Run<Larger>(x, y, x, 0, target);

    /// <summary>target = exp(x + a), for x + a ≤ 709.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Exp(double a, ReadOnlySpan<double> x, Span<double> target) =>
        Run<Exponential>(x, x, x, a, target);

    /// <summary>target = ln x, for positive, normal, finite x.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Log(ReadOnlySpan<double> x, Span<double> target) => Run<Logarithm>(x, x, x, 0, target);

    /// <summary>target = a / x.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Reciprocal(double a, ReadOnlySpan<double> x, Span<double> target) =>
        Run<Quotient>(x, x, x, a, target);

    /// <summary>target = 1 / √x.</summary>
    [MethodImpl(Jit.Inline)]
    public static void InverseRoot(ReadOnlySpan<double> x, Span<double> target) =>
        Run<RootQuotient>(x, x, x, 1, target);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Check.That(x.Length == y.Length, "The vectors differ in length.");
        fixed (
            double* left = x,
                right = y
        )
        {
            return Jit.Wide ? Dot<WideLanes>(left, right, 1, x.Length) : Dot<PortableLanes>(left, right, 1, x.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> x)
    {
        ReadOnlySpan<double> ones = [1, 1, 1, 1, 1, 1, 1, 1];
        fixed (
            double* left = x,
                right = ones
        )
        {
            return Jit.Wide ? Dot<WideLanes>(left, right, 0, x.Length) : Dot<PortableLanes>(left, right, 0, x.Length);
        }
    }

    /// <summary>Four sums keep the multipliers busy. With a y step of 0, one vector of y is read throughout.</summary>
    [MethodImpl(Jit.Hot)]
    private static double Dot<T>(double* x, double* y, nint yStep, int length)
        where T : unmanaged, ILanes<T>
    {
        T a = default;
        T b = default;
        T c = default;
        T d = default;
        nint step = yStep * T.Count;
        for (; length >= 4 * T.Count; length -= 4 * T.Count, x += 4 * T.Count, y += 4 * step)
        {
            a = T.Fma(T.Load(x), T.Load(y), a);
            b = T.Fma(T.Load(x + T.Count), T.Load(y + step), b);
            c = T.Fma(T.Load(x + (2 * T.Count)), T.Load(y + (2 * step)), c);
            d = T.Fma(T.Load(x + (3 * T.Count)), T.Load(y + (3 * step)), d);
        }

        for (; length > 0; length -= T.Count, x += T.Count, y += step)
        {
            a = T.Fma(LaneMath.LoadUpTo<T>(x, length), LaneMath.LoadUpTo<T>(y, length), a);
        }

        return T.Sum((a + b) + (c + d));
    }

    [MethodImpl(Jit.Inline)]
    private static void Run<TOperation>(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> z,
        double scalar,
        Span<double> target
    )
        where TOperation : struct, IOperation
    {
        Check.That(x.Length == target.Length && y.Length == target.Length, "The vectors differ in length.");
        fixed (
            double* px = x,
                py = y,
                pz = z,
                result = target
        )
        {
            Dispatch<TOperation>(px, py, pz, scalar, result, target.Length);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Dispatch<TOperation>(double* x, double* y, double* z, double scalar, double* target, int length)
        where TOperation : struct, IOperation
    {
        if (Jit.Wide)
        {
            Loop<WideLanes, TOperation>(x, y, z, scalar, target, length);
        }
        else
        {
            Loop<PortableLanes, TOperation>(x, y, z, scalar, target, length);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Loop<T, TOperation>(double* x, double* y, double* z, double scalar, double* target, int length)
        where T : unmanaged, ILanes<T>
        where TOperation : struct, IOperation
    {
        T a = T.Of(scalar);
        nint i = 0;
        for (; i <= length - T.Count; i += T.Count)
        {
            T.Store(target + i, TOperation.Apply(T.Load(x + i), T.Load(y + i), T.Load(z + i), a));
        }

        int rest = length - (int)i;
        if (rest > 0)
        {
            T result = TOperation.Apply(
                T.LoadFirst(x + i, rest),
                T.LoadFirst(y + i, rest),
                T.LoadFirst(z + i, rest),
                a
            );
            T.StoreFirst(target + i, rest, result);
        }
    }

    private struct ScaledSum : IOperation
    {
        [MethodImpl(Jit.Inline)]
        static T IOperation.Apply<T>(T x, T y, T z, T scalar) => T.Fma(scalar, x, y);
    }

    private struct ScaledProduct : IOperation
    {
        [MethodImpl(Jit.Inline)]
        static T IOperation.Apply<T>(T x, T y, T z, T scalar) => scalar * x * y;
    }

    private struct Scaled : IOperation
    {
        [MethodImpl(Jit.Inline)]
        static T IOperation.Apply<T>(T x, T y, T z, T scalar) => scalar * x;
    }

    private struct Shifted : IOperation
    {
        [MethodImpl(Jit.Inline)]
        static T IOperation.Apply<T>(T x, T y, T z, T scalar) => x + scalar;
    }

    private struct ProductSum : IOperation
    {
        [MethodImpl(Jit.Inline)]
        static T IOperation.Apply<T>(T x, T y, T z, T scalar) => T.Fma(scalar * x, y, z);
    }

    private struct RootProduct : IOperation
    {
        [MethodImpl(Jit.Inline)]
        static T IOperation.Apply<T>(T x, T y, T z, T scalar) => x * T.Sqrt(y);
    }

    private struct Absolute : IOperation
    {
        [MethodImpl(Jit.Inline)]
        static T IOperation.Apply<T>(T x, T y, T z, T scalar) => (x - scalar) & T.OfBits(long.MaxValue);
    }

    private struct Larger : IOperation
    {
        [MethodImpl(Jit.Inline)]
        static T IOperation.Apply<T>(T x, T y, T z, T scalar) => T.Max(x, y);
    }

    private struct Exponential : IOperation
    {
        [MethodImpl(Jit.Inline)]
        static T IOperation.Apply<T>(T x, T y, T z, T scalar) => LaneMath.Exp(x + scalar);
    }

    private struct Logarithm : IOperation
    {
        [MethodImpl(Jit.Inline)]
        static T IOperation.Apply<T>(T x, T y, T z, T scalar) => LaneMath.Log(x);
    }

    private struct Quotient : IOperation
    {
        [MethodImpl(Jit.Inline)]
        static T IOperation.Apply<T>(T x, T y, T z, T scalar) => scalar / x;
    }

    private struct RootQuotient : IOperation
    {
        [MethodImpl(Jit.Inline)]
        static T IOperation.Apply<T>(T x, T y, T z, T scalar) => scalar / T.Sqrt(x);
    }
}
