using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fenrir.Tests;

/// <summary>The rank-normalised split R-hat and ESS of Vehtari and others (2021), with no care for speed.</summary>
internal static class PlainDiagnostics
{
    public static (double Rhat, double Ess) OfRanks(double[] draws, int chains)
    {
        int length = draws.Length / chains / 2;
        double[] used = [.. draws.Chunk(draws.Length / chains).SelectMany(own => own[..length].Concat(own[^length..]))];
        double Score(double x)
        {
            double rank = (used.Count(other => other < x) + used.Count(other => other <= x) + 1) / 2.0;
            return Normal.InvCDF(0, 1, (rank - 0.375) / (used.Length + 0.25));
        }

        double[][] halves = [.. used.Select(Score).Chunk(length)];
        double[][] centred = Array.ConvertAll(halves, half => Array.ConvertAll(half, x => x - half.Mean()));
        double Covariance(int lag) => centred.Sum(own => own.Zip(own[lag..], (a, b) => a * b).Sum()) / used.Length;
        double within = Covariance(0) * length / (length - 1);
        double pooled = Covariance(0) + halves.Select(half => half.Mean()).Variance();
        if (pooled == 0)
        {
            return (1, used.Length);
        }

        double Correlation(int lag) => lag == 0 ? 1 : 1 - ((within - Covariance(lag)) / pooled);
        double Pair(int lag) => Correlation(lag) + Correlation(lag + 1);
        List<double> pairs = [];
        int end = 0;
        for (; end < length - 5 && Pair(end) > 0; end += 2)
        {
            pairs.Add(Math.Min(Pair(end), pairs.LastOrDefault(double.MaxValue)));
        }

        double last = Pair(end) >= 0 ? Correlation(end) : Math.Max(0, Correlation(end));
        double time = Math.Max((2 * pairs.DefaultIfEmpty(1).Sum()) - 1 + last, 1 / Math.Log10(used.Length));
        return (Math.Min(999, Math.Sqrt(pooled / within)), used.Length / time);
    }
}
