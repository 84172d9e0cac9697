using System.Diagnostics;

namespace Fenrir;

/// <content>Many fits of one model.</content>
public sealed partial class Model
{
    /// <summary>
    /// Fits each group apart, on all threads, and takes something from each fit before disposing of it. The groups
    /// share one step. One that is refused or does not converge stops no other, and its result says why.
    /// </summary>
    /// <param name="groups">The groups.</param>
    /// <param name="take">
    /// Given a group's name and its fit, on any thread. It should return summaries or numbers, since draws do not
    /// outlive their fit. An <see cref="InputException"/> from it is that group's refusal.
    /// </param>
    /// <param name="options">
    /// Those of either method, by default the exact one. The threads and the memory are for all groups together.
    /// </param>
    /// <param name="progress">Hears how many groups are done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>A result for each group, in their order.</returns>
    public ImmutableArray<GroupResult<T>> FitEach<T>(
        IEnumerable<CountGroup> groups,
        Func<string, Posterior, T> take,
        FitOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(take);
        CountGroup[] all = GroupRunner.Checked(groups);
        Model model = WithStepOf(all);
        return
        [
            .. GroupRunner.Run(
                all,
                options ?? new SampleOptions(),
                (progress, cancellation),
                FitOne,
                (group, cause, seconds) => new(group.Name, null, [cause.Refusal], seconds)
            ),
        ];

        GroupResult<T> FitOne(CountGroup group, FitOptions share)
        {
            long started = Stopwatch.GetTimestamp();
            using var attempt = FitAttempt.Of(() =>
                model.Fit(group.RequireCounts(), share, ResultView.Usual, null, cancellation)
            );
            ImmutableArray<Message> messages = attempt.Messages(cancellation);
            FitOutcome outcome = attempt.Fit.Diagnose(cancellation).Outcome;
            T value = attempt.Failures.IsEmpty ? take(group.Name, attempt.Fit) : default!;
            return new(group.Name, outcome, messages, Stopwatch.GetElapsedTime(started).TotalSeconds) { Value = value };
        }
    }
}
