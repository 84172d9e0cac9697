using System.Numerics.Tensors;

namespace Fenrir;

/// <summary>
/// The shares of the categories that a fit left out for having no counts. All that the table says of them is that they
/// are small: they are Dirichlet, with half a count between them against all its counts.
/// </summary>
internal sealed class UncountedProportions
{
    public const double PseudoCount = 0.5;

    /// <summary>Keeps a share's logarithm finite.</summary>
    private const double LeastLogCount = -100;

    /// <summary>For each category, its draws as a multiple of all the counts. Null for one that was counted.</summary>
    private readonly double[]?[] draws;

    public UncountedProportions(FitRecord fit)
    {
        CountTable counts = fit.Design.Counts;
        double[] shapes = new double[fit.DrawsPerChain];
        Array.Fill(shapes, PseudoCount / (counts.AllCategories.Length - counts.Categories.Length));
        HashSet<string> counted = [.. counts.Categories];
        draws = [.. counts.AllCategories.Select((name, category) => counted.Contains(name) ? null : Draw(category))];

        double[] Draw(int category)
        {
            double[] logs = new double[fit.Draws];
            for (int chain = 0; chain < fit.Chains.Length; chain++)
            {
                RandomSource random = fit.ChainSource(chain, StreamPurpose.Uncounted).Split(category);
                Variates.LogGamma(ref random, shapes, logs.AsSpan(chain * shapes.Length, shapes.Length));
            }

            return Array.ConvertAll(logs, log => Math.Exp(Math.Max(LeastLogCount, log)) / fit.Design.TotalCount);
        }
    }

    /// <summary>Puts rows of the counted categories' shares in their places among all, and fills in the rest.</summary>
    /// <param name="target">A column for each draw, and a spare row.</param>
    /// <param name="firstDraw">The draw of its first column.</param>
    public void Insert(Matrix target, int firstDraw)
    {
        // From the last row up, so that none is overwritten before it has moved.
        int place = draws.Count(own => own is null);
        for (int category = draws.Length - 1; category >= 0; category--)
        {
            Span<double> source = draws[category] is { } own ? own.AsSpan(firstDraw) : target.Row(--place);
            source[..Math.Min(source.Length, target.Columns)].CopyTo(target.Row(category));
        }

        Normalise(target.RowRange(0, draws.Length), target.Row(draws.Length));
    }

    private static void Normalise(MatrixSpan shares, Span<double> sums)
    {
        sums.Clear();
        for (int category = 0; category < shares.Rows; category++)
        {
            Elementwise.AddScaled(sums, 1, shares.Row(category));
        }

        for (int category = 0; category < shares.Rows; category++)
        {
            TensorPrimitives.Divide(shares.Row(category), sums, shares.Row(category));
        }
    }
}
