namespace Fenrir;

/// <summary>
/// A fit's draws of η, as offsets from the centre. A chain's are kept. Independent bootstrap draws are made again from
/// their streams whenever they are needed, which halves the memory of such a fit at about the cost of storing them.
/// </summary>
internal sealed class RatioDraws : IDisposable
{
    private readonly double[]? shapes;
    private readonly Lock gate = new();
    private volatile DrawStore? store;

    public RatioDraws(DrawStore store)
    {
        this.store = store;
        Count = store.Draws;
    }

    /// <param name="count">The number of draws.</param>
    /// <param name="shapes">The Dirichlet's shapes: samples × categories.</param>
    public RatioDraws(int count, double[] shapes)
    {
        Count = count;
        this.shapes = shapes;
    }

    public int Count { get; }

    public long BytesInMemory => store?.BytesInMemory ?? 0;

    /// <summary>
    /// One draw, valid until the next is read with the same workspace. The workspace is made on first use.
    /// </summary>
    public DrawLease Read(FitRecord fit, int draw, ref DirichletBootstrap? workspace)
    {
        if (shapes is null)
        {
            return store!.Read(draw);
        }

        RandomSource random = fit.DrawSource(draw, StreamPurpose.Bootstrap);
        workspace ??= new DirichletBootstrap(fit.Problem);
        workspace.Draw(ref random, shapes);
        return new DrawLease(workspace.Pack());
    }

    /// <summary>All the draws side by side.</summary>
    public DrawStore Stored(FitRecord fit, CancellationToken cancellation = default)
    {
        lock (gate)
        {
            return store ??= DrawStore.Filled(Count, fit.Problem.RatioCells, fit.BudgetBytes, Fill);
        }

        void Fill(DrawStore all)
        {
            DirichletBootstrap? workspace = null;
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
