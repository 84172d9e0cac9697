namespace Fenrir;

/// <summary>The mean of η before any data, F'G…G M₀, as a striped row for each log-ratio.</summary>
internal sealed class PriorMean(Problem problem)
{
    private readonly Matrix state = new(problem.Space.States, problem.Ratios);
    private readonly Matrix moved = new(problem.Space.States, problem.Ratios);
    private readonly Matrix signal = new(1, problem.Ratios);

    public Matrix Values { get; } = new(problem.Ratios, problem.Striped.Slots);

    public void Load(FilterGains gains)
    {
        Schedule schedule = problem.Schedule;
        int states = problem.Space.States;
        foreach (SeriesRun series in schedule.Series)
        {
            Matrix.Copy(new MatrixSpan(series.Start.Mean, states, problem.Ratios), state.Span);
            for (int t = series.FirstStep; t < series.EndStep; t++)
            {
                Dense.Multiply(gains.TransitionAt(t), state.Span, moved.Span);
                Matrix.Copy(moved.Span, state.Span);
                Dense.Multiply(new MatrixSpan(schedule.ObservationAt(t), 1, states), state.Span, signal.Span);
                for (int d = 0; d < problem.Ratios; d++)
                {
                    Values[d, problem.Striped.SlotOf[t]] = signal[0, d];
                }
            }
        }
    }
}
