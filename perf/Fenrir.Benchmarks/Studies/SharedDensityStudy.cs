using System.Diagnostics;

namespace Fenrir.Benchmarks;

/// <summary>
/// What it costs two threads to use one density, against a density each, and to change its parameters.
/// </summary>
internal static class SharedDensityStudy
{
    private const int Rounds = 9;

    public static void Run(string[] args)
    {
        Console.WriteLine("| categories | KB | gradient µs | one density ÷ two | new parameters ÷ same |");
        foreach (int categories in args.Length > 0 ? args.Select(int.Parse) : [10, 100])
        {
            CountTable counts = Inputs.Simulated(categories);
            JointDensity first = Inputs.Level.Density(counts);
            long before = GC.GetAllocatedBytesForCurrentThread();
            JointDensity second = Inputs.Level.Density(counts);
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;

            // The least of several rounds, taken in turn, is the one that other work disturbed least.
            double[] least = [double.MaxValue, double.MaxValue, double.MaxValue];
            for (int round = 0; round < Rounds; round++)
            {
                least[0] = Math.Min(least[0], OnTwoThreads(first, second, change: 0));
                least[1] = Math.Min(least[1], OnTwoThreads(first, first, change: 0));
                least[2] = Math.Min(least[2], OnTwoThreads(first, second, change: 1e-6));
            }

            Console.WriteLine(
                $"| {categories} | {bytes / 1000} | {least[0]:F1} | {least[1] / least[0]:F2} "
                    + $"| {least[2] / least[0]:F2} |"
            );
        }
    }

    private static double OnTwoThreads(JointDensity first, JointDensity second, double change)
    {
        Task<double> other = Task.Run(() => MicrosecondsEach(second, change));
        return (MicrosecondsEach(first, change) + other.Result) / 2;
    }

    private static double MicrosecondsEach(JointDensity density, double change)
    {
        double[] logRatios = new double[density.Rows * density.Columns];
        var random = new RandomSource(1);
        Variates.Normal(ref random, logRatios);
        double[] gradient = new double[logRatios.Length];
        double[] parameters = [.. density.Parameters];
        long start = Stopwatch.GetTimestamp();
        int calls = 0;
        for (; Stopwatch.GetElapsedTime(start).TotalSeconds < 0.2; calls++)
        {
            parameters[0] += change;
            density.EvaluateAt(parameters, logRatios, gradient);
        }

        return Stopwatch.GetElapsedTime(start).TotalMicroseconds / calls;
    }
}
