using MathNet.Numerics.Distributions;

namespace Fenrir;

/// <summary>
/// Finds a category that has lately risen or fallen steadily under a model with no slope, whose forecasts are flat. Its
/// one-step errors then share a sign, where the model takes them to be independent.
/// </summary>
internal static class MissingTrend
{
    /// <summary>The chance of a note where there is no trend, shared among all that are looked at.</summary>
    private const double FalseAlarm = 0.05;

    /// <summary>The errors vary between draws only where the counts are few.</summary>
    private const int Draws = 8;

    /// <summary>A rarer category's trend changes no forecast that a reader would look at.</summary>
    private const double LeastShare = 0.01;

    /// <summary>
    /// A log-ratio also rises when a rare category falls, so the share itself must have grown by this much.
    /// </summary>
    private const double LeastRise = 1.05;

    /// <summary>The numbers of a series' last samples that are looked at.</summary>
    private static readonly int[] Windows = [10, 30, 90];

    public static Finding[] Check(FitRecord fit, CancellationToken cancellation)
    {
        Problem problem = fit.Problem;

        if (!problem.Space.HasLevel || problem.Space.Model.HasSlope)
        {
            return [];
        }

        Stretch[] stretches = [.. problem.Schedule.Series.SelectMany(series => StretchesOf(problem, series))];
        if (stretches.Length == 0)
        {
            return [];
        }

        double[] scores = new double[stretches.Length];

        // Each series alone follows the same model with nothing shared, whose errors are its own one-step errors.
        Problem apart = problem.Space.Model.SharesStates
            ? new Problem(problem.Space.Model.WithoutSharing(), problem.Counts, problem.Order)
            : problem;
        var replay = new DrawReplay(fit with { Problem = apart }, apart.Schedule);
        for (int i = 0; i < Draws; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            replay.Filter(fit.SpreadDraw(i, Draws));
            Elementwise.AddScaled(scores, 1.0 / Draws, Scores(stretches, CentredErrors(replay.Uncollapser.Values)));
        }

        // Shares add up to 1, so whatever falls has something that rises, and that is what a reader watches.
        int steepest = Enumerable.Range(0, scores.Length).MaxBy(i => scores[i]);
        double limit = -StudentT.InvCDF(0, 1, problem.Samples - 1, FalseAlarm / stretches.Length);
        (SeriesRun series, int category, _) = stretches[steepest];
        return scores[steepest] > limit ? [new Finding.Trending(problem.Counts.Categories[category], series.Name)] : [];
    }

    /// <summary>A series' first error is that of its start, and is left out.</summary>
    private static IEnumerable<Stretch> StretchesOf(Problem problem, SeriesRun series) =>
        from length in Windows.Select(window => Math.Min(window, series.Samples - 1)).Distinct()
        where length >= Windows[0] / 2
        let rows = problem.Observed[(series.EndStep - length)..series.EndStep]
        let leastCount = LeastShare * rows.Sum(row => (double)row.Total)
        from category in Enumerable.Range(0, problem.Categories)
        where rows.Sum(row => (double)row.Counts[category]) >= leastCount
        where ShareIn(rows[(length / 2)..], category) > LeastRise * ShareIn(rows[..(length / 2)], category)
        select new Stretch(series, category, length);

    private static double ShareIn(CountRow[] rows, int category) =>
        rows.Sum(row => (double)row.Counts[category]) / rows.Sum(row => (double)row.Total);

    /// <summary>A row of CLR errors for each category.</summary>
    private static Matrix CentredErrors(Matrix errors)
    {
        var centred = new Matrix(errors.Columns + 1, errors.Rows);
        Matrix.Transpose(errors.Span, centred.Span);
        double[] sums = new double[errors.Rows];
        centred.SumRows(sums);
        centred.AddToRows(-1.0 / centred.Rows, sums);
        return centred;
    }

    /// <summary>
    /// The t statistic of each stretch's mean error, against the spread of all that category's errors.
    /// </summary>
    private static double[] Scores(Stretch[] stretches, Matrix errors) => Array.ConvertAll(stretches, stretch =>
        {
            Span<double> all = errors.Row(stretch.Category);
            double sum = Elementwise.Sum(all[(stretch.Series.EndStep - stretch.Length)..stretch.Series.EndStep]);
            double variance = (Elementwise.Dot(all, all) - (sum * sum / stretch.Length)) / (all.Length - 1);
            return sum / Math.Sqrt(stretch.Length * variance);
        });

    private sealed record Stretch(SeriesRun Series, int Category, int Length);
}
