namespace Fenrir.Kernels;

/// <summary>
/// A sum of logarithms for the price of one: the exponents of the factors are added, and their fractions multiplied.
/// In single precision it takes 30,000 factors.
/// </summary>
internal struct LogProduct<T>
    where T : unmanaged, IPack<T>
{
    private T fraction;
    private T exponents;

    [MethodImpl(Jit.Inline)]
    public LogProduct() => fraction = T.Of(1);

    [MethodImpl(Jit.Inline)]
    public void Multiply(T factor)
    {
        T product = fraction * factor;
        exponents = T.AddBits(exponents, product >>> PackMath<T>.FractionBits);
        fraction = (product & PackMath<T>.FractionMask) | T.Of(1);
    }

    /// <summary>The logarithm of the product, given how many factors it had.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly T Log(int factors) => Log(fraction, exponents, factors);

    /// <summary>Kept apart, so that a loop which ends with it has room to inline its own body.</summary>
    [MethodImpl(Jit.Hot)]
    private static T Log(T fraction, T exponents, int factors)
    {
        T power = PackMath<T>.WholeNumber(exponents) - T.Of((double)factors * PackMath<T>.ExponentBias);
        return T.Fma(power, T.Of(0.6931471805599453), PackMath<T>.Log(fraction));
    }
}
