using System.Text.Json;

namespace Fenrir;

/// <summary>All that a <see cref="FactorFilter"/> knows, and how that is saved.</summary>
internal sealed record FrozenFactorFilter(TrackedSeriesModel Model, string Series, FactorFilterState State)
    : IFrozenFilter
{
    /// <summary>The same fit gives the same variances but for rounding.</summary>
    private const double SameFitTolerance = 1e-8;

    public StateSpace Space => Model.Factors.Space;

    public double[] Parameters => Model.Factors.Parameters;

    public object Common => Model;

    FilterState IFrozenFilter.State => State;

    /// <param name="space">The model, with every parameter fixed.</param>
    /// <param name="next">Gives the next array, of so many numbers.</param>
    public static FilterReader ReaderOf(StateSpace space, Func<long, double[]> next)
    {
        int categories = space.Categories.Length;
        var rows = new Matrix(TrackedFactors.RowsFor(space), categories);
        Read(rows.Span);
        var model = new TrackedSeriesModel(new(space, space.Parameters.Central(), rows, next(space.Parameters.Count)));
        return (series, place) =>
        {
            var state = new FactorFilterState(model);
            Read(state.Belief.Rows);
            Read(state.Jump.Rows);
            double[] own = next(2 + ScoreCalibration.Length);
            (state.Jump.IsOpen, state.Jump.LogOdds) = (own[0] != 0, own[1]);
            state.Calibration = new(own[2], own[3], own[4], own[5], own[6]);
            state.ReadWatches(next);
            place(state);
            return new FrozenFactorFilter(model, series, state);
        };

        void Read(MatrixSpan target) =>
            Matrix.Copy(new MatrixSpan(next((long)target.Rows * categories), target.Rows, categories), target);
    }

    public IFilter Resume() => new FactorFilter(this, adapts: true);

    /// <summary>It is judged by their noise.</summary>
    public bool SharesFitWith(IFrozenFilter other) =>
        other is FrozenFactorFilter fitted
        && Math.Abs((Elementwise.Sum(fitted.Model.Factors.Noise) / Elementwise.Sum(Model.Factors.Noise)) - 1)
            <= SameFitTolerance;

    public void WriteCommonKeys(Utf8JsonWriter json) =>
        json.WriteString(
            "arrays",
            "float64 variances[parameters][D], loadings[K][D], factorVariances[parameters]; then for each tracker, "
                + "float64 mean[Q][D], ownCovariance[Q][Q][D], commonErrors[directions][Q][D], jumpShift[D], "
                + $"jumpVariance[D], jumpIsOpen, jumpLogOdds, calibration[{ScoreCalibration.Length}] "
                + $"and watches[D][{WatchRecord.Length}]"
        );

    public double[] CommonNumbers() => [.. Unpadded(Model.Factors.Rows.Span), .. Model.Factors.FactorVariances];

    public IEnumerable<double[]> OwnNumbers() =>
        [
            Unpadded(State.Belief.Rows),
            Unpadded(State.Jump.Rows),
            [State.Jump.IsOpen ? 1 : 0, State.Jump.LogOdds, .. State.Calibration.ToNumbers()],
            State.WatchNumbers(),
        ];

    private double[] Unpadded(MatrixSpan rows) =>
        Matrix.Flatten(Matrix.ToArray(rows.Block(0, 0, rows.Rows, Space.Categories.Length))).ToArray();
}
