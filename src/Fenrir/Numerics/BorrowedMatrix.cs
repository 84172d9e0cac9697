namespace Fenrir;

/// <summary>
/// A workspace that holds what its last user left. Fresh memory is slow to touch, so one that is given back waits for
/// the next user, but only until the collector takes it.
/// </summary>
internal readonly struct BorrowedMatrix(int rows, int columns) : IDisposable
{
    private static readonly List<WeakReference<Matrix>> Idle = [];

    public Matrix Values { get; } = TakeIdle(rows, columns) ?? new Matrix(rows, columns);

    public void Dispose()
    {
        lock (Idle)
        {
            Idle.Add(new(Values));
        }
    }

    private static Matrix? TakeIdle(int rows, int columns)
    {
        lock (Idle)
        {
            for (int i = Idle.Count - 1; i >= 0; i--)
            {
                if (!Idle[i].TryGetTarget(out Matrix? idle))
                {
                    Idle.RemoveAt(i);
                }
                else if (idle.Rows == rows && idle.Columns == columns)
                {
                    Idle.RemoveAt(i);
                    return idle;
                }
            }

            return null;
        }
    }
}
