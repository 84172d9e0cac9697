namespace Fenrir;

/// <summary>Draws of Σ in some coordinates, joint with the fit's states.</summary>
public sealed class CovarianceDraws
{
    private readonly DrawStore store;
    private readonly int size;

    internal CovarianceDraws(
        FitRecord fit,
        Schedule schedule,
        Coordinates coordinates,
        IEnumerable<string>? only,
        long budget,
        CancellationToken cancellation
    )
    {
        ImmutableArray<string> all = coordinates.NamesFor(fit.Problem.Space.Categories);
        int[] kept = only is null
            ? [.. Enumerable.Range(0, all.Length)]
            : [.. only.Distinct().Select(name => Wording.IndexOf(name, all, "coordinate")).Order()];
        size = Require.InRange(kept.Length, 1, 20_000, "The number of coordinates of the covariance");

        // The lower triangle of Σ row by row, then that of the correlations.
        store = new DrawStore(fit.Draws, (long)size * (size + 1), budget);
        new Workers(fit.Threads, null, cancellation).For(
            fit.Draws,
            null,
            () => new CovarianceFormer(fit, schedule, coordinates, kept),
            (former, draw) => Keep(former.Form(draw), store[draw])
        );

        ImmutableArray<string> names = [.. kept.Select(index => all[index])];
        Entries = View(0);
        Correlations = View(store.Width / 2);

        Draws View(int start) =>
            new(
                fit.Shape,
                [],
                names,
                (row, target) => Read(start, row, size, target),
                (row, target) => Read(start, row, row + 1, target)
            );
    }

    /// <summary>Σ itself.</summary>
    public Draws Entries { get; }

    /// <summary>Σ scaled to a unit diagonal.</summary>
    public Draws Correlations { get; }

    [MethodImpl(Jit.Hot)]
    private void Keep(Matrix upper, Span<float> draw)
    {
        Span<float> correlations = draw[(draw.Length / 2)..];
        for (int i = 0, next = 0; i < size; i++)
        {
            // The diagonal is kept, and then replaced by the inverse sd.
            draw[next + i] = (float)upper[i, i];
            correlations[next + i] = 1;
            double inverseSd = upper[i, i] = 1 / Math.Sqrt(upper[i, i]);
            for (int j = 0; j < i; j++, next++)
            {
                draw[next] = (float)upper[j, i];
                correlations[next] = (float)(upper[j, i] * inverseSd * upper[j, j]);
            }

            next++;
        }
    }

    private void Read(int start, int row, int columns, Matrix target)
    {
        store.Gather(start + (row * (row + 1) / 2), 1, add: false, target.Span.Block(0, 0, row + 1, target.Columns));
        for (int j = row + 1; j < columns; j++)
        {
            store.Gather(start + (j * (j + 1) / 2) + row, 1, add: false, target.Span.Block(j, 0, 1, target.Columns));
        }
    }
}
