using System.Buffers;
using System.Text.Json;

namespace Fenrir;

/// <summary>All that a <see cref="FactorFilter"/> knows, and how that is saved.</summary>
internal sealed record FrozenFactorFilter(TrackedSeriesModel Model, FactorFilterState State) : IFrozenFilter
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
        Read(rows.Span, next);
        var model = new TrackedSeriesModel(new(space, space.Parameters.Central(), rows, next(space.Parameters.Count)));
        return nextOwn =>
        {
            var state = new FactorFilterState(model);
            Read(state.Belief.Rows, nextOwn);
            Read(state.Jump.Rows, nextOwn);
            double[] jump = nextOwn(2);
            (state.Jump.IsOpen, state.Jump.LogOdds) = (jump[0] != 0, jump[1]);
            state.Calibration = ScoreCalibration.Read(nextOwn);
            state.ReadWatches(nextOwn);
            return new FrozenFactorFilter(model, state);
        };

        void Read(MatrixSpan target, Func<long, double[]> source) =>
            Matrix.Copy(new MatrixSpan(source((long)target.Rows * categories), target.Rows, categories), target);
    }

    public IFilter Resume() => new FactorFilter(this, adapts: true);

    public IFrozenFilter With(FilterState state) => this with { State = (FactorFilterState)state };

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
                + $"and watches[D][{MonitorRecord.Length}]"
        );

    public double[] CommonNumbers()
    {
        var numbers = new ArrayBufferWriter<double>();
        Model.Factors.WriteUnpadded(Model.Factors.Rows.Span, numbers);
        return [.. numbers.WrittenSpan, .. Model.Factors.FactorVariances];
    }
}
