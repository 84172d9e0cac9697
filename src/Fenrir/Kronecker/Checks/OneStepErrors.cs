namespace Fenrir;

/// <summary>The samples of one series at one time, in the common categories.</summary>
/// <param name="Series">Its series.</param>
/// <param name="Counts">Their counts together.</param>
/// <param name="Errors">The standardised error of their mean, against the last category, averaged over draws.</param>
internal sealed record Visit(string Series, double[] Counts, double[] Errors);

/// <summary>
/// A fit's errors in forecasting each time of a series from its earlier ones alone, for the commonest categories.
/// </summary>
internal sealed class OneStepErrors
{
    /// <summary>The errors vary between draws only where the counts are few.</summary>
    private const int Draws = 8;

    /// <summary>No more can have a share of 1% at once.</summary>
    private const int MostCategories = 100;

    private readonly Problem problem;

    public OneStepErrors(FitRecord fit, CancellationToken cancellation)
    {
        // Each series alone follows the same model with nothing shared.
        problem = fit.Problem.Space.Model.SharesStates
            ? new Problem(new Design(fit.Problem.Space.Model.WithoutSharing(), fit.Problem.Counts, fit.Problem.Order))
            : fit.Problem;
        double[] totals = problem.Counts.CategoryTotals();
        Categories = [.. Enumerable.Range(0, totals.Length).OrderByDescending(d => totals[d]).Take(MostCategories)];

        int[][] samples = [.. problem.Schedule.Series.SelectMany(LaterTimes)];
        Visit[] visits = Array.ConvertAll(samples, NewVisit);
        var errors = new Matrix(visits.Length, Categories.Length);
        var products = new Matrix(Categories.Length, Categories.Length);
        var replay = new DrawReplay(fit, problem.Schedule, asIf: problem);
        for (int i = 0; i < Draws && visits.Length > 0; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            replay.Filter(fit.SpreadDraw(i, Draws));
            for (int visit = 0; visit < visits.Length; visit++)
            {
                WriteErrorOfMean((SeriesUncollapser)replay.Uncollapser, samples[visit], errors.Row(visit));
                Elementwise.AddScaled(visits[visit].Errors, 1.0 / Draws, errors.Row(visit));
            }

            Dense.AddColumnGram(errors.Span, products.Span);
        }

        Count = visits.Length;
        BySeries = [.. visits.GroupBy(visit => visit.Series).Select(own => own.ToArray())];
        Products = [.. Categories.Select((_, i) => ProductsWith(i))];

        double[] ProductsWith(int i) =>
            [.. Categories.Select((_, j) => products[Math.Min(i, j), Math.Max(i, j)] / Draws)];
    }

    /// <summary>The places of the common categories in the table.</summary>
    public int[] Categories { get; }

    /// <summary>The visits of each series but its first, whose error is that of its start.</summary>
    public Visit[][] BySeries { get; }

    /// <summary>The number of those.</summary>
    public int Count { get; }

    /// <summary>The sums over them of the products of two categories' errors.</summary>
    public double[][] Products { get; }

    private IEnumerable<int[]> LaterTimes(SeriesRun series) =>
        Enumerable
            .Range(series.FirstSample, series.Samples)
            .GroupBy(sample => problem.Observed[sample].Occasion.Time)
            .Skip(1)
            .Select(replicates => replicates.ToArray());

    private Visit NewVisit(int[] samples) =>
        new(
            problem.Observed[samples[0]].Occasion.Series,
            Array.ConvertAll(Categories, d => samples.Sum(sample => (double)problem.Observed[sample].Counts[d])),
            new double[Categories.Length]
        );

    /// <summary>Replicates are sorted by their counts, which biases each one's own error, but not this.</summary>
    private void WriteErrorOfMean(SeriesUncollapser filtered, int[] samples, Span<double> target)
    {
        double[] variances = filtered.Gains.ForecastVariances;
        double precision = samples.Sum(sample => 1 / variances[sample]);
        target.Clear();
        foreach (int sample in samples)
        {
            double weight = 1 / Math.Sqrt(variances[sample] * precision);
            for (int place = 0; place < Categories.Length; place++)
            {
                int category = Categories[place];
                target[place] += category == problem.Ratios ? 0 : weight * filtered.Values[sample, category];
            }
        }
    }
}
