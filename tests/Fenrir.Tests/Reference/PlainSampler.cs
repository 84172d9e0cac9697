using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>
/// Makes the shipped reference posterior, and shares no code or method with the library. Every unknown of a level model
/// of three categories is a function of standard normals, and Metropolis moves those one at a time.
/// </summary>
internal sealed class PlainSampler(long[][] counts)
{
    public const int DegreesOfFreedom = 6;

    /// <summary>
    /// The means of the logs of the level's variance, Σ's scale and the initial scale. Their sds are 1.
    /// </summary>
    public static readonly double[] LogMeans = [-1, -1, 1];

    private const int Batches = 50;
    private const int Parameters = 3;
    private const int Ratios = 2;

    /// <summary>For the parameters, for Σ, for the initial level, and for a step and a noise at each time.</summary>
    private readonly double[] normals = new double[
        Parameters + (Ratios * (DegreesOfFreedom + 1 + (2 * counts.Length)))
    ];

    /// <summary>The logs of the three parameters, then both log-ratios of the level at each time.</summary>
    private readonly double[] quantities = new double[Parameters + (Ratios * counts.Length)];

    /// <summary>Each quantity's mean, sd, and the Monte Carlo error of its mean from batches.</summary>
    public (double Mean, double Sd, double Error)[] Run(int sweepsInBatch)
    {
        var random = new Random(1);
        Normal.Samples(random, normals, 0, 1);

        // The first batch is warm-up.
        Batch(random, sweepsInBatch);
        (double[] Means, double[] Squares)[] batches =
        [
            .. Enumerable.Range(0, Batches).Select(_ => Batch(random, sweepsInBatch)),
        ];
        return [.. Enumerable.Range(0, quantities.Length).Select(Summarize)];

        (double Mean, double Sd, double Error) Summarize(int i)
        {
            double mean = batches.Average(batch => batch.Means[i]);
            double variance = batches.Average(batch => batch.Squares[i]) - (mean * mean);
            double betweenBatches = batches.Average(batch => Math.Pow(batch.Means[i] - mean, 2));
            return (mean, Math.Sqrt(variance), Math.Sqrt(betweenBatches / (Batches - 1)));
        }
    }

    private (double[] Means, double[] Squares) Batch(Random random, int sweeps)
    {
        double[] means = new double[quantities.Length];
        double[] squares = new double[quantities.Length];
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            Sweep(random);

            // The quantities may still be those of a rejected proposal.
            LogLikelihood();
            for (int i = 0; i < means.Length; i++)
            {
                means[i] += quantities[i] / sweeps;
                squares[i] += quantities[i] * quantities[i] / sweeps;
            }
        }

        return (means, squares);
    }

    private void Sweep(Random random)
    {
        double current = LogLikelihood();
        for (int i = 0; i < normals.Length; i++)
        {
            // A turn towards a fresh normal keeps the prior, so only the likelihood decides.
            double old = normals[i];
            double angle = 0.5 * Math.PI * random.NextDouble();
            normals[i] = (old * Math.Cos(angle)) + (Normal.Sample(random, 0, 1) * Math.Sin(angle));
            double proposed = LogLikelihood();
            if (Math.Log(random.NextDouble()) < proposed - current)
            {
                current = proposed;
            }
            else
            {
                normals[i] = old;
            }
        }
    }

    /// <summary>Also sets the quantities from the normals.</summary>
    private double LogLikelihood()
    {
        int next = 0;
        for (; next < Parameters; next++)
        {
            quantities[next] = LogMeans[next] + normals[next];
        }

        double scale = Math.Exp(quantities[1]);
        (double top, double below, double corner) = CovarianceRoot(scale, ref next);
        (double A, double B) Shock(double variance)
        {
            double first = Math.Sqrt(variance) * normals[next++];
            double second = Math.Sqrt(variance) * normals[next++];
            return (top * first, (below * first) + (corner * second));
        }

        double levelVariance = Math.Exp(quantities[0]);
        double initialScale = Math.Exp(quantities[2]);
        (double A, double B) level = Shock(initialScale / scale);
        double sum = 0;
        for (int t = 0; t < counts.Length; t++)
        {
            (double A, double B) step = Shock(levelVariance);
            level = (level.A + step.A, level.B + step.B);
            quantities[Parameters + (Ratios * t)] = level.A;
            quantities[Parameters + (Ratios * t) + 1] = level.B;
            (double A, double B) noise = Shock(1);
            double a = level.A + noise.A;
            double b = level.B + noise.B;
            long[] y = counts[t];
            long total = y[0] + y[1] + y[2];
            double logSum = Math.Log(1 + Math.Exp(a) + Math.Exp(b));
            sum += (y[0] * a) + (y[1] * b) - (total * logSum);
        }

        return sum;
    }

    /// <summary>
    /// The lower root of Σ, whose inverse is the sum of ν outer products of N(0, Ξ⁻¹), for Ξ = s (I + 11′).
    /// </summary>
    private (double Top, double Below, double Corner) CovarianceRoot(double scale, ref int next)
    {
        double aa = 0;
        double ab = 0;
        double bb = 0;
        for (int k = 0; k < DegreesOfFreedom; k++)
        {
            // Ξ has the eigenvalue 3 s along (1, 1), and s along (1, −1).
            double common = normals[next++] / Math.Sqrt(6 * scale);
            double contrast = normals[next++] / Math.Sqrt(2 * scale);
            aa += (common + contrast) * (common + contrast);
            ab += (common + contrast) * (common - contrast);
            bb += (common - contrast) * (common - contrast);
        }

        double determinant = (aa * bb) - (ab * ab);
        double top = Math.Sqrt(bb / determinant);
        return (top, -ab / determinant / top, 1 / Math.Sqrt(bb));
    }
}
