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
        if (!stretches.Any(stretch => stretch.HasRisen))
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
            Matrix errors = ByCategory(replay.Uncollapser.Values);
            Elementwise.AddScaled(scores, 1.0 / Draws, Array.ConvertAll(stretches, stretch => Score(stretch, errors)));
        }

        Evidence[] alone = [.. stretches.Zip(scores, (stretch, score) => new Evidence(stretch, score))];
        Evidence[] all = [.. alone, .. alone.GroupBy(KindOf).Where(kind => kind.Count() > 1).Select(Together)];
        double limit = -StudentT.InvCDF(0, 1, problem.Samples - 1, FalseAlarm / all.Length);

        // Shares add up to 1, so whatever falls has something that rises, and that is what a reader watches.
        Stretch? steepest = all.Where(found => found.Stretch.HasRisen && found.Score > limit)
            .MaxBy(found => found.Score)
            ?.Stretch;
        return steepest is null
            ? []
            : [new Finding.Trending(problem.Counts.Categories[steepest.Category], steepest.Series.Name)];
    }

    private static (int Category, int Length) KindOf(Evidence found) => (found.Stretch.Category, found.Stretch.Length);

    /// <summary>A rise in several series may be clear in none of them alone. The steepest stands for them.</summary>
    private static Evidence Together(IEnumerable<Evidence> ofEachSeries)
    {
        Evidence[] ranked = [.. ofEachSeries.OrderByDescending(found => found.Score)];
        return ranked[0] with { Score = ranked.Sum(found => found.Score) / Math.Sqrt(ranked.Length) };
    }

    /// <summary>A series' first error is that of its start, and is left out.</summary>
    private static IEnumerable<Stretch> StretchesOf(Problem problem, SeriesRun series) =>
        from length in Windows.Select(window => Math.Min(window, series.Samples - 1)).Distinct()
        where length >= Windows[0] / 2
        let rows = problem.Observed[(series.EndStep - length)..series.EndStep]
        let shares = Enumerable.Range(0, problem.Categories).Select(category => ShareIn(rows, category)).ToArray()
        from category in Enumerable.Range(0, problem.Categories)
        where shares[category] is >= LeastShare and < 1
        let hasRisen = ShareIn(rows[(length / 2)..], category) > LeastRise * ShareIn(rows[..(length / 2)], category)
        select new Stretch(series, category, length, shares, hasRisen);

    private static double ShareIn(CountRow[] rows, int category) =>
        rows.Sum(row => (double)row.Counts[category]) / rows.Sum(row => (double)row.Total);

    /// <summary>A row of errors for each category. The last is the reference, whose errors are 0.</summary>
    private static Matrix ByCategory(Matrix errors)
    {
        var rows = new Matrix(errors.Columns + 1, errors.Rows);
        Matrix.Transpose(errors.Span, rows.Span);
        return rows;
    }

    /// <summary>
    /// The t statistic of a stretch's mean error in the category's log-odds. Each other category counts by its share,
    /// so the large errors of rare ones hide nothing.
    /// </summary>
    private static double Score(Stretch stretch, Matrix errors)
    {
        double[] logOdds = errors.Row(stretch.Category).ToArray();
        double rest = 1 - stretch.Shares[stretch.Category];
        foreach (int other in Enumerable.Range(0, errors.Rows).Where(other => other != stretch.Category))
        {
            Elementwise.AddScaled(logOdds, -stretch.Shares[other] / rest, errors.Row(other));
        }

        int end = stretch.Series.EndStep;
        double sum = Elementwise.Sum(logOdds.AsSpan((end - stretch.Length)..end));
        double spread = (Elementwise.Dot(logOdds, logOdds) - (sum * sum / stretch.Length)) / (logOdds.Length - 1);
        return sum / Math.Sqrt(stretch.Length * spread);
    }

    private sealed record Stretch(SeriesRun Series, int Category, int Length, double[] Shares, bool HasRisen);

    private sealed record Evidence(Stretch Stretch, double Score);
}
