namespace Fenrir;

/// <summary>A tracker's state carried to a later time. It is worked on here, and reaches the tracker only when committed.</summary>
internal sealed class StateForecast(StateSpace space, double[] parameters, string series)
{
    private readonly double[] f = new double[space.States];
    private readonly double[] gain = new double[space.States];
    private readonly double[] g = new double[space.States * space.States];
    private readonly double[] w = new double[space.States * space.States];
    private readonly double[] mean = new double[space.States * space.Ratios];
    private readonly double[] signal = new double[space.Ratios];
    private readonly double[] covariance = new double[space.States * space.States];
    private readonly double[] updated = new double[space.States * space.States];
    private readonly double[] scratch = new double[space.ScratchLength];
    private SeriesClock clock;
    private double gamma;

    /// <summary>f = F'A.</summary>
    public ReadOnlySpan<double> Signal => signal;

    /// <summary>F'R F.</summary>
    public double SignalVariance { get; private set; }

    /// <summary>q.</summary>
    public double ForecastVariance => gamma + SignalVariance;

    /// <summary>A series' clock starts at its first time.</summary>
    public SeriesClock ClockOf(TrackerState state, TimePoint time) =>
        state.Clock ?? new SeriesClock(time, space.Model.Step!, monthEnds: false);

    [MethodImpl(Jit.Hot)]
    public void MoveTo(TrackerState state, TimePoint time, Covariates covariates)
    {
        int states = space.States;
        int ratios = space.Ratios;
        clock = ClockOf(state, time);
        double start = state.Clock is null ? 0 : clock.Position(state.Time);
        double end = clock.Position(time);
        if (!(end >= start && end <= 1e15))
        {
            throw new InputException(
                $"The time of {new Occasion(time, series)} is {(end < start ? "before" : "over 10^15 steps after")} the tracker's own, {state.Time}. Samples must come in order of time."
            );
        }

        gamma = space.Observe(series, time, end, covariates, f);
        space.Move(series, clock, start, end, parameters, g, w, scratch);
        SmallMatrix.Propagate(states, g, state.RowCovariance, w, covariance, scratch);
        mean.AsSpan().Clear();
        signal.AsSpan().Clear();
        SignalVariance = 0;
        for (int i = 0; i < states; i++)
        {
            for (int j = 0; j < states; j++)
            {
                SignalVariance += f[i] * covariance[(i * states) + j] * f[j];
                if (g[(i * states) + j] != 0)
                {
                    Elementwise.AddScaled(
                        mean.AsSpan(i * ratios, ratios),
                        g[(i * states) + j],
                        state.Mean.AsSpan(j * ratios, ratios)
                    );
                }
            }

            Elementwise.AddScaled(signal, f[i], mean.AsSpan(i * ratios, ratios));
        }

        if (!double.IsFinite(SignalVariance + Elementwise.Sum(signal)))
        {
            throw Breakdown.At($"the forecast for {new Occasion(time, series)}");
        }
    }

    /// <summary>M = A + S e' and C = R − (1 − ρ) q S S', which keeps the Kronecker form although the sample pins η only so far.</summary>
    [MethodImpl(Jit.Hot)]
    public void Absorb(ReadOnlySpan<double> error, double information)
    {
        covariance.CopyTo(updated, 0);
        CovarianceFilter.Observe(f, gamma, updated, gain, scratch);
        Elementwise.Scale(1 - information, covariance, covariance);
        Elementwise.AddScaled(covariance, information, updated);
        for (int i = 0; i < gain.Length; i++)
        {
            Elementwise.AddScaled(mean.AsSpan(i * error.Length, error.Length), gain[i], error);
        }
    }

    public void Commit(TrackerState state, TimePoint time, Covariates covariates)
    {
        mean.CopyTo(state.Mean, 0);
        covariance.CopyTo(state.RowCovariance, 0);
        state.Clock = clock;
        state.Time = time;
        state.Covariates = covariates;
    }
}
