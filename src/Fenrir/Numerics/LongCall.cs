namespace Fenrir;

/// <summary>Makes any long call awaitable.</summary>
internal static class LongCall
{
    // What follows an await goes back to the pool, so the call's thread ends with it.
    private const TaskCreationOptions OwnThread =
        TaskCreationOptions.LongRunning
        | TaskCreationOptions.DenyChildAttach
        | TaskCreationOptions.RunContinuationsAsynchronously;

    /// <summary>Runs work on a thread of its own, so that it blocks none of the pool's.</summary>
    public static Task<T> RunAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(() => work(cancellation), cancellation, OwnThread, TaskScheduler.Default);

    public static Task RunAsync(Action<CancellationToken> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(() => work(cancellation), cancellation, OwnThread, TaskScheduler.Default);
}
