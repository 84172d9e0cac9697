using System.Diagnostics;
using Fenrir.IO;

namespace Fenrir.Benchmarks;

/// <summary>`fenrir track` between two pipes, against the same updates in this process.</summary>
internal static class PipeStudy
{
    /// <summary>The cells of the input, which take the tool some seconds.</summary>
    private const int Cells = 20_000_000;

    /// <summary>Takes the path of the tool, and then any numbers of categories.</summary>
    public static void Run(string[] args)
    {
        Console.WriteLine(
            "| categories | rows | updates a second | with `Observe` | through the tool | share | processor share |"
                + "\n|---|---|---|---|---|---|---|"
        );
        foreach (int categories in args.Length > 1 ? args[1..].Select(int.Parse) : [10, 100])
        {
            var stream = new TrackedStream(categories, hasFactors: true);
            CountRow[] rows = [.. stream.Rows(Cells / categories)];
            double updates = RateOf(stream.Fit, rows, (tracker, row) =>
                tracker.Update(row.Occasion.Time, row.Counts.AsSpan())
            );
            double observed = RateOf(stream.Fit, rows, (tracker, row) => tracker.Observe(row));
            (double piped, double forProcessor) = RatesOfTool(args[0], stream.Fit, rows);
            Console.WriteLine(
                $"| {categories} | {rows.Length:N0} | {updates:N0} | {observed:N0} | {piped:N0} "
                    + $"| {piped / updates:F2} | {forProcessor / updates:F2} |"
            );
        }
    }

    private static double RateOf(Posterior fit, CountRow[] rows, Action<Tracker, CountRow> take)
    {
        Tracker tracker = fit.Track();
        tracker.WarmUp();
        long start = Stopwatch.GetTimestamp();
        Array.ForEach(rows, row => take(tracker, row));
        return rows.Length / Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Rows for each second of the whole process, by the clock and by the processor.</summary>
    private static (double, double) RatesOfTool(string tool, Posterior fit, CountRow[] rows)
    {
        const string Script = """
            TIMEFORMAT='%R %U %S'
            { time cat "$1/rows.csv" | "$0" track "$1/fit" --state "$1/state" 2>/dev/null | wc -l; } 2>&1
            """;
        string folder = Directory.CreateTempSubdirectory("fenrir-pipe-").FullName;
        FitFile.Save(fit, Path.Join(folder, "fit"));
        CountFile.Write(CountTable.FromRows(fit.Categories, rows), Path.Join(folder, "rows.csv"));
        using Process shell = Process.Start(
            new ProcessStartInfo("bash", ["-c", Script, tool, folder]) { RedirectStandardOutput = true }
        )!;
        double[] printed =
        [
            .. shell
                .StandardOutput.ReadToEnd()
                .Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(double.Parse),
        ];
        Directory.Delete(folder, recursive: true);
        return printed is [var lines, var clock, var user, var system] && lines == rows.Length + 1
            ? (rows.Length / clock, rows.Length / (user + system))
            : throw new InvalidOperationException("The tool did not answer every row.");
    }
}
