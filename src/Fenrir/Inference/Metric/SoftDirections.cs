namespace Fenrir;

/// <summary>
/// Directions in which the posterior is far wider than the smoother metric allows, which sparse tables have:
/// a category that is nearly always zero may follow any mixture of the others' errors, and a sample with few counts may
/// move along any strong factor of Σ. Each direction v adds v v' to the inverse metric, with a momentum of its own.
/// </summary>
internal sealed class SoftDirections(Problem problem, SmootherMetric metric)
{
    /// <summary>A direction is kept if it is at least 4 times as wide in variance as the metric says, and is widened at most 500 times.</summary>
    private const double LeastShare = 0.75;
    private const double MostShare = 0.998;

    /// <summary>These keep the directions' cost below the gradient's.</summary>
    private const int CategoryCandidates = 64;
    private const int SampleCandidates = 32;
    private const int MostSamples = 32;

    /// <summary>With fewer, no factor is strong enough to matter.</summary>
    private const int FewestCategories = 16;

    private readonly double[] gathered = new double[problem.Categories];
    private readonly double[] moved = new double[problem.Categories];
    private Block[] blocks = [];

    /// <summary>Finds the directions for the metric as it now is.</summary>
    public void Rebuild(WarmupWindow window, Matrix scatter) =>
        blocks = [
            .. OfCategories(window.Curvature, [.. window.Precisions], window.Errors, scatter),
            .. OfSamples(window.Curvature, [.. window.Precisions], scatter),
        ];

    /// <summary>Draws each direction's momentum. Kicks change it by v'Δp, so it is kept as an offset from v'p.</summary>
    public void Draw(ref RandomSource random, ReadOnlySpan<double> p)
    {
        foreach (Block block in blocks)
        {
            ReadOnlySpan<double> own = Read(block, p);
            Variates.Normal(ref random, block.Offsets);
            for (int i = 0; i < block.Offsets.Length; i++)
            {
                block.Offsets[i] -= Elementwise.Dot(block.Directions.Row(i), own);
            }
        }
    }

    /// <summary>Moves the position along each direction, and returns their kinetic energy.</summary>
    [MethodImpl(Jit.Hot)]
    public double Drift(ReadOnlySpan<double> p, double time, Span<double> position)
    {
        double energy = 0;
        foreach (Block block in blocks)
        {
            ReadOnlySpan<double> own = Read(block, p);
            Span<double> target = block.Stride == 1 ? position.Slice(block.Start, own.Length) : moved;
            moved.AsSpan().Clear();
            for (int i = 0; i < block.Offsets.Length; i++)
            {
                double momentum = block.Offsets[i] + Elementwise.Dot(block.Directions.Row(i), own);
                Elementwise.AddScaled(target, time * momentum, block.Directions.Row(i));
                energy += 0.5 * momentum * momentum;
            }

            for (int d = 0; block.Stride > 1 && d < moved.Length; d++)
            {
                position[block.Start + (d * block.Stride)] += moved[d];
            }
        }

        return energy;
    }

    /// <summary>
    /// For a precision M − Z'Z, Woodbury gives the inverse M⁻¹ + Σ v v' with v = M⁻¹Z'q / √(1 − γ), over the eigenpairs
    /// (γ, q) of Z M⁻¹ Z'. Those that widen the metric enough to matter are kept.
    /// </summary>
    private static Block? Widen(int start, int stride, Matrix candidates, Matrix solved)
    {
        var overlap = new Matrix(candidates.Rows, candidates.Rows);
        for (int i = 0; i < overlap.Rows; i++)
        {
            for (int j = i; j < overlap.Rows; j++)
            {
                overlap[i, j] = Elementwise.Dot(candidates.Row(i), solved.Row(j));
            }
        }

        Spectrum spectrum = Spectrum.Of(overlap);
        double[] shares = spectrum.Values;
        int kept = shares.Count(share => share > LeastShare);
        if (kept == 0)
        {
            return null;
        }

        var directions = new Matrix(kept, solved.Columns);
        Dense.Multiply(spectrum.Top(kept), solved.Span, directions.Span);
        for (int i = 0; i < kept; i++)
        {
            Elementwise.Scale(
                1 / Math.Sqrt(1 - Math.Min(MostShare, shares[shares.Length - kept + i])),
                directions.Row(i),
                directions.Row(i)
            );
        }

        return new Block(start, stride, directions, new double[kept]);
    }

