namespace Fenrir;

/// <summary>A tracker's state carried to a later time, where a sample can be worked into it.</summary>
internal sealed class StateForecast(StateSpace space, double[] parameters)
{
    private readonly int states = space.States;
    private readonly int ratios = space.Ratios;
    private readonly int? levelState = space
        .Parts.FirstOrDefault(part => part.Component is LevelComponent or TrendComponent)
        ?.FirstState;

    private readonly double[] f = new double[space.States];
    private readonly double[] gain = new double[space.States];
    private readonly double[] g = new double[space.States * space.States];
    private readonly double[] w = new double[space.States * space.States];
    private readonly double[] mean = new double[space.States * space.Ratios];
    private readonly double[] signal = new double[space.Ratios];
    private readonly double[] slack = new double[space.Categories.Length];
    private readonly double[] covariance = new double[space.States * space.States];
    private readonly double[] covarianceGivenEta = new double[space.States * space.States];
    private readonly double[] scratch = new double[space.ScratchLength];
    private Passage passage;

    /// <summary>How far the state was carried.</summary>
    public double Steps => passage.Steps;

    /// <summary>f = F'A.</summary>
    public ReadOnlySpan<double> Signal => signal;

    /// <summary>F'R F.</summary>
    public double SignalVariance { get; private set; }

    /// <summary>γ.</summary>
    public double Gamma { get; private set; }

    /// <summary>q.</summary>
    public double ForecastVariance => Gamma + SignalVariance;

    /// <summary>The variance of each category's log abundance beyond the model's.</summary>
    public ReadOnlySpan<double> Slack => slack;

    /// <summary>A = G M and R = G C G' + W.</summary>
    [MethodImpl(Jit.Hot)]
    public void MoveTo(TrackerState state, TimePoint time, Covariates covariates)
    {
        passage = Passage.From(state, time, space.Model.Step!);
        Gamma = space.Observe(state.Series, time, passage.End, covariates, f);
        passage.Move(space, parameters, g, w, scratch);
        SmallMatrix.Propagate(states, g, state.RowCovariance, w, covariance, scratch);
        MoveMean(state.Mean);
        WriteSignal();
        for (int d = 0; d < slack.Length; d++)
        {
            slack[d] = state.Watches[d].SlackAfter(Steps);
        }

        if (!double.IsFinite(SignalVariance + Elementwise.Sum(signal)))
        {
            throw Breakdown.At($"the forecast for {new Occasion(time, state.Series)}");
        }
    }

    /// <summary>
    /// Makes the signal that of a sample which leaves out some categories. The states are not touched.
    /// </summary>
    public void Hide(ReadOnlySpan<int> unasked) => Unasked.Hide(unasked, signal);

    /// <summary>M = A + S e' and C = R − (1 − ρ) q S S': equation (T5) in docs/mathematics.md.</summary>
    [MethodImpl(Jit.Hot)]
    public void Absorb(ReadOnlySpan<double> error, double information)
    {
        covariance.CopyTo(covarianceGivenEta, 0);
        CovarianceFilter.Observe(f, Gamma, covarianceGivenEta, gain, scratch);
        Elementwise.Scale(1 - information, covariance, covariance);
        Elementwise.AddScaled(covariance, information, covarianceGivenEta);
        for (int i = 0; i < states; i++)
        {
            Elementwise.AddScaled(MeanOf(i), gain[i], error);
        }
    }

    /// <summary>Moves the signal by way of the level, or else by the least change of the states.</summary>
    public void ShiftSignal(ReadOnlySpan<double> shift)
    {
        if (levelState is { } level)
        {
            Elementwise.AddScaled(MeanOf(level), 1, shift);
            return;
        }

        double squaredLength = Elementwise.Dot(f, f);
        for (int i = 0; i < states; i++)
        {
            if (f[i] != 0)
            {
                Elementwise.AddScaled(MeanOf(i), f[i] / squaredLength, shift);
            }
        }
    }

    public void WriteTo(TrackerState state, TimePoint time, Covariates covariates)
    {
        mean.CopyTo(state.Mean, 0);
        covariance.CopyTo(state.RowCovariance, 0);
        state.Place(passage.Clock, time, covariates);
    }

    [MethodImpl(Jit.Inline)]
    private Span<double> MeanOf(int state) => mean.AsSpan(state * ratios, ratios);

    [MethodImpl(Jit.Hot)]
    private void MoveMean(double[] before)
    {
        mean.AsSpan().Clear();
        for (int i = 0; i < states; i++)
        {
            for (int j = 0; j < states; j++)
            {
                double weight = g[(i * states) + j];
                if (weight != 0)
                {
                    Elementwise.AddScaled(MeanOf(i), weight, before.AsSpan(j * ratios, ratios));
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void WriteSignal()
    {
        signal.AsSpan().Clear();
        double variance = 0;
        for (int i = 0; i < states; i++)
        {
            Elementwise.AddScaled(signal, f[i], MeanOf(i));
            for (int j = 0; j < states; j++)
            {
                variance += f[i] * covariance[(i * states) + j] * f[j];
            }
        }

        SignalVariance = variance;
    }
}
