namespace Fenrir;

/// <summary>
/// Draws of Σ in some coordinates, joint with the fit's states. Dispose of them to free their room at once.
/// </summary>
public sealed class CovarianceDraws : IDisposable
{
    /// <summary>One draw of a larger matrix would not fit in an array.</summary>
    private const int MostCoordinates = 20_000;

    /// <summary>Each draw holds the lower triangle of Σ row by row, then that of the correlations.</summary>
    private readonly DrawStore store;
    private readonly int size;

    /// <summary>Makes the room, for <see cref="Keep"/> to fill.</summary>
    internal CovarianceDraws(DrawShape shape, ImmutableArray<string> names, long budget)
    {
        size = names.Length;
        store = new DrawStore(shape.Count, 2L * RowStart(size), budget);
        Entries = new Draws(shape, [], names, TriangleAt(0));
        Correlations = new Draws(shape, [], names, TriangleAt(RowStart(size)));
    }

    /// <summary>Σ itself.</summary>
    public Draws Entries { get; }

    /// <summary>Σ scaled to a unit diagonal.</summary>
    public Draws Correlations { get; }

    internal long BytesInMemory => store.BytesInMemory;

    /// <inheritdoc/>
    public void Dispose() => store.Dispose();

    /// <summary>The places of the named coordinates, in order. Null names all.</summary>
    internal static int[] Choose(FitRecord fit, Coordinates coordinates, IEnumerable<string>? only)
    {
        ImmutableArray<string> all = coordinates.NamesFor(fit.Design.Space.Categories);
        IEnumerable<int> wanted = only?.Select(name => Wording.IndexOf(name, all, "coordinate"))
            ?? Enumerable.Range(0, all.Length);
        int[] kept = [.. wanted.Distinct().Order()];
        Require.InRange(kept.Length, 1, MostCoordinates, "The number of coordinates of the covariance");
        return kept;
    }

    internal static ImmutableArray<string> NamesOf(FitRecord fit, Coordinates coordinates, int[] kept)
    {
        ImmutableArray<string> all = coordinates.NamesFor(fit.Design.Space.Categories);
        return [.. kept.Select(index => all[index])];
    }

    /// <summary>Forms Σ for every draw of a fit.</summary>
    internal static CovarianceDraws Of(
        FitRecord fit,
        Schedule schedule,
        Coordinates coordinates,
        int[] kept,
        long budget,
        CancellationToken cancellation
    )
    {
        var draws = new CovarianceDraws(fit.Shape, NamesOf(fit, coordinates, kept), budget);
        try
        {
            new Workers(fit.Threads, null, cancellation).For(
                fit.Draws,
                null,
                () => fit.Engine.NewCovarianceFormer(fit, schedule, coordinates, kept),
                (former, draw) => draws.Keep(former.Form(draw), draw)
            );
            return draws;
        }
        catch
        {
            draws.Dispose();
            throw;
        }
    }

    /// <summary>Overwrites the diagonal with the inverse sds, once it has been kept.</summary>
    [MethodImpl(Jit.Hot)]
    internal void Keep(Matrix upper, int index)
    {
        Span<float> draw = store.RoomFor(index);
        for (int i = 0; i < size; i++)
        {
            Span<float> entries = draw.Slice(RowStart(i), i + 1);
            Span<float> correlations = draw.Slice(RowStart(size) + RowStart(i), i + 1);
            entries[i] = (float)upper[i, i];
            correlations[i] = 1;
            double inverseSd = 1 / Math.Sqrt(upper[i, i]);
            upper[i, i] = inverseSd;
            for (int j = 0; j < i; j++)
            {
                entries[j] = (float)upper[j, i];
                correlations[j] = (float)(upper[j, i] * inverseSd * upper[j, j]);
            }
        }
    }

    private static int RowStart(int row) => row * (row + 1) / 2;

    private DrawSource TriangleAt(int start)
    {
        return new DrawSource(ReadWhole) { ReadLower = ReadLower };

        void ReadLower(int row, Matrix target) =>
            store.Gather(start + RowStart(row), 1, add: false, target.RowRange(0, row + 1));

        void ReadWhole(int row, Matrix target)
        {
            ReadLower(row, target);
            for (int later = row + 1; later < size; later++)
            {
                store.Gather(start + RowStart(later) + row, 1, add: false, target.RowRange(later, 1));
            }
        }
    }
}