    /// <summary>A category's prior precision is c L'(I − E'Ξ_N⁻¹E) L, of which the metric has only the first term.</summary>
    private IEnumerable<Block> OfCategories(Matrix curvature, double[] precisions, Matrix meanErrors, Matrix scatter)
    {
        int[] rare =
        [
            .. Enumerable
                .Range(0, problem.Categories)
                .Where(d =>
                    problem.Striped.SlotOf.Count(slot => curvature[d, slot] < precisions[d]) > 0.5 * problem.Samples
                ),
        ];
        if (rare.Length == 0)
        {
            yield break;
        }

        int count = Math.Min(CategoryCandidates, problem.Ratios);
        int slots = meanErrors.Columns;
        Matrix whitened = new(problem.Ratios, slots);
        Matrix overlap = new(problem.Ratios, problem.Ratios);
        Matrix paths = new(count, slots);
        Matrix candidates = new(count, slots);
        Matrix solved = new(count, slots);
        meanErrors.Flat.CopyTo(whitened.Flat);
        Dense.SolveUpperTransposed(scatter.Span, whitened.Span);
        Dense.AddRowGram(whitened.Span, overlap.Span);
        Dense.Multiply(Spectrum.Of(overlap).Top(count), whitened.Span, paths.Span);
        for (int i = 0; i < count; i++)
        {
            metric.CarryBack(paths.Row(i));
        }

        foreach (int d in rare)
        {
            Elementwise.Scale(Math.Sqrt(precisions[d]), paths.Flat, candidates.Flat);
            solved.Flat.Clear();
            for (int i = 0; i < count; i++)
            {
                metric.AddInverseTimes(d, candidates.Row(i), 1, solved.Row(i));
            }

            if (Widen(d * slots, 1, candidates, solved) is { } block)
            {
                yield return block;
            }
        }
    }

    /// <summary>A sample's prior precision is Σ⁻¹ / γ, of which the metric has only the diagonal.</summary>
    private IEnumerable<Block> OfSamples(Matrix curvature, double[] precisions, Matrix scatter)
    {
        int width = problem.Categories;
        int count = Math.Min(SampleCandidates, width - 1);
        int[] slotOf = problem.Striped.SlotOf;
        int Unseen(int t) => Enumerable.Range(0, width).Count(d => curvature[d, slotOf[t]] < precisions[d]);
        int[] shallow =
        [
            .. Enumerable
                .Range(0, problem.Samples)
                .Where(t => Unseen(t) > 0.5 * width)
                .OrderByDescending(Unseen)
                .Take(MostSamples),
        ];
        if (shallow.Length == 0 || width < FewestCategories)
        {
            yield break;
        }

        // The precision of the logits, scaled to a unit diagonal. Its first eigenvector is the shift that changes nothing.
        Matrix inverse = new(width - 1, width - 1);
        Matrix precision = new(width, width);
        Matrix candidates = new(count, width);
        Matrix solved = new(count, width);
        inverse.SetInverse(scatter.Span);
        Matrix.Copy(inverse.Span, precision.Span);
        for (int d = 0; d < width - 1; d++)
        {
            precision[width - 1, width - 1] -= precision[d, width - 1] = -Elementwise.Sum(inverse.Row(d));
        }

        double[] scales = [.. Enumerable.Range(0, width).Select(d => 1 / Math.Sqrt(precision[d, d]))];
        for (int d = 0; d < width; d++)
        {
            Elementwise.Multiply(scales[d], scales, precision.Row(d), precision.Row(d));
        }

        (double[] values, Matrix factors) = Spectrum.Of(precision);
        foreach (int t in shallow)
        {
            for (int i = 0; i < count; i++)
            {
                for (int d = 0; d < width; d++)
                {
                    double prior = precisions[d] / problem.Schedule.Gammas[t];
                    candidates[i, d] = factors[i + 1, d] * Math.Sqrt(prior * Math.Max(0, 1 - values[i + 1]));
                    solved[i, d] = candidates[i, d] / (prior + curvature[d, slotOf[t]]);
                }
            }

            if (Widen(slotOf[t], curvature.Stride, candidates, solved) is { } block)
            {
                yield return block;
            }
        }
    }

    private ReadOnlySpan<double> Read(Block block, ReadOnlySpan<double> p)
    {
        for (int d = 0; block.Stride > 1 && d < gathered.Length; d++)
        {
            gathered[d] = p[block.Start + (d * block.Stride)];
        }

        return block.Stride > 1 ? gathered : p.Slice(block.Start, block.Directions.Columns);
    }

    /// <summary>The directions within one category's row, or one sample's column, of the logits.</summary>
    private sealed record Block(int Start, int Stride, Matrix Directions, double[] Offsets);
}
