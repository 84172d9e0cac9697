namespace Fenrir;

/// <summary>Makes any long call awaitable.</summary>
public static class LongCall
{
    // What follows an await goes back to the pool, so the call's thread ends with it.
    private const TaskCreationOptions OwnThread =
        TaskCreationOptions.LongRunning
        | TaskCreationOptions.DenyChildAttach
        | TaskCreationOptions.RunContinuationsAsynchronously;

    /// <summary>Runs work on a thread of its own, so that it blocks none of the pool's.</summary>
    /// <param name="work">It is given the token, and the task ends only when it does.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Task<T> RunAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(work);
        return Task.Factory.StartNew(() => work(cancellation), cancellation, OwnThread, TaskScheduler.Default);
    }

    internal static Task RunAsync(Action<CancellationToken> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(() => work(cancellation), cancellation, OwnThread, TaskScheduler.Default);
}
