namespace Fenrir;

/// <summary>One draw of the series' own levels in CLR, by category and then by series.</summary>
/// <param name="Starts">Each level at its series' start.</param>
/// <param name="Moves">Its mean over the series' times, less that.</param>
/// <param name="StartVariance">The level's C₀.</param>
internal sealed record OwnLevels(double[][] Starts, double[][] Moves, double StartVariance)
{
    public static OwnLevels Draw(FitRecord fit, DrawReplay replay, int draw, int state)
    {
        Problem problem = fit.Problem;
        SeriesRun[] series = problem.Schedule.Series;
        RandomSource random = fit.DrawSource(draw, StreamPurpose.States);
        replay.Draw(draw, ref random);

        double[][] starts = Array.ConvertAll(series, run => MeanLevel(run.StartPoint, 1));
        double[][] means = Array.ConvertAll(series, run => MeanLevel(run.StartPoint + 1, run.Steps));
        double[] variance = new double[series[0].Start.Variance.Length];
        series[0].Start.WriteVariance(problem.Space.Parameters, fit.ParametersOf(draw), variance);
        return new OwnLevels(
            ByCategory((place, category) => starts[place][category]),
            ByCategory((place, category) => means[place][category] - starts[place][category]),
            variance[state * (problem.Space.States + 1)]
        );

        double[] MeanLevel(int firstPoint, int points)
        {
            double[] mean = new double[problem.Ratios];
            for (int point = firstPoint; point < firstPoint + points; point++)
            {
                Elementwise.AddScaled(mean, 1.0 / points, replay.Uncollapser.StatesAt(point).Row(state));
            }

            double[] centred = new double[problem.Categories];
            CentredScatter.Centre(mean, centred);
            return centred;
        }

        double[][] ByCategory(Func<int, int, double> value) =>
            [
                .. from category in Enumerable.Range(0, problem.Categories)
                select series.Select((_, place) => value(place, category)).ToArray(),
            ];
    }
}
