namespace Fenrir;

/// <summary>
/// Lends workspaces to threads without a lock. A new one is made only when more threads hold one at once than ever
/// before, and up to twice the number of processors are kept.
/// </summary>
internal sealed class WorkspacePool<T>(Func<T> create)
    where T : class
{
    private readonly T?[] idle = new T?[2 * Environment.ProcessorCount];

    public T Borrow()
    {
        // Each processor looks first in a slot of its own, where the workspace is in its cache.
        int first = OwnSlot();
        for (int i = 0; i < idle.Length; i++)
        {
            if (Interlocked.Exchange(ref idle[(first + i) % idle.Length], null) is { } free)
            {
                return free;
            }
        }

        return create();
    }

    public void GiveBack(T workspace)
    {
        int first = OwnSlot();
        for (int i = 0; i < idle.Length; i++)
        {
            if (Interlocked.CompareExchange(ref idle[(first + i) % idle.Length], workspace, null) is null)
            {
                return;
            }
        }
    }

    private int OwnSlot() => Thread.GetCurrentProcessorId() % idle.Length;
}
