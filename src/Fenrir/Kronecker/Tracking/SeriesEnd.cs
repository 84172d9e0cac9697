using System.Numerics.Tensors;

namespace Fenrir;

/// <summary>Averages one series' last state over a fit's draws.</summary>
internal sealed class SeriesEnd(Schedule schedule, SeriesRun run, int draws)
{
    private readonly int states = schedule.States;
    private readonly int ratios = schedule.Space.Ratios;
    private readonly double[] f = schedule.ObservationAt(run.EndStep - 1).ToArray();
    private readonly StateAverage average = new(schedule.States, schedule.Space.Ratios, draws);

    /// <summary>Takes a filtered state with its C, or where states are shared a draw of them.</summary>
    public void AddDraw(int draw, Uncollapser passes, double sizeOfCovariance)
    {
        Matrix.Copy(passes.StatesAt(run.LastPoint), average.Drawn(draw));
        if (passes is SeriesUncollapser filtered)
        {
            average.AddCovariance(filtered.Gains.CovariancesAt(run.LastPoint), sizeOfCovariance);
        }
    }

    public TrackerState ToState(TrackedCovariance sigma)
    {
        double varianceGivenEta = SignalVariance();
        average.Settle(sigma);
        var state = new TrackerState(average.Mean, average.RowCovariance);
        TrackerOrigin.AtEnd(schedule, run).Place(state);
        SetExcess(state.Watches, sigma, varianceGivenEta);
        return state;
    }

    /// <summary>F'C F.</summary>
    private double SignalVariance() =>
        Enumerable
            .Range(0, states)
            .Sum(i => f[i] * Elementwise.Dot(average.RowCovariance.AsSpan(i * states, states), f));

    /// <summary>F'M.</summary>
    private double[] Signal(MatrixSpan stateMeans)
    {
        double[] signal = new double[ratios];
        Dense.Multiply(new MatrixSpan(f, 1, states), stateMeans, new MatrixSpan(signal, 1, ratios));
        return signal;
    }

    /// <summary>Gives each category the variance of its log-odds that no multiple of Σ can hold.</summary>
    private void SetExcess(CategoryMonitor[] watches, TrackedCovariance sigma, double varianceGivenEta)
    {
        double[] noSlack = new double[watches.Length];
        double[] signal = Signal(new MatrixSpan(average.Mean, states, ratios));
        var centre = new LogOdds(watches.Length);
        centre.Set(signal, sigma.Covariance, noSlack);

        var drawn = new LogOdds(watches.Length);
        double[] spread = new double[watches.Length];
        for (int draw = 0; draw < draws; draw++)
        {
            // By now the drawn states are offsets from their average.
            double[] drawnSignal = Signal(average.Drawn(draw));
            Elementwise.AddScaled(drawnSignal, 1, signal);
            drawn.Set(drawnSignal, sigma.Covariance, noSlack);
            for (int d = 0; d < spread.Length; d++)
            {
                spread[d] += Math.Pow(drawn.Means[d] - centre.Means[d], 2) / draws;
            }
        }

        // The largest category's log-odds are uncertain through the others, whose excess already counts.
        int largest = TensorPrimitives.IndexOfMax(centre.Shares);
        double modelScale = SignalVariance();
        foreach (int d in Enumerable.Range(0, watches.Length).Where(d => d != largest))
        {
            double unit = centre.UnitVariances[d];
            watches[d].Excess.Set(spread[d] + (varianceGivenEta * unit), modelScale * unit);
        }
    }
}
