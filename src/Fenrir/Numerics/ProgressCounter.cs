namespace Fenrir;

/// <summary>Counts finished work from any thread, and reports about every hundredth of it, in order.</summary>
internal sealed class ProgressCounter(IProgress<FitProgress>? progress, string stage, long total)
{
    private readonly Lock gate = new();
    private readonly long reportEvery = Math.Max(1, total / 100);
    private long done;

    public void Advance()
    {
        if (progress is null)
        {
            return;
        }

        lock (gate)
        {
            done++;
            if (done % reportEvery == 0 || done == total)
            {
                progress.Report(new FitProgress(stage, done, total));
            }
        }
    }
}
