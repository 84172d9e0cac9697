using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fenrir;

/// <summary>
/// Finds a constant effect that in truth builds up or fades. The series' own levels take that up, so the effect is
/// mostly the difference at first: docs/mathematics.md, "Checks of an effect".
/// </summary>
internal sealed class EffectDrift
{
    /// <summary>The chance of a warning where the model is right, shared among the categories.</summary>
    private const double FalseAlarm = 0.01;

    /// <summary>A level with no variance still moves by rounding.</summary>
    private const double LeastMove = 1e-6;

    private readonly Design design;
    private readonly Lazy<Matrix> meanLevels;

    private EffectDrift(FitRecord fit, CancellationToken cancellation)
    {
        design = fit.Design;
        meanLevels = new(() => MeanLevels(fit, cancellation));
    }

    public static Message[] Check(FitRecord fit, CancellationToken cancellation)
    {
        var drift = new EffectDrift(fit, cancellation);
        return OwnLevels.StateIn(fit.Design) is null
            ? []
            : [.. drift.Between().Concat(drift.Within()).OfType<Message>()];
    }

    private static Matrix MeanLevels(FitRecord fit, CancellationToken cancellation)
    {
        var mean = new Matrix(fit.Design.Schedule.Points, fit.Design.Categories);
        foreach ((_, Matrix levels) in OwnLevels.Of(fit, cancellation))
        {
            Elementwise.AddScaled(mean.Flat, 1.0 / OwnLevels.Draws, levels.Flat);
        }

        return mean;
    }

    private static IEnumerable<int> StepsOf(SeriesRun run) => Enumerable.Range(run.FirstStep, run.Steps);

    /// <summary>Whether the groups differ in how far their levels move from their first samples.</summary>
    private IEnumerable<Message?> Between()
    {
        BetweenSeries? between = BetweenSeries.In(design);
        return (between?.States ?? []).Select(
            (state, place) =>
                Warn(state, "the difference at the first samples", between!.Regression.Freedom, category =>
                {
                    double[] moves = Array.ConvertAll(design.Schedule.Series, run => Move(run, category));
                    return between.Regression.ResidualVariance(moves) > LeastMove * LeastMove
                        ? between.Regression.Statistic(place, moves)
                        : 0;
                })
        );
    }

    /// <summary>Whether the levels of the series that switch all lean one way under a label.</summary>
    private IEnumerable<Message?> Within() =>
        from state in BetweenSeries.SharedEffects(design)
        where
            RegressionOf(state) is { Levels.IsEmpty: false } regression
            && !design
                .Space.Model.Components.OfType<CourseComponent>()
                .Any(course => course.Covariate == regression.Name)
        let switching = Array.FindAll(design.Schedule.Series, run => design.Schedule.WeightsOf([run], state).Length > 1)
        where switching.Length > BetweenSeries.LeastFreedom
        select Warn(state, "the step at the switch", switching.Length - 1, category =>
        {
            (double mean, double sd) = switching.Select(run => Lean(run, state, category)).MeanStandardDeviation();
            return sd > LeastMove ? mean / sd * Math.Sqrt(switching.Length) : 0;
        });

    private RegressionComponent RegressionOf(int state) =>
        (RegressionComponent)design.Space.Parts.Last(part => part.FirstState <= state).Component;

    private double Move(SeriesRun run, int category) =>
        StepsOf(run).Average(step => meanLevels.Value[run.PointAfter(step), category])
        - meanLevels.Value[run.PointAfter(run.FirstStep), category];

    /// <summary>A level's mean where the label holds, less that where it does not.</summary>
    private double Lean(SeriesRun run, int state, int category)
    {
        ILookup<bool, double> levels = StepsOf(run)
            .ToLookup(
                step => design.Schedule.ObservationAt(step)[state] != 0,
                step => meanLevels.Value[run.PointAfter(step), category]
            );
        return levels[true].Average() - levels[false].Average();
    }

    private Message? Warn(int state, string mostly, int freedom, Func<int, double> statisticOf)
    {
        string[] changing =
        [
            .. from category in design.Counts.Categories.Index()
            let tail = 2 * StudentT.CDF(0, 1, freedom, -Math.Abs(statisticOf(category.Index)))
            where tail < FalseAlarm / design.Categories
            orderby tail
            select category.Item,
        ];
        RegressionComponent regression = RegressionOf(state);
        return changing.Length == 0
            ? null
            : Codes.EffectChanges.Say(
                $"It is mostly {mostly}, and for {Wording.List(changing, 3)} that later changes.",
                words =>
                    regression.Levels.IsEmpty
                        ? "Add a shared dynamic regression, or a regression on the time under treatment."
                        : $"For its course over time, leave it out and use {words(Setting.Compare, regression.Name)}.",
                design.Space.StateNames[state]
            );
    }
}
