namespace Fenrir;

/// <summary>
/// Forms X'A_own⁻¹X for the columns of the shared paths, where A_own is that of the series' own filter:
/// docs/mathematics.md, "Shared states". It takes one pass back and one forwards, and not two for each column. One
/// thread's workspace.
/// </summary>
internal sealed class PathInformation
{
    /// <summary>A scale below this is folded into the means, long before dividing by it could overflow.</summary>
    private const double LeastScale = 1e-50;

    /// <summary>Stretches of columns start at a multiple of this, so that they are whole vectors.</summary>
    private const int Alignment = 8;

    private readonly PathLayer[] layers;
    private readonly SeriesRun[] series;
    private readonly PrecisionTerms terms;
    private readonly int states;

    /// <summary>The filtered mean of a series' own states, as weights of the columns.</summary>
    private Matrix means;
    private Matrix movedMeans;

    public PathInformation(SharedColumns columns)
    {
        layers = [.. columns.Layers];
        series = columns.Whole.Series;
        states = columns.Processes[0].States;
        terms = new PrecisionTerms(states, layers.Length == 0 ? 0 : columns.Whole.Samples);
        means = new Matrix(states, columns.PathColumnCount);
        movedMeans = new Matrix(states, columns.PathColumnCount);
    }

    /// <summary>
    /// Writes the top left of a matrix of zeros, on and above its diagonal, for a filter that has just run.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Write(FilterGains own, Matrix target)
    {
        foreach (SeriesRun run in series)
        {
            terms.Load(own, run);
            means.Flat.Clear();
            if (states == 1)
            {
                AddSeriesOfOneState(own.Gains, run, target);
            }
            else
            {
                AddSeries(own.Gains, run, target);
            }
        }

        // So far each pair of samples has added to one side only. With one layer that is already the upper
        // one, since earlier times have later columns.
        for (int i = 0; i < means.Columns; i++)
        {
            Span<double> upper = target.Row(i);
            for (int j = i; j < (layers.Length == 1 ? i + 1 : means.Columns); j++)
            {
                upper[j] += target[j, i];
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void AddSeries(double[] gains, SeriesRun run, Matrix target)
    {
        for (int t = run.FirstStep; t < run.EndStep; t++)
        {
            foreach (PathLayer layer in layers)
            {
                Span<double> sums = target.Row(layer.Columns[t])[..means.Columns];
                for (int i = 0; i < states; i++)
                {
                    Elementwise.AddScaled(sums, layer.Weights[t] * terms.Couplings[(t * states) + i], means.Row(i));
                }
            }

            RowProducts.Transform(terms.Carries.AsSpan(t * states * states), means.Span, movedMeans.Span);
            (means, movedMeans) = (movedMeans, means);
            foreach (PathLayer layer in layers)
            {
                AddHalfOfDiagonal(t, layer, target.Row(layer.Columns[t]));
                for (int i = 0; i < states; i++)
                {
                    means[i, layer.Columns[t]] += gains[(t * states) + i] * layer.Weights[t];
                }
            }
        }
    }

    /// <summary>The same, with the means kept as a scale times a row, and only from the first column in use.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddSeriesOfOneState(double[] gains, SeriesRun run, Matrix target)
    {
        // The padding is 0, so it adds nothing to the columns that follow the paths'.
        Span<double> row = means.Flat;
        int first = row.Length;
        double scale = 1;
        for (int t = run.FirstStep; t < run.EndStep; t++)
        {
            foreach (PathLayer layer in layers)
            {
                Span<double> sums = target.Flat.Slice(layer.Columns[t] * target.Stride, row.Length);
                Elementwise.AddScaled(sums[first..], layer.Weights[t] * terms.Couplings[t] * scale, row[first..]);
                AddHalfOfDiagonal(t, layer, sums);
            }

            scale *= terms.Carries[t];
            if (Math.Abs(scale) < LeastScale)
            {
                Elementwise.Scale(scale, row, row);
                scale = 1;
            }

            foreach (PathLayer layer in layers)
            {
                row[layer.Columns[t]] += gains[t] * layer.Weights[t] / scale;
                first = Math.Min(first, layer.Columns[t] / Alignment * Alignment);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void AddHalfOfDiagonal(int t, PathLayer layer, Span<double> sums)
    {
        foreach (PathLayer other in layers)
        {
            sums[other.Columns[t]] += 0.5 * terms.Diagonals[t] * layer.Weights[t] * other.Weights[t];
        }
    }
}
