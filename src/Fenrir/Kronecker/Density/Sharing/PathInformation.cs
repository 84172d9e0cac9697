using System.Numerics;
using System.Runtime.InteropServices;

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
            else if (states == 2 && layers is [PathLayer only])
            {
                AddSeriesOfTwoStates(own.Gains, run, only, target);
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

    /// <summary>
    /// The same in one pass for each sample, for a shared path beside a trend, or a level and a drift.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void AddSeriesOfTwoStates(double[] gains, SeriesRun run, PathLayer layer, Matrix target)
    {
        int stride = means.Stride;
        int first = stride;
        for (int t = run.FirstStep; t < run.EndStep; t++)
        {
            int column = layer.Columns[t];
            double weight = layer.Weights[t];
            Span<Vector<double>> sums = Vectors(target, column, first, stride);
            Span<Vector<double>> upper = Vectors(means, 0, first, stride);
            Span<Vector<double>> lower = Vectors(means, 1, first, stride);
            double upperCoupling = weight * terms.Couplings[2 * t];
            double lowerCoupling = weight * terms.Couplings[(2 * t) + 1];
            double carry00 = terms.Carries[4 * t];
            double carry01 = terms.Carries[(4 * t) + 1];
            double carry10 = terms.Carries[(4 * t) + 2];
            double carry11 = terms.Carries[(4 * t) + 3];
            for (int i = 0; i < sums.Length; i++)
            {
                Vector<double> above = upper[i];
                Vector<double> below = lower[i];
                sums[i] += (upperCoupling * above) + (lowerCoupling * below);
                upper[i] = (carry00 * above) + (carry01 * below);
                lower[i] = (carry10 * above) + (carry11 * below);
            }

            target[column, column] += 0.5 * terms.Diagonals[t] * weight * weight;
            means[0, column] += gains[2 * t] * weight;
            means[1, column] += gains[(2 * t) + 1] * weight;
            first = Math.Min(first, column / Alignment * Alignment);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Span<Vector<double>> Vectors(Matrix matrix, int row, int first, int end) =>
        MemoryMarshal.Cast<double, Vector<double>>(matrix.Flat.Slice((row * matrix.Stride) + first, end - first));

    [MethodImpl(Jit.Inline)]
    private void AddHalfOfDiagonal(int t, PathLayer layer, Span<double> sums)
    {
        foreach (PathLayer other in layers)
        {
            sums[other.Columns[t]] += 0.5 * terms.Diagonals[t] * layer.Weights[t] * other.Weights[t];
        }
    }
}
