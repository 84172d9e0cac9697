namespace Fenrir;

/// <summary>Binomial and multinomial variates in a time that does not grow with the depth.</summary>
internal static class CountSampler
{
    /// <summary>The rejection method's hat holds from this mean on.</summary>
    private const double LeastMeanForRejection = 10;

    /// <summary>Past this its log-factorials lose their digits.</summary>
    private const long MostTrialsForRejection = 1_000_000_000;

    /// <summary>Replaces proportions by counts that add up to the depth.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Multinomial(ref RandomSource random, long depth, Span<double> shares)
    {
        // Each share against the sum of those before it: subtracting from 1 would lose the rare categories.
        double sum = 0;
        for (int d = 0; d < shares.Length; d++)
        {
            sum += shares[d];
            shares[d] = sum > 0 ? shares[d] / sum : 0;
        }

        for (int d = shares.Length - 1; d >= 0; d--)
        {
            long count = Binomial(ref random, depth, shares[d]);
            shares[d] = count;
            depth -= count;
        }
    }

    [MethodImpl(Jit.Hot)]
    public static long Binomial(ref RandomSource random, long trials, double chance)
    {
        if (trials == 0 || !(chance > 0))
        {
            return 0;
        }

        if (chance > 0.5)
        {
            return trials - Binomial(ref random, trials, 1 - chance);
        }

        if (trials * chance < LeastMeanForRejection)
        {
            return ByInversion(random.NextUniform(), trials, chance);
        }

        if (trials > MostTrialsForRejection)
        {
            // Split at the median of the uniforms, which is a beta variate.
            long below = trials / 2;
            double x = LogGammaSampler.NextGamma(ref random, below);
            double median = x / (x + LogGammaSampler.NextGamma(ref random, trials + 1 - below));
            return median >= chance
                ? Binomial(ref random, below - 1, chance / median)
                : below + Binomial(ref random, trials - below, (chance - median) / (1 - median));
        }

        return ByRejection(ref random, trials, chance);
    }

    [MethodImpl(Jit.Hot)]
    private static long ByInversion(double u, long trials, double chance)
    {
        // ln(1 − chance), with the rounding of the difference divided out.
        double rest = 1 - chance;
        double logRest = rest == 1 ? -chance : Math.Log(rest) * chance / (1 - rest);
        double mass = Math.Exp(trials * logRest);
        double odds = chance / (1 - chance);
        long count = 0;
        for (; u > mass && count < trials && mass > 0; count++)
        {
            u -= mass;
            mass *= odds * (trials - count) / (count + 1);
        }

        return count;
    }

    /// <summary>Hörmann's transformed rejection with a squeeze (BTRS, 1993), with his names and constants.</summary>
    [MethodImpl(Jit.Hot)]
    private static long ByRejection(ref RandomSource random, long trials, double chance)
    {
        double spread = Math.Sqrt(trials * chance * (1 - chance));
        double b = 1.15 + (2.53 * spread);
        double a = -0.0873 + (0.0248 * b) + (0.01 * chance);
        double mode = Math.Floor((trials + 1) * chance);
        while (true)
        {
            double u = random.NextUniform() - 0.5;
            double v = random.NextUniform();
            double edge = 0.5 - Math.Abs(u);
            double count = Math.Floor((((2 * a / edge) + b) * u) + (trials * chance) + 0.5);
            if (count < 0 || count > trials)
            {
                continue;
            }

            if (edge >= 0.07 && v <= 0.92 - (4.2 / b))
            {
                return (long)count;
            }

            double underHat = v * (2.83 + (5.1 / b)) * spread / ((a / (edge * edge)) + b);
            double logMassAgainstMode =
                ((count - mode) * Math.Log(chance / (1 - chance)))
                + (LogGamma.Factorial(mode) - LogGamma.Factorial(count))
                + (LogGamma.Factorial(trials - mode) - LogGamma.Factorial(trials - count));
            if (Math.Log(underHat) <= logMassAgainstMode)
            {
                return (long)count;
            }
        }
    }
}
