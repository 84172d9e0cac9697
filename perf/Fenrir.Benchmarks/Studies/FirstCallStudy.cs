using System.Diagnostics;
using System.Globalization;

namespace Fenrir.Benchmarks;

/// <summary>The first calls of a process against its steady ones. Each figure is a median over new processes.</summary>
internal static class FirstCallStudy
{
    private const int Processes = 9;
    private const int Categories = 10;
    private const int SteadyCalls = 1000;

    private static readonly Dictionary<string, Func<(double First, double Steady)>> Cases = new()
    {
        ["first update"] = () => Updates(warmUp: false),
        ["first update after WarmUp"] = () => Updates(warmUp: true),
        ["Dirichlet calls 2 to 1,000"] = Dirichlets,
    };

    public static void Run(string[] args)
    {
        if (args is [string only])
        {
            (double first, double steady) = Cases[only]();
            Console.WriteLine(FormattableString.Invariant($"{first} {steady}"));
            return;
        }

        Console.WriteLine("| call | µs | steady µs | ratio | worst ratio |\n|---|---|---|---|---|");
        foreach (string name in Cases.Keys)
        {
            double[][] runs = [.. Enumerable.Range(0, Processes).Select(_ => InNewProcess(name))];
            double[] ratios = Array.ConvertAll(runs, run => run[0] / run[1]);
            Console.WriteLine(
                $"| {name} | {Median(runs.Select(run => run[0])):F2} | {Median(runs.Select(run => run[1])):F2} "
                    + $"| {Median(ratios):F1} | {ratios.Max():F1} |"
            );
        }
    }

    private static double[] InNewProcess(string name)
    {
        var start = new ProcessStartInfo(Environment.ProcessPath!, ["study", "first-calls", name])
        {
            RedirectStandardOutput = true,
        };
        using Process child = Process.Start(start)!;
        string[] figures = child.StandardOutput.ReadToEnd().Split(' ');
        return Array.ConvertAll(figures, figure => double.Parse(figure, CultureInfo.InvariantCulture));
    }

    private static (double First, double Steady) Updates(bool warmUp)
    {
        Tracker tracker = Inputs.Level.Track(Enumerable.Range(1, Categories).Select(d => $"c{d}"));
        long[] counts = [.. Enumerable.Range(1, Categories).Select(d => 100L * d)];
        int next = 0;
        if (warmUp)
        {
            tracker.WarmUp();
        }

        double Update()
        {
            TimePoint time = ++next;
            long start = Stopwatch.GetTimestamp();
            tracker.Update(time, counts);
            return Microseconds(Stopwatch.GetTimestamp() - start);
        }

        return (Update(), Steady(Update));
    }

    private static (double First, double Steady) Dirichlets()
    {
        var random = new RandomSource(1);
        double[] shapes = [.. Enumerable.Range(1, Categories).Select(d => (double)d)];
        double[] shares = new double[Categories];
        double Draw()
        {
            long start = Stopwatch.GetTimestamp();
            Variates.Dirichlet(ref random, shapes, shares);
            return Microseconds(Stopwatch.GetTimestamp() - start);
        }

        Draw();
        return (MedianOfCalls(Draw), Steady(Draw));
    }

    /// <summary>A second lets the runtime finish optimising.</summary>
    private static double Steady(Func<double> timedCall)
    {
        long start = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(start).TotalSeconds < 1)
        {
            timedCall();
        }

        return MedianOfCalls(timedCall);
    }

    private static double MedianOfCalls(Func<double> timedCall) =>
        Median(Enumerable.Range(0, SteadyCalls).Select(_ => timedCall()));

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static double Microseconds(long ticks) => ticks * 1e6 / Stopwatch.Frequency;
}
