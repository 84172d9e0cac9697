using System.Diagnostics;

namespace Fenrir;

/// <summary>Spreads groups over threads. Only the groups that are being fitted hold any draws.</summary>
internal static class GroupRunner
{
    /// <summary>The groups, once they are known to be some, with a name each of their own.</summary>
    public static CountGroup[] Checked(IEnumerable<CountGroup> groups)
    {
        ArgumentNullException.ThrowIfNull(groups);
        CountGroup[] all = [.. groups];
        HashSet<string> seen = [];
        return all is [] ? throw new InputException("There are no groups. Give at least one.")
            : Array.Find(all, group => !seen.Add(group.Name)) is { } again
                ? throw new InputException($"Two groups are called '{again.Name}'. Give each its own name.")
            : all;
    }

    /// <summary>So that no long fit is left to run alone at the end.</summary>
    public static IEnumerable<CountGroup> LargestFirst(IEnumerable<CountGroup> groups) =>
        groups.OrderByDescending(group => (long?)group.Counts?.Rows.Length * group.Counts?.Categories.Length);

    /// <summary>Gives a result for each group, in their order.</summary>
    /// <param name="groups">The groups.</param>
    /// <param name="options">Those of every fit, with the threads and the memory of all together.</param>
    /// <param name="watch">Hears of each finished group, and stops the work.</param>
    /// <param name="fit">Fits a group with its share of those.</param>
    /// <param name="refused">The result of a group that could not be fitted, and the seconds that this took.</param>
    public static T[] Run<T>(
        CountGroup[] groups,
        FitOptions options,
        (IProgress<FitProgress>? Progress, CancellationToken Cancellation) watch,
        Func<CountGroup, FitOptions, T> fit,
        Func<CountGroup, InputException, double, T> refused
    )
    {
        options.Check();
        int atOnce = Math.Clamp(groups.Length, 1, options.Threads);
        FitOptions share = options.WithResources(options.Threads / atOnce, options.MemoryMegabytes / atOnce);
        CountGroup[] queue = [.. LargestFirst(groups)];
        var results = new T[queue.Length];
        new Workers(atOnce, watch.Progress, watch.Cancellation).For(
            queue.Length,
            "fitting groups",
            () => 0,
            (_, place) => results[place] = FitOne(queue[place])
        );
        var resultOf = queue.Zip(results).ToDictionary();
        return Array.ConvertAll(groups, group => resultOf[group]);

        T FitOne(CountGroup group)
        {
            long started = Stopwatch.GetTimestamp();
            try
            {
                return fit(group, share);
            }
            catch (Exception error) when (error is InputException or ArithmeticException)
            {
                var refusal = error as InputException ?? new InputException(error.Message, error);
                return refused(group, refusal, Stopwatch.GetElapsedTime(started).TotalSeconds);
            }
        }
    }
}
