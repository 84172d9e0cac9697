namespace Fenrir;

/// <summary>Makes independent draws from their streams. One thread's workspace.</summary>
internal interface IDrawMaker
{
    /// <summary>The draw, which is valid until the next.</summary>
    ReadOnlySpan<float> Make(scoped ref RandomSource random);
}

/// <summary>
/// A fit's draws, as its engine packs them. A chain's are kept. Independent ones are made again from their streams
/// whenever they are needed, which halves the memory of such a fit at about the cost of storing them.
/// </summary>
internal sealed class KeptDraws : IDisposable
{
    private readonly Func<IDrawMaker>? newMaker;
    private readonly Lock gate = new();
    private volatile DrawStore? store;

    public KeptDraws(DrawStore store)
    {
        this.store = store;
        Count = store.Draws;
    }

    public KeptDraws(int count, Func<IDrawMaker> newMaker)
    {
        Count = count;
        this.newMaker = newMaker;
    }

    public int Count { get; }

    public long BytesInMemory => store?.BytesInMemory ?? 0;

    /// <summary>
    /// One draw, valid until the next is read with the same workspace. The workspace is made on first use.
    /// </summary>
    public DrawLease Read(FitRecord fit, int draw, ref IDrawMaker? workspace)
    {
        if (newMaker is null)
        {
            return store!.Read(draw);
        }

        RandomSource random = fit.DrawSource(draw, StreamPurpose.Bootstrap);
        workspace ??= newMaker();
        return new DrawLease(workspace.Make(ref random));
    }

    /// <summary>All the draws side by side.</summary>
    public DrawStore Stored(FitRecord fit, CancellationToken cancellation = default)
    {
        lock (gate)
        {
            return store ??= DrawStore.Filled(Count, fit.Engine.DrawWidth, fit.BudgetBytes, Fill);
        }

        void Fill(DrawStore all)
        {
            IDrawMaker? workspace = null;
            for (int draw = 0; draw < Count; draw++)
            {
                cancellation.ThrowIfCancellationRequested();
                using DrawLease made = Read(fit, draw, ref workspace);
                made.Values.CopyTo(all.RoomFor(draw));
            }
        }
    }

    public void Dispose() => store?.Dispose();
}
