namespace Fenrir;

/// <summary>
/// The components that compare the labels of a covariate: docs/designs.md, "The models that compare".
/// </summary>
internal static class ComparisonModels
{
    /// <summary>
    /// The chance that two series differ in their labels at a time, below which a common curve could not be told from
    /// the effect.
    /// </summary>
    private const double LeastDiscord = 0.05;

    /// <summary>
    /// The common curve's variance. The groups' curves can stand in for a slow one, so the table cannot tell small
    /// values apart, and chains would wander among them.
    /// </summary>
    private static readonly Prior BesideGroupCurves = Prior.LogNormal(0, 1);

    /// <summary>
    /// A disturbance's initial scale. One that could start anywhere would pass for an effect that builds up, and leave
    /// the effect its last value.
    /// </summary>
    private static readonly Prior AtRest = Prior.Fixed(1e-4);

    /// <summary>Settles the label to compare against, and adds a design unless the model has its own.</summary>
    /// <param name="model">The model, with the regressions on any other covariates.</param>
    /// <param name="counts">The table.</param>
    /// <param name="notes">Hears which design it is.</param>
    public static Model AddedTo(Model model, CountTable counts, List<Message> notes)
    {
        if (model.Compared is not { } compared)
        {
            return model;
        }

        if (model.Components.IsEmpty || model.InitialStates.All.Any())
        {
            throw new InputException(
                "Groups are compared by shared components, so leave out matrices and initial states."
            );
        }

        RegressionComponent? given = model
            .Components.OfType<RegressionComponent>()
            .FirstOrDefault(part => part.Name == compared.Covariate);
        var labels = new GroupLabels(
            compared with
            {
                Against = compared.Against ?? given?.Levels.FirstOrDefault(),
            },
            counts
        );
        model = model.Comparing(compared.Covariate, labels.All[0]);
        if (given is { Sharing: null })
        {
            throw new InputException(
                $"To compare '{given.Name}', its regression must be shared. Share it, or leave it out."
            );
        }

        if (HasOwnDesign(model, compared))
        {
            return model;
        }

        TimeStep step = model.Step ?? DefaultStep.For(counts);
        var spells = new Spells(counts, compared.Covariate, step);
        bool hasCommonCurve = HasControls(labels) || MovesUnderFirst(labels, spells, counts);
        notes.Add(Codes.DesignChosen.Say(Describe(labels, hasCommonCurve), place: compared.Covariate));
        List<Component> components =
        [
            .. WithDepartures(model, counts).Components.Where(part => part != given && !IsPlainBaseline(part)),
        ];
        if (hasCommonCurve && !components.Exists(part => part.IsLevel && part.Sharing == Sharing.ByAll))
        {
            Prior? variance = labels.Switching.Length == 0 ? BesideGroupCurves : null;
            components.Add(Component.Level(variance, Baselines.UnusedName(Sharing.ByAll, components)).Shared());
        }

        components.AddRange(
            labels.Switching.Length == 0
                ? Curves(compared.Covariate, labels)
                : Switches(compared.Covariate, labels, spells)
        );
        return model.WithComponents(components);
    }

    /// <summary>
    /// Gives each series an offset, and a disturbance that halves in a quarter of a series, unless it has a level that
    /// is more than the plain walk. Beside random walks a group's curve would add up its subjects' typical steps, and
    /// lose sight of where they are.
    /// </summary>
    public static Model WithDepartures(Model model, CountTable counts)
    {
        const double HalfLives = 4;
        Component? walk = PlainWalkOf(model);
        if (walk is null && model.Components.Any(part => part is { IsLevel: true, Sharing: null }))
        {
            return model;
        }

        TimeStep step = model.Step ?? DefaultStep.For(counts);
        double steps = StudyTimes.SpansOf(counts).Average(own => step.StepsIn(own.Last - own.First));
        double loss = SeriesClock.Tidy(1 - Math.Pow(0.5, HalfLives / Math.Max(HalfLives, steps)), "G2");
        return model.WithComponents([
            Component.Level(0.0, walk?.Name ?? "level"),
            Component.Autoregression(SeriesClock.Tidy(1 - loss, "G15")).WithInitialScale(AtRest),
            .. model.Components.Where(part => part != walk),
        ]);
    }

