using MathNet.Numerics.Distributions;

namespace Fenrir;

/// <summary>
/// Finds a category that has lately risen steadily under a model with no slope, whose forecasts are flat. Its one-step
/// errors then share a sign, where the model takes them to be independent.
/// </summary>
internal static class MissingTrend
{
    /// <summary>The chance of a note where there is no trend, shared among all that are looked at.</summary>
    private const double FalseAlarm = 0.05;

    /// <summary>A rarer category's trend changes no forecast that a reader would look at.</summary>
    private const double LeastShare = 0.01;

    /// <summary>
    /// A log-ratio also rises when a rare category falls, so the share itself must have grown by this much.
    /// </summary>
    private const double LeastRise = 1.05;

    /// <summary>The numbers of a series' last times that are looked at.</summary>
    private static readonly int[] Windows = [10, 30, 90];

    public static Message[] Check(FitRecord fit, CancellationToken cancellation)
    {
        Model model = fit.Problem.Space.Model;
        if (!fit.Problem.Space.HasLevel || model.HasSlope)
        {
            return [];
        }

        var errors = new OneStepErrors(fit, cancellation);
        Rise[] alone = [.. errors.BySeries.SelectMany(visits => RisesOf(visits, errors))];

        // The shocks of a shared state are in every series' errors, which then do not add up as evidence.
        bool areIndependent = model.Components.All(part => part.Sharing is null || part.IsConstant);
        IEnumerable<Rise> together = alone
            .GroupBy(rise => (rise.Category, rise.Length))
            .Where(kind => areIndependent && kind.Count() > 1)
            .Select(Together);
        Rise[] all = [.. alone, .. together];

        // Shares add up to 1, so whatever falls has something that rises, and that is what a reader watches.
        Rise? steepest = all.Where(rise => rise.IsInShare).MaxBy(rise => rise.Score);
        return steepest is not null && StudentT.CDF(0, 1, errors.Count - 1, -steepest.Score) < FalseAlarm / all.Length
            ?
            [
                Codes.MissingSlope.Say(
                    $"'{fit.Problem.Counts.Categories[steepest.Category]}' has lately risen steadily in series "
                        + $"'{steepest.Series}', but the model has no slope, so its forecasts stay flat.",
                    "Add a drift, or use a trend in place of the level."
                ),
            ]
            : [];
    }

    /// <summary>A rise in several series may be clear in none of them alone. The steepest stands for them.</summary>
    private static Rise Together(IEnumerable<Rise> ofEachSeries)
    {
        Rise[] ranked = [.. ofEachSeries.OrderByDescending(rise => rise.Score)];
        return ranked[0] with { Score = ranked.Sum(rise => rise.Score) / Math.Sqrt(ranked.Length) };
    }

    private static IEnumerable<Rise> RisesOf(Visit[] visits, OneStepErrors errors) =>
        from length in Windows.Select(window => Math.Min(window, visits.Length)).Distinct()
        where length >= Windows[0] / 2
        from rise in RisesIn(visits[^length..], errors)
        select rise;

    /// <summary>
    /// The error in a category's log-odds is proportional to its own less the mean of all, weighted by their shares.
    /// So the large errors of rare categories hide nothing.
    /// </summary>
    private static IEnumerable<Rise> RisesIn(Visit[] window, OneStepErrors errors)
    {
        int length = window.Length;
        double[] shares = SharesIn(window);
        double[] earlier = SharesIn(window[..(length / 2)]);
        double[] later = SharesIn(window[(length / 2)..]);
        double[] sums = [.. shares.Select((_, place) => window.Sum(visit => visit.Errors[place]))];
        double[] productsWithMean = Array.ConvertAll(errors.Products, row => Elementwise.Dot(row, shares));
        double sumOfMean = Elementwise.Dot(shares, sums);
        double squaresOfMean = Elementwise.Dot(shares, productsWithMean);
        return from place in Enumerable.Range(0, shares.Length)
            where shares[place] is >= LeastShare and < 1
            let sum = sums[place] - sumOfMean
            let squares = errors.Products[place][place] - (2 * productsWithMean[place]) + squaresOfMean

            // The window's own mean is no part of the spread.
            let variance = (squares - (sum * sum / length)) / (errors.Count - 1)
            where variance > 0
            select new Rise(
                window[0].Series,
                errors.Categories[place],
                length,
                sum / Math.Sqrt(length * variance),
                later[place] > LeastRise * earlier[place]
            );
    }

    private static double[] SharesIn(Visit[] visits)
    {
        double[] counts = [.. visits[0].Counts.Select((_, place) => visits.Sum(visit => visit.Counts[place]))];
        double total = Math.Max(1, counts.Sum());
        return Array.ConvertAll(counts, count => count / total);
    }

    /// <summary>The t statistic of a category's mean error over a series' last times, and if its share grew.</summary>
    private sealed record Rise(string Series, int Category, int Length, double Score, bool IsInShare);
}
