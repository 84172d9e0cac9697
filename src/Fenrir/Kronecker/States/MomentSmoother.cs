namespace Fenrir;

/// <summary>
/// The Bryson–Frazier smoother: M + C Λ and C − C N C, with Λ and N carried backwards. Unlike the pass that draws
/// states it inverts nothing, so it keeps its digits where a singular W leaves R close to singular.
/// </summary>
internal sealed class MomentSmoother
{
    private readonly SeriesUncollapser passes;
    private readonly int size;
    private readonly Matrix pull;
    private readonly Matrix pullAtSample;
    private readonly double[] weight;
    private readonly double[] unexplained;
    private readonly double[] information;
    private readonly double[] transposedG;
    private readonly double[] reduction;
    private readonly double[] scratch;

    /// <param name="passes">A workspace that has just filtered.</param>
    public MomentSmoother(SeriesUncollapser passes)
    {
        this.passes = passes;
        size = passes.Schedule.Space.States;
        pull = new Matrix(size, passes.States.Columns);
        pullAtSample = new Matrix(size, passes.States.Columns);
        weight = new double[size * size];
        unexplained = new double[size * size];
        information = new double[size * size];
        transposedG = new double[size * size];
        reduction = new double[size * size];
        scratch = new double[size * size];
    }

    /// <summary>Replaces the series' filtered means and covariances by smoothed ones.</summary>
    public void Smooth(SeriesRun series)
    {
        pull.Flat.Clear();
        Array.Clear(weight);
        int sample = series.FirstSample + series.Samples;
        for (int step = series.EndStep - 1; step >= series.FirstStep; step--)
        {
            sample -= passes.Schedule.Stops[step].Observed ? 1 : 0;
            LoadStep(step);
            CarryBack(step, sample);
            Correct(series.PointBefore(step));
        }
    }

    /// <summary>Forms I − F S', F F' / q and G'.</summary>
    private void LoadStep(int step)
    {
        ReadOnlySpan<double> f = passes.Schedule.ObservationAt(step);
        ReadOnlySpan<double> gain = passes.Gains.Gains.AsSpan(step * size, size);
        MatrixSpan g = passes.Gains.TransitionAt(step);
        double q = passes.Gains.ForecastVariances[step];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                unexplained[(i * size) + j] = (i == j ? 1 : 0) - (f[i] * gain[j]);
                information[(i * size) + j] = f[i] * f[j] / q;
                transposedG[(i * size) + j] = g[j, i];
            }
        }
    }

    /// <summary>Λ ← G'((I − F S') Λ + F e / q), and N likewise from both sides, with F F' / q.</summary>
    private void CarryBack(int step, int sample)
    {
        Dense.Multiply(Square(unexplained), pull.Span, pullAtSample.Span);
        if (passes.Schedule.Stops[step].Observed)
        {
            ReadOnlySpan<double> f = passes.Schedule.ObservationAt(step);
            double sd = Math.Sqrt(passes.Gains.ForecastVariances[step]);
            for (int i = 0; i < size; i++)
            {
                Elementwise.AddScaled(pullAtSample.Row(i), f[i] / sd, passes.Values.Row(sample));
            }
        }

        Dense.Multiply(Square(transposedG), pullAtSample.Span, pull.Span);
        SmallMatrix.Propagate(size, unexplained, weight, information, weight, scratch);
        SmallMatrix.Propagate(size, transposedG, weight, default, weight, scratch);
    }

    private void Correct(int point)
    {
        Span<double> covariance = passes.Gains.CovariancesAt(point);
        Dense.Multiply(Square(covariance), pull.Span, passes.StatesAt(point), add: true);
        SmallMatrix.Propagate(size, covariance, weight, default, reduction, scratch);
        Elementwise.AddScaled(covariance, -1, reduction);
    }

    private MatrixSpan Square(Span<double> entries) => new(entries, size, size);
}
