using System.Numerics.Tensors;

namespace Fenrir;

/// <summary>Describes the composition of a forecast, category by category. One thread's workspace.</summary>
internal sealed class ShareSpread(SignalForecast forecast)
{
    /// <summary>A reading that is less likely than this lies outside a 95% interval.</summary>
    private const double LeastProbability = 0.025;

    private readonly TrackedFactors model = forecast.Model;
    private readonly int count = forecast.Model.Categories;
    private readonly Matrix rows = new(7, forecast.Model.Categories);
    private readonly CategoryEstimate[] ifJumped = new CategoryEstimate[forecast.Model.Categories];

    private Span<double> OwnVariances => rows.Row(0);

    private Span<double> Shares => rows.Row(1);

    private Span<double> SharesOfOthers => rows.Row(2);

    private Span<double> EvenShares => rows.Row(3);

    private Span<double> OddsVariances => rows.Row(4);

    private Span<double> ClrVariances => rows.Row(5);

    private Span<double> Work => rows.Row(6);

    /// <summary>
    /// While a jump is in doubt the estimate is that of an outlier, and the intervals allow for both.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Describe(PendingJump jump, Span<CategoryEstimate> target)
    {
        Describe(target);
        double chance = jump.Probability;
        if (chance < LeastProbability)
        {
            return;
        }

        forecast.Apply(jump);
        Describe(ifJumped);
        for (int d = 0; d < count; d++)
        {
            (CategoryEstimate still, CategoryEstimate moved) = (target[d], ifJumped[d]);
            double ofJump = Math.Pow(moved.Clr - still.Clr, 2) + (moved.ClrSd * moved.ClrSd);
            target[d] = still with
            {
                Lower = Math.Min(still.Lower, moved.Lower),
                Upper = Math.Max(still.Upper, moved.Upper),
                ClrSd = Math.Sqrt(((1 - chance) * still.ClrSd * still.ClrSd) + (chance * ofJump)),
            };
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Describe(Span<CategoryEstimate> target)
    {
        Span<double> logits = forecast.Signal[..count];
        Elementwise.Combine(1, forecast.OwnVariances[..count], forecast.Slack[..count], OwnVariances);
        Elementwise.AddScaled(OwnVariances, FactorPlan.MeanTail, forecast.StepVariances[..count]);
        double logSum = Composition.Normalise(logits, Shares);

        // 1 − π loses the digits of the largest category, whose others are therefore taken apart.
        int largest = TensorPrimitives.IndexOfMax(logits);
        logits.CopyTo(SharesOfOthers);
        SharesOfOthers[largest] = double.MinValue;
        double oddsOfLargest = logits[largest] - Composition.Normalise(SharesOfOthers, SharesOfOthers);
        WriteVariances(SharesOfOthers, OddsVariances);
        double varianceOfLargest = OddsVariances[largest];
        WriteVariances(Shares, OddsVariances);
        EvenShares.Fill(1.0 / count);
        WriteVariances(EvenShares, ClrVariances);

        double centre = Elementwise.Sum(logits) / count;
        for (int d = 0; d < count; d++)
        {
            double others = 1 - Shares[d];
            target[d] = CategoryEstimate.FromLogOdds(
                model.Space.Categories[d],
                Shares[d],
                d == largest
                    ? (oddsOfLargest, varianceOfLargest)
                    : (logits[d] - logSum - Math.Log(others), OddsVariances[d] / (others * others)),
                (logits[d] - centre, ClrVariances[d])
            );
        }
    }

    /// <summary>The variance of each log abundance less a weighted mean of all.</summary>
    [MethodImpl(Jit.Hot)]
    private void WriteVariances(ReadOnlySpan<double> weights, Span<double> target)
    {
        Elementwise.Multiply(1, weights, OwnVariances, Work);
        Elementwise.Combine(-2, Work, OwnVariances, target);
        Elementwise.Shift(Elementwise.Dot(weights, Work), target, target);
        double ofFactors = forecast.FactorDrift + (FactorPlan.MeanTail * forecast.FactorStep);
        for (int latent = 1; latent < forecast.Latents.Rows; latent++)
        {
            Span<double> row = forecast.Latents.Row(latent)[..count];
            Elementwise.Shift(-Elementwise.Dot(weights, row), row, Work);
            Elementwise.AddProduct(target, latent < forecast.FirstFactor ? 1 : ofFactors, Work, Work);
        }
    }
}
