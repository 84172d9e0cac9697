using Fenrir.Kernels;
using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>How a tracker of the paper's model learns where its p-values lie.</summary>
public class ScoreCalibrationTests
{
    [Theory]
    [InlineData(1, -0.001)]
    [InlineData(0.4, -2)]
    [InlineData(1e-40, -200)]
    public void The_first_p_value_is_the_models_own(double pValue, double logProbability) =>
        Expect.Close(1, ScoreCalibration.OfModel.Adjust(new(pValue, logProbability), out _).PValue / pValue, 1e-7);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(-1.2, 0.6)]
    [InlineData(0.5, 1.5)]
    public void One_p_value_in_a_hundred_is_low_wherever_the_scores_lie(double mean, double sd)
    {
        var random = new RandomSource(1);
        ScoreCalibration calibration = ScoreCalibration.OfModel;
        double[] calibrated = new double[10_000];
        foreach (ref double pValue in calibrated.AsSpan())
        {
            double ofModel = Normal.CDF(0, 1, -mean - (sd * NormalSampler.Next(ref random)));
            pValue = calibration.Adjust(new(ofModel, -100), out calibration).PValue;
        }

        Assert.InRange(calibrated.ShareWhere(pValue => pValue < 0.01), 0.005, 0.02);
    }

    [Fact]
    public void A_long_run_of_the_likeliest_sample_makes_no_other_less_likely_than_it_is()
    {
        ScoreCalibration calibration = ScoreCalibration.OfModel;
        for (int sample = 0; sample < 2000; sample++)
        {
            Assert.InRange(calibration.Adjust(new(1, Math.Log(0.95)), out calibration).PValue, 0.95 - 1e-9, 1);
        }

        Assert.InRange(calibration.Adjust(new(0.05, Math.Log(0.04)), out _).PValue, 0.04 - 1e-9, 0.1);
    }

    [Fact]
    public void A_tracker_of_a_fit_with_more_categories_than_samples_keeps_its_rate()
    {
        const int Fitted = 20;
        CountTable counts = new Walks(40, Fitted + 3000, Depth: 200) { StepSd = 0.005 }.Counts(seed: 1);
        var brief = new SampleOptions
        {
            Draws = 100,
            Warmup = 100,
            Chains = 1,
            Threads = 1,
        };
        Tracker tracker = Model.Of(Component.Level()).WithFullCovariance().Sample(counts.UpTo(Fitted), brief).Track();

        SampleScore[] scores =
        [
            .. counts.Rows[Fitted..].Select(row => tracker.Update(row.Occasion.Time, row.Counts.AsSpan())),
        ];

        Assert.InRange(scores.ShareWhere(score => score.PValue < 0.01), 0.005, 0.02);
    }
}
