namespace Fenrir;

/// <summary>
/// A subject of each group that has no states of its own, and the table's mean of every other covariate. Its signal is
/// a weighted sum of the shared states at the study's times.
/// </summary>
internal sealed class TypicalSubjects
{
    private readonly Design design;
    private readonly Compared compared;
    private readonly GroupLabels labels;
    private readonly Spells spells;
    private readonly TimePoint[] studyTimes;
    private readonly double[] meanObservation;

    /// <summary>
    /// Where labels change: the steps since a switch that are shown, and the last that each label has.
    /// </summary>
    private readonly double[] stepsSince = [];
    private readonly Dictionary<string, double> lastSteps = [];

    public TypicalSubjects(Posterior fit)
    {
        design = fit.Fit.Design;
        compared = design.Space.Model.Compared!;
        labels = new GroupLabels(compared, design.Counts);
        spells = new Spells(design.Counts, compared.Covariate, Step);
        studyTimes = StudyTimes.Of(design.Counts.Rows.Select(row => row.Occasion));
        meanObservation = new double[design.Space.States];
        for (int sample = 0; sample < design.Samples; sample++)
        {
            Elementwise.AddScaled(meanObservation, 1.0 / design.Samples, design.Schedule.ObservationAt(sample));
        }

        States = fit.WithOccasions((Switches ? Groups[..1] : Groups).SelectMany(OccasionsOf));
        if (Switches)
        {
            (stepsSince, lastSteps) = StepsSinceSwitches();
        }
    }

    public ImmutableArray<string> Groups => labels.All;

    /// <summary>Whether the label changes within a series, so that times count from the switch.</summary>
    public bool Switches => labels.Switching.Length > 0;

    /// <summary>The fit at these subjects' occasions.</summary>
    public Posterior States { get; }

    private TimeStep Step => design.Space.Model.Step!;

    /// <summary>A group's times. Those of one group begin those of another.</summary>
    public TimePoint[] TimesOf(string group) =>
        Switches ? [.. stepsSince.Where(steps => steps <= lastSteps[group]).Select(InUnits)] : studyTimes;

    /// <summary>For dates, the unit of the times since a switch. Otherwise "".</summary>
    public string Unit =>
        !Switches || !Step.IsCalendar ? ""
        : Step.Unit == StepUnit.Months ? "months"
        : "days";

    /// <summary>
    /// The weight of each state on each occasion of <see cref="States"/>, for one of a group's times.
    /// </summary>
    public double[] WeightsAt(string group, int time) =>
        Switches ? UnderLabel(group, stepsSince[time]) : OfCurve(group, [time]);

    /// <summary>The same for the mean over the group's times, or where labels change over its samples.</summary>
    public double[] MeanWeights(string group) =>
        Switches ? UnderLabel(group, null) : OfCurve(group, [.. Enumerable.Range(0, studyTimes.Length)]);

    /// <summary>The samples with their groups as series, each at the nearest of its group's times.</summary>
    public CountTable PooledCounts() =>
        CountTable.FromRows(
            design.Counts.Categories,
            from label in Groups
            let times = TimesOf(label)
            from sample in spells.Samples(label)
            let time = Switches ? InUnits(sample.Steps) : sample.Row.Occasion.Time
            select CountRow.Of(times.MinBy(own => Math.Abs(own - time)), sample.Row.Counts, label)
        );

    private TimePoint InUnits(double steps) =>
        SeriesClock.Tidy(steps * (Step.Unit == StepUnit.Seconds ? Step.InSteps("1d") : Step.Size), "G10");

    private IEnumerable<Occasion> OccasionsOf(string group)
    {
        string name = $"typical {group}";
        while (design.Counts.Series.Contains(name))
        {
            name += " ";
        }

        Occasion sample = labels.BySeries.SelectMany(own => own).First(at => labels.LabelOf(at) == group);
        return studyTimes.Select(time => new Occasion(time, name, sample.Covariates));
    }

    /// <summary>
    /// Only a label with a course changes over the time since the switch, and the others serve throughout.
    /// </summary>
    private (double[], Dictionary<string, double>) StepsSinceSwitches()
    {
        string[] moving =
        [
            .. design
                .Space.Model.Components.OfType<CourseComponent>()
                .Where(IsOfLabel)
                .SelectMany(course => course.Labels)
                .Intersect(Groups),
        ];
        IEnumerable<Occasion> samples = moving
            .SelectMany(spells.Samples)
            .Select(sample => new Occasion(sample.Steps, sample.Row.Occasion.Series));
        return (
            [.. StudyTimes.Of(samples.Append(new Occasion(0))).Select(time => time.Value)],
            Groups.ToDictionary(
                group => group,
                group => moving.Contains(group) ? spells.Samples(group).Max(sample => sample.Steps) : double.MaxValue
            )
        );
    }

    private bool IsOfLabel(CourseComponent course) => course.Covariate == compared.Covariate;

    private double[] OfCurve(string group, int[] times)
    {
        double[] weights = new double[States.Occasions.Length * design.Space.States];
        foreach (int time in times)
        {
            int row = (Groups.IndexOf(group) * studyTimes.Length) + time;
            Elementwise.AddScaled(RowOf(weights, row), 1.0 / times.Length, Observation(row, group, null));
        }

        return weights;
    }

    /// <summary>
    /// Subjects switch at different times, so what moves with the calendar is averaged over the study.
    /// </summary>
    private double[] UnderLabel(string group, double? steps)
    {
        double[] weights = new double[States.Occasions.Length * design.Space.States];
        for (int row = 0; row < studyTimes.Length; row++)
        {
            double[] f = Observation(row, group, steps);
            foreach (StateSpace.Part part in design.Space.Parts)
            {
                Span<double> target = RowOf(weights, part.Component.IsConstant ? 0 : row);
                Elementwise.AddScaled(
                    target.Slice(part.FirstState, part.States),
                    1.0 / studyTimes.Length,
                    f.AsSpan(part.FirstState, part.States)
                );
            }
        }

        return weights;
    }

    private Span<double> RowOf(double[] weights, int row) =>
        weights.AsSpan(row * design.Space.States, design.Space.States);

    /// <summary>F, without what belongs to a series or to a cluster of them, such as a cage.</summary>
    private double[] Observation(int row, string group, double? steps)
    {
        Occasion at = States.Occasions[row];
        Covariates covariates = at.Covariates.With(compared.Covariate, group);
        var moment = new Moment(at.Series, at.Time, design.CommonClock.Position(at.Time), covariates);
        double[] f = new double[design.Space.States];
        foreach ((Component component, int first, int states, _) in design.Space.Parts)
        {
            Span<double> own = f.AsSpan(first, states);
            if (component.Sharing != Sharing.ByAll && !compared.IsModelledBy(component))
            {
                continue;
            }

            if (component is CourseComponent course && IsOfLabel(course) && steps is { } since)
            {
                course.Observe(group, since, own);
            }
            else if (component is RegressionComponent && component.Name != compared.Covariate)
            {
                meanObservation.AsSpan(first, states).CopyTo(own);
            }
            else
            {
                component.Observe(moment, own);
            }
        }

        return f;
    }
}
