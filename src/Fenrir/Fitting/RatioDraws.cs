namespace Fenrir;

/// <summary>
/// A fit's draws of η, as offsets from the centre. A chain's are kept. Independent bootstrap draws are made again from
/// their streams whenever they are needed, which halves the memory of such a fit at about the cost of storing them.
/// </summary>
internal sealed class RatioDraws
{
    private readonly double[]? shapes;
    private readonly Lock gate = new();
    private DrawStore? store;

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

    /// <summary>One draw, valid until the next is read with the same workspace. The workspace is made on first use.</summary>
    public ReadOnlySpan<float> Read(FitRecord fit, int draw, ref DirichletBootstrap? workspace)
    {
        if (shapes is null)
        {
            return store![draw];
        }

        RandomSource random = fit.DrawSource(draw, StreamPurpose.Bootstrap);
        (workspace ??= new DirichletBootstrap(fit.Problem)).Draw(ref random, shapes);
        return workspace.Pack();
    }

    /// <summary>All the draws side by side.</summary>
    public DrawStore Stored(FitRecord fit)
    {
        lock (gate)
        {
            if (store is null)
            {
                var all = new DrawStore(Count, (long)fit.Problem.Samples * fit.Problem.Ratios, fit.BudgetBytes);
                DirichletBootstrap? workspace = null;
                for (int draw = 0; draw < Count; draw++)
                {
                    Read(fit, draw, ref workspace).CopyTo(all[draw]);
                }

                store = all;
            }

            return store;
        }
    }
}