    /// <summary>Whether a model says more of how the labels differ than the default model's regression would.</summary>
    public static bool HasOwnDesign(Model model, Compared compared) =>
        model.Components.Any(part =>
            part switch
            {
                CourseComponent course => course.Covariate == compared.Covariate,
                ResponseComponent response => response.EffectName == compared.Covariate,
                RegressionComponent { IsEffect: true, Spread: null, DeclinesResponses: false }
                    when part.Sharing == Sharing.ByAll => false,
                _ => compared.IsModelledBy(part),
            }
        );

    /// <summary>
    /// The series' own level, if it is only the default model's, and so gives way to their departures.
    /// </summary>
    public static Component? PlainWalkOf(Model model) =>
        model.Components.Where(part => part is { Sharing: null, IsConstant: false }).ToArray()
            is [LevelComponent { Priors: [null], Spread: null } walk]
            ? walk
            : null;

    /// <summary>A fit adds one again, unless the common curve takes its place.</summary>
    private static bool IsPlainBaseline(Component part) =>
        part is LevelComponent { IsConstant: true, Spread: null } && part.Sharing == Sharing.ByAll;

    /// <summary>What moves before any switch may go on after it, and is then not the effect.</summary>
    private static bool MovesUnderFirst(GroupLabels labels, Spells spells, CountTable counts) =>
        new SpellChanges(spells, labels.All[0], counts.Categories.Length).PAgainst(null) < SpellChanges.FalseAlarm;

    private static string Describe(GroupLabels labels, bool hasCommonCurve) =>
        labels.Switching.Length == 0
            ? "It is constant within each series, so each group has a curve over time. The series in each: "
                + string.Join(
                    ", ",
                    labels.All.Select(label =>
                        $"{labels.BySeries.Count(own => labels.LabelOf(own[0]) == label)} '{label}'"
                    )
                )
                + "."
            : $"It changes within {labels.Switching.Length} of {labels.BySeries.Length} series "
                + $"({Wording.List(labels.Switching.Select(own => own[0].Series), 3)}), so it has a common effect."
                + (hasCommonCurve ? "" : " No series serves as a control, so that includes any change with time.");

    /// <summary>
    /// Most categories often do not differ, and a variance learned from those would flatten the curves of the few that
    /// do. So a curve's step is typically three times the noise in the mean of a group.
    /// </summary>
    private static Component[] Curves(string covariate, GroupLabels labels)
    {
        const double StepOverNoise = 3;
        double groupSize = (double)labels.BySeries.Length / labels.All.Length;
        double variance = SeriesClock.Tidy(StepOverNoise * StepOverNoise / groupSize, "G2");
        return [Component.Level(variance, $"{covariate}.curve").SharedBy(covariate)];
    }

    private static IEnumerable<Component> Switches(string covariate, GroupLabels labels, Spells spells)
    {
        yield return Component.Regression(covariate, labels.All).Shared();
        if (labels.All[1..].SelectMany(spells.Samples).Any(sample => sample.Steps > 0))
        {
            yield return Component.Course(covariate);
        }

        if (labels.BySeries.Length > 1)
        {
            yield return Component.Response(covariate);
        }
    }

    /// <summary>Whether the series have different labels at the same times, each by its nearest sample.</summary>
    private static bool HasControls(GroupLabels labels)
    {
        double DiscordAt(TimePoint time) =>
            1
            - labels
                .BySeries.CountBy(own => labels.LabelOf(own.MinBy(at => Math.Abs(at.Time - time))!))
                .Sum(label => Math.Pow((double)label.Value / labels.BySeries.Length, 2));

        return labels.Switching.Length == 0
            || StudyTimes.Of(labels.BySeries.SelectMany(own => own)).Average(DiscordAt) >= LeastDiscord;
    }
}
