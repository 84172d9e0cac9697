namespace Fenrir;

/// <summary>Makes any long call awaitable, or quick to stop.</summary>
internal static class LongCall
{
    // What follows an await goes back to the pool, so the call's thread ends with it.
    private const TaskCreationOptions OwnThread =
        TaskCreationOptions.LongRunning
        | TaskCreationOptions.DenyChildAttach
        | TaskCreationOptions.RunContinuationsAsynchronously;

    /// <summary>How long a cancelled call waits for its work to stop.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.5);

    /// <summary>
    /// Runs work whose steps between looks at a token grow with its input. A step that outlasts the grace ends on
    /// its own thread, so the work must change nothing that the caller holds.
    /// </summary>
    public static T RunStoppably<T>(Func<T> work, CancellationToken cancellation)
    {
        if (!cancellation.CanBeCanceled)
        {
            return work();
        }

        Task<T> running = RunAsync(_ => work(), CancellationToken.None);

        WaitHandle done = ((IAsyncResult)running).AsyncWaitHandle;
        WaitHandle.WaitAny([done, cancellation.WaitHandle]);
        return done.WaitOne(Grace)
            ? running.GetAwaiter().GetResult()
            : throw new OperationCanceledException(cancellation);
    }

    /// <summary>Runs work on a thread of its own, so that it blocks none of the pool's.</summary>
    public static Task<T> RunAsync<T>(Func<CancellationToken, T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(() => work(cancellation), cancellation, OwnThread, TaskScheduler.Default);

    public static Task RunAsync(Action<CancellationToken> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(() => work(cancellation), cancellation, OwnThread, TaskScheduler.Default);
}
