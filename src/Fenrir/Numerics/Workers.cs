using System.Runtime.ExceptionServices;

namespace Fenrir;

/// <summary>How far a long call may spread, and how it is watched and stopped.</summary>
internal readonly record struct Workers(
    int Threads,
    IProgress<FitProgress>? Progress = null,
    CancellationToken Cancellation = default
)
{
    // Items are taken in batches: few enough to spare the shared counter, and small enough that threads end together.
    private const int BatchesForThread = 32;
    private const int LargestBatch = 16;

    /// <summary>
    /// Runs items 0 to count − 1, each thread with a workspace of its own. The first failure stops the rest and is
    /// rethrown.
    /// </summary>
    public void For<TWorkspace>(int count, string? stage, Func<TWorkspace> create, Action<TWorkspace, int> body)
    {
        var counter = new ProgressCounter(stage is null ? null : Progress, stage ?? "", count);
        CancellationToken cancellation = Cancellation;
        int batch = Math.Clamp(count / (Threads * BatchesForThread), 1, LargestBatch);
        int taken = 0;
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

        int TakeBatch() => Interlocked.Add(ref taken, batch) - batch;

        void Work()
        {
            try
            {
                TWorkspace workspace = create();
                for (int first = TakeBatch(); first < count && failure is null; first = TakeBatch())
                {
                    for (int item = first; item < Math.Min(first + batch, count); item++)
                    {
                        cancellation.ThrowIfCancellationRequested();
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

    public ProgressCounter Counter(string stage, long total) => new(Progress, stage, total);
}
