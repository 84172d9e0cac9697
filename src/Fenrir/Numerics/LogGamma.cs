using MathNet.Numerics;

namespace Fenrir;

/// <summary>ln Γ to ten decimals, several times as fast as by Lanczos's formula.</summary>
internal static class LogGamma
{
    private const double StirlingFrom = 12;

    /// <summary>Most counts are among these, which fit the first-level cache.</summary>
    private static readonly double[] Factorials = Tabulate(2048);

    /// <summary>ln Γ(x), for x above 0.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Of(double x)
    {
        double product = 1;
        for (; x < StirlingFrom; x++)
        {
            product *= x;
        }

        double inverse = 1 / x;
        double square = inverse * inverse;
        double series = inverse * ((1.0 / 12) - (square * ((1.0 / 360) - (square * (1.0 / 1260)))));
        double stirling = ((x - 0.5) * Math.Log(x)) - x + Constants.LogSqrt2Pi + series;
        return product == 1 ? stirling : stirling - Math.Log(product);
    }

    /// <summary>ln n!, for a whole number.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Factorial(double n) => n < Factorials.Length ? Factorials[(int)n] : Of(n + 1);

    private static double[] Tabulate(int length)
    {
        double[] logs = new double[length];
        for (int n = 2; n < length; n++)
        {
            logs[n] = logs[n - 1] + Math.Log(n);
        }

        return logs;
    }
}
