using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>Describes the composition of a forecast, category by category. One thread's workspace.</summary>
internal sealed class ProportionIntervals(SignalForecast forecast)
{
    /// <summary>A reading that is less likely than this lies outside a 95% interval.</summary>
    private const double LeastProbability = 0.025;

    private readonly int count = forecast.Model.Categories;
    private readonly ProportionTable table = new(forecast.Model.Space.Categories);
    private readonly Matrix rows = new(4, forecast.Model.Categories);
    private readonly CategoryEstimate[] ifJumped = new CategoryEstimate[forecast.Model.Categories];

    private Span<double> OwnVariances => rows.Padded.Row(0);

    private Span<double> Shares => rows.Padded.Row(1);

    /// <summary>The shares among all but the largest category.</summary>
    private Span<double> SharesOfOthers => rows.Padded.Row(2);

    /// <summary>1 − π.</summary>
    private Span<double> Complements => rows.Padded.Row(3);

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

    [MethodImpl(Jit.Inline)]
    private static Span<Vector<double>> Vectors(Span<double> row) => MemoryMarshal.Cast<double, Vector<double>>(row);

    [MethodImpl(Jit.Hot)]
    private void Describe(Span<CategoryEstimate> target)
    {
        Span<double> logits = forecast.Signal[..count];
        Elementwise.Combine(1, forecast.OwnVariances, forecast.Slack, OwnVariances);
        Elementwise.AddScaled(OwnVariances, FactorPlan.MeanTail, forecast.StepVariances);
        double logSum = Composition.Normalise(logits, Shares[..count]);

        // 1 − π loses the digits of the largest category, whose others are therefore taken apart.
        int largest = TensorPrimitives.IndexOfMax(logits);
        logits.CopyTo(SharesOfOthers);
        SharesOfOthers[largest] = double.MinValue;
        double oddsOfLargest =
            logits[largest] - Composition.Normalise(SharesOfOthers[..count], SharesOfOthers[..count]);
        double varianceOfLargest = WriteVariances(largest);

        Span<double> complements = Complements,
            shares = Shares,
            variances = table.OddsVariances;
        for (int d = 0; d < complements.Length; d++)
        {
            complements[d] = d == largest ? 1 : 1 - shares[d];
            variances[d] /= complements[d] * complements[d];
        }

        Elementwise.Log(complements, complements);
        Elementwise.Combine(-1, complements, forecast.Signal, table.Odds);
        Elementwise.Shift(-logSum, table.Odds, table.Odds);
        (table.Odds[largest], variances[largest]) = (oddsOfLargest, varianceOfLargest);
        Elementwise.Shift(-Elementwise.Sum(logits) / count, forecast.Signal, table.Clrs);
        table.Write(shares, target);
    }

    /// <summary>
    /// The variance of each log abundance less the mean of all, weighted by the shares and then evenly.
    /// </summary>
    /// <returns>That of the largest, weighted by the shares of the others.</returns>
    [MethodImpl(Jit.Hot)]
    private double WriteVariances(int largest)
    {
        Span<Vector<double>> own = Vectors(OwnVariances),
            shares = Vectors(Shares),
            others = Vectors(SharesOfOthers);
        Span<Vector<double>> odds = Vectors(table.OddsVariances),
            clrs = Vectors(table.ClrVariances);
        (Vector<double> byShares, Vector<double> byOthers, Vector<double> evenly) = (default, default, default);
        for (int i = 0; i < own.Length; i++)
        {
            byShares += shares[i] * shares[i] * own[i];
            byOthers += others[i] * others[i] * own[i];
            evenly += own[i];
        }

        double even = 1.0 / count;
        double ofLargest = OwnVariances[largest] + Vector.Sum(byOthers);
        (byShares, evenly) = (new(Vector.Sum(byShares)), new(Vector.Sum(evenly) * even * even));
        for (int i = 0; i < own.Length; i++)
        {
            odds[i] = own[i] - (2 * shares[i] * own[i]) + byShares;
            clrs[i] = ((1 - (2 * even)) * own[i]) + evenly;
        }

        double ofFactors = forecast.FactorDrift + (FactorPlan.MeanTail * forecast.FactorStep);
        for (int latent = 1; latent < forecast.Latents.Rows; latent++)
        {
            Span<Vector<double>> row = Vectors(forecast.Latents.Row(latent));
            (byShares, byOthers, evenly) = (default, default, default);
            for (int i = 0; i < row.Length; i++)
            {
                byShares += shares[i] * row[i];
                byOthers += others[i] * row[i];
                evenly += row[i];
            }

            double variance = latent < forecast.FirstFactor ? 1 : ofFactors;
            double gap = forecast.Latents[latent, largest] - Vector.Sum(byOthers);
            ofLargest += variance * gap * gap;
            (byShares, evenly) = (new(Vector.Sum(byShares)), new(Vector.Sum(evenly) * even));
            for (int i = 0; i < row.Length; i++)
            {
                odds[i] += variance * (row[i] - byShares) * (row[i] - byShares);
                clrs[i] += variance * (row[i] - evenly) * (row[i] - evenly);
            }
        }

        return ofLargest;
    }
}
