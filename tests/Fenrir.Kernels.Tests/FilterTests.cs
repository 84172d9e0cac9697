using FsCheck;
using MathNet.Numerics.LinearAlgebra;
using static Fenrir.Kernels.Tests.TextbookFilter;

namespace Fenrir.Kernels.Tests;

/// <summary>The passes against the textbook recursions, written on Math.NET.</summary>
public class FilterTests
{
    [SeededProperty(MaxTest = 4)]
    public void Each_pass_equals_its_definition_at_every_length(DoNotSize<uint> seed)
    {
        var random = new Random((int)seed.Item);
        for (int length = 1; length <= 70; length++)
        {
            for (int states = 1; states <= 4; states++)
            {
                int columns = 1 + ((length + states) % 35);
                var series = new TextbookFilter(random, states, length, columns);
                CheckPlainPasses(series, Guarded.Random(random, (length + 1) * states, columns));
                CheckStripedPasses([series], starts: [0]);
            }
        }
    }

    [Theory]
    [InlineData(5, false)]
    [InlineData(9, false)]
    [InlineData(21, true)]
    [InlineData(BandedCovarianceFilter.MostStates + 1, true)]
    public void So_does_each_plain_pass_with_many_states(int states, bool sparse)
    {
        const int Length = 4;
        var random = new Random(states);
        var series = new TextbookFilter(random, states, Length, columns: 2, sparse);
        CheckPlainPasses(series, Guarded.Random(random, (Length + 1) * states, 2));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Striped_series_forget_each_other_wherever_they_meet(int states)
    {
        var random = new Random(1);
        TextbookFilter Series(int length) => new(random, states, length, columns: 1, sparse: true);
        for (int first = 1; first < 38; first++)
        {
            CheckStripedPasses([Series(first), Series(1), Series(38 - first)], starts: [0, first, first + 1]);
        }
    }

    [Theory]
    [InlineData(new[] { 0, 6, 3 }, "seriesStarts[2] is 3, which is not after")]
    [InlineData(new[] { 0, 3, 3 }, "seriesStarts[2] is 3, which is not after")]
    [InlineData(new[] { -1, 3 }, "seriesStarts[0] is -1, which is not one of the 10 steps")]
    [InlineData(new[] { 0, 10 }, "seriesStarts[1] is 10, which is not one of the 10 steps")]
    public void Bad_series_starts_are_refused_by_place(int[] starts, string message)
    {
        var series = new TextbookFilter(new Random(1), states: 1, length: 10, columns: 1);
        var error = Assert.Throws<ArgumentException>(() => new StripedFilter(Steps(series), starts));
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void The_first_series_needs_no_start()
    {
        var random = new Random(1);
        TextbookFilter first = new(random, states: 2, length: 9, columns: 1);
        TextbookFilter second = new(random, states: 2, length: 5, columns: 1);
        CheckStripedPasses([first], starts: []);
        CheckStripedPasses([first, second], starts: [9]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_vast_forecast_variance_leaves_the_right_posterior(int states)
    {
        double[] identity = Matrix<double>.Build.DenseIdentity(states).ToRowMajorArray();
        double[] f = new double[states];
        double[] w = [.. identity];
        double[] c = [.. identity];
        f[0] = 1;
        w[0] = 1e27;
        CovarianceFilter.Run(
            new StepSequence(states, f, [1], [0], identity, w),
            c,
            new double[states],
            new double[1],
            [],
            new double[9]
        );

        // The sample alone fixes the first state, to within γ = 1. The others keep C + W.
        double[] expected = [.. identity.Select(entry => 2 * entry)];
        expected[0] = 1;
        Expect.Close(expected, c, 1e-9);
    }

    private static void CheckPlainPasses(TextbookFilter series, Guarded noise)
    {
        StepSequence steps = Steps(series);
        int states = series.States;
        int square = states * states;
        double[] gains = new double[series.Length * states];
        double[] variances = new double[series.Length];
        double[] history = new double[(series.Length + 1) * square];
        double[] work = new double[2 * square];
        double[] covariance = series.C[0].ToRowMajorArray();
        covariance.CopyTo(history, 0);
        CovarianceFilter.Run(steps, covariance, gains, variances, history.AsSpan(square), work);
        Expect.Close(Flat(series.S), gains, 1e-10);
        Expect.Close(series.ForecastVariances, variances, 1e-10);
        Expect.Close(Flat(series.C), history, 1e-10);
        Expect.Close(series.C[^1].ToRowMajorArray(), covariance, 1e-10);

        Guarded values = new(series.Length, noise.Columns, (t, j) => series.Eta[t][0, j]);
        Guarded means = new(noise.Rows, noise.Columns, (_, _) => 0);
        MeanFilter.Run(steps, gains, variances, values.Span, means.Span);
        values.Matches((t, j) => series.WhitenedErrors[t][0, j], tolerance: 1e-10);
        means.Matches((i, j) => series.M[i / states][i % states, j], tolerance: 1e-10);

        double[] coefficients = new double[3 * history.Length];
        BackwardSampler.Prepare(steps, history, coefficients, work);
        BackwardSampler.Run(states, coefficients, noise.Span, means.Span);
        Matrix<double>[] drawn = series.Draw(noise);
        means.Matches((i, j) => drawn[i / states][i % states, j], tolerance: 1e-8);
    }

    private static void CheckStripedPasses(TextbookFilter[] series, int[] starts)
    {
        var filter = new StripedFilter(Steps(series), starts);
        double[] gains = new double[filter.GainsLength];
        double[] variances = [.. series.SelectMany(each => each.ForecastVariances)];
        filter.LoadGains(Flat(series.SelectMany(each => each.S)), variances, gains);

        double[] row = Striped(series.SelectMany(each => each.Eta).Select(eta => eta[0, 0]));
        filter.Forward(gains, row, [], row);
        Expect.Close(Striped(series.SelectMany(each => each.WhitenedErrors).Select(e => e[0, 0])), row, 1e-10);

        double[] gradient = Striped(series.SelectMany(each => each.B));
        filter.Backward(gains, gradient);
        Expect.Close(Striped(series.SelectMany(each => each.Gradient())), gradient, 1e-10);

        double[] Striped(IEnumerable<double> values)
        {
            double[] slots = new double[filter.Slots];
            foreach ((int sample, double value) in values.Index())
            {
                slots[filter.SlotOf(sample)] = value;
            }

            return slots;
        }
    }
}
