using System.Runtime.ExceptionServices;

namespace Fenrir;

/// <summary>How far a long call may spread, and how it is watched and stopped.</summary>
internal readonly record struct Workers(
    int Threads,
    IProgress<FitProgress>? Progress = null,
    CancellationToken Cancellation = default
)
{
    /// <summary>Runs items 0 to count − 1, each thread with a workspace of its own. The first failure stops the rest and is rethrown.</summary>
    public void For<TWorkspace>(int count, string? stage, Func<TWorkspace> create, Action<TWorkspace, int> body)
    {
        ProgressCounter counter = stage is null ? new(null, "", count, Cancellation) : Counter(stage, count);
        int next = 0;
        int batch = Math.Clamp(count / (Threads * 32), 1, 16);
        ExceptionDispatchInfo? failure = null;

        // Threads of our own leave the host's pool free, and start at once when fits run inside it.
        var helpers = new Thread[Math.Max(0, Math.Min(Threads, count) - 1)];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = new Thread(Work) { IsBackground = true, Name = "Fenrir worker" };
            helpers[i].Start();
        }

        Work();
        Array.ForEach(helpers, helper => helper.Join());
        failure?.Throw();

        void Work()
        {
            try
            {
                TWorkspace workspace = create();
                for (int end; failure is null && (end = Interlocked.Add(ref next, batch)) - batch < count; )
                {
                    for (int item = end - batch; item < Math.Min(end, count); item++)
                    {
                        counter.Cancellation.ThrowIfCancellationRequested();
                        body(workspace, item);
                        counter.Advance();
                    }
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }
    }

    public ProgressCounter Counter(string stage, long total) => new(Progress, stage, total, Cancellation);
}

/// <summary>Counts finished work from any thread, and reports about every hundredth of it, in order.</summary>
internal sealed class ProgressCounter(
    IProgress<FitProgress>? progress,
    string stage,
    long total,
    CancellationToken cancellation
)
{
    private readonly Lock gate = new();
    private long done;

    public CancellationToken Cancellation => cancellation;

    public void Advance()
    {
        if (progress is not null)
        {
            lock (gate)
            {
                if (++done % Math.Max(1, total / 100) == 0 || done == total)
                {
                    progress.Report(new FitProgress(stage, done, total));
                }
            }
        }
    }
}
