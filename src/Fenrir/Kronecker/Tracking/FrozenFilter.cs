using System.Text.Json;

namespace Fenrir;

/// <summary>All that a <see cref="KroneckerFilter"/> knows, and how that is saved.</summary>
internal sealed record FrozenFilter(
    StateSpace Space,
    double[] Parameters,
    TrackedCovariance Sigma,
    bool LearnsCovariance,
    TrackerState State
) : IFrozenFilter
{
    /// <summary>The same fit gives the same ln |Σ| but for rounding.</summary>
    private const double SameFitTolerance = 1e-8;

    FilterState IFrozenFilter.State => State;

    public object Common => Sigma;

    /// <param name="space">The model, with every parameter fixed.</param>
    /// <param name="keys">Those of the group.</param>
    /// <param name="next">Gives the next array, of so many numbers.</param>
    /// <param name="version">
    /// That of the format. Version 1 has no watches and version 3 no calibration, which is as if they had seen nothing.
    /// </param>
    public static FilterReader ReaderOf(StateSpace space, JsonPlace keys, Func<long, double[]> next, int version)
    {
        double[] parameters = space.Parameters.Central();
        var sigma = TrackedCovariance.Of(
            next((long)space.Ratios * space.Ratios),
            space.Ratios,
            keys["freedom"].Number()
        );
        bool learnsCovariance = keys["learnsCovariance"].Flag();
        return nextOwn =>
        {
            var state = new TrackerState(
                nextOwn((long)space.States * space.Ratios),
                nextOwn(space.States * space.States)
            );
            if (version > 3)
            {
                state.Calibration = ScoreCalibration.Read(nextOwn);
            }

            if (version > 1)
            {
                state.ReadWatches(nextOwn);
            }

            return new FrozenFilter(space, parameters, sigma, learnsCovariance, state);
        };
    }

    public IFilter Resume() => new KroneckerFilter(this, adapts: true);

    public IFrozenFilter With(FilterState state) => this with { State = (TrackerState)state };

    /// <summary>It is judged by their Σ.</summary>
    public bool SharesFitWith(IFrozenFilter other) =>
        !LearnsCovariance
        && other is FrozenFilter { LearnsCovariance: false } fitted
        && Math.Abs(Sigma.LogDeterminant - fitted.Sigma.LogDeterminant) <= SameFitTolerance;

    public void WriteCommonKeys(Utf8JsonWriter json)
    {
        json.WriteString(
            "arrays",
            "float64 covariance[P][P]; then for each tracker, "
                + $"float64 mean[Q][P], rowCovariance[Q][Q], calibration[{ScoreCalibration.Length}] "
                + $"and watches[D][{MonitorRecord.Length}]"
        );
        json.WriteNumber("freedom", Sigma.Freedom);
        json.WriteBoolean("learnsCovariance", LearnsCovariance);
    }

    public double[] CommonNumbers() => Matrix.Flatten(Matrix.ToArray(Sigma.Covariance.Span)).ToArray();
}
