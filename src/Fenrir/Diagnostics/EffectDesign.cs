namespace Fenrir;

/// <summary>Refuses effects that the table's design cannot support, before any sampling.</summary>
internal static class EffectDesign
{
    public static void Check(Model given, Design design)
    {
        design = WithCurvesAsEffect(design);
        design.Estimability.Judged.ForEach(part => RequireShown(design, part));
        Replication.Require(design);
        foreach (DriftComponent drift in given.Components.OfType<DriftComponent>())
        {
            RequireOrigin(design, drift);
        }
    }

    /// <summary>Says which series or groups have no row among the effects.</summary>
    public static IEnumerable<Message> NotesOnUnshown(Design design) =>
        [.. NotesOnHeld(design), .. NotesOnPartlyShown(design)];

    /// <summary>The curves of groups that are compared need all that a constant effect of their labels would.</summary>
    private static Design WithCurvesAsEffect(Design design)
    {
        Model model = design.Space.Model;
        if (model.Compared is not { } compared || !model.GroupingCovariates.Contains(compared.Covariate))
        {
            return design;
        }

        Component effect = Component.Regression(compared.Covariate, new GroupLabels(compared, design.Counts).All);
        IEnumerable<Component> others = model.Components.Where(part =>
            !compared.IsModelledBy(part) && part is not (ResponseComponent or CourseComponent)
        );
        return Design.Of(model.WithComponents([effect.Shared(), .. others]), design.Counts);
    }

    private static IEnumerable<Message> NotesOnHeld(Design design) =>
        from held in design.Estimability.HeldByLevels
        where held.Regression.IsEffect
        select Codes.EffectsLeftOut.Say(
            $"'{held.Level.Name}' is shared by the same labels and holds their difference, "
                + "so it is left out of the effects.",
            "To estimate it, share that component among all series.",
            held.Regression.Name
        );

    private static IEnumerable<Message> NotesOnPartlyShown(Design design) =>
        from part in design.Estimability.Judged
        where part.Component.IsEffect
        let unshown = design.Schedule.Series.Where(series => !ShowsAll(design, part, series)).ToArray()
        where unshown.Length > 0
        select Codes.EffectsLeftOut.Say(
            $"The samples of series {Wording.List(unshown.Select(series => series.Name), 4)} cannot show all "
                + "of it, so that much is left out of the effects.",
            part.Component.Sharing is null ? "For one effect in all series, share the component." : "",
            part.Component.Name
        );

    private static bool ShowsAll(Design design, StateSpace.Part part, SeriesRun series) =>
        (part.Component is Intervention shift && !shift.Touches(series.Name))
        || StatesOf(part)
            .All(state =>
                design.Estimability.Shows(part.Component, state, design.Observed[series.FirstSample].Occasion)
            );

    private static IEnumerable<int> StatesOf(StateSpace.Part part) => Enumerable.Range(part.FirstState, part.States);

    private static void RequireShown(Design design, StateSpace.Part part)
    {
        Estimability estimability = design.Estimability;
        int[] unshown = [.. StatesOf(part).Where(state => !estimability.ShowsAnywhere(state))];
        Component?[] hiders = [.. unshown.SelectMany(estimability.HidersOf)];

        // A label that never occurs costs the others nothing.
        if (unshown.Length < part.States && hiders.Length == 0)
        {
            return;
        }

        Component[] rivals = [.. hiders.OfType<Component>().Distinct().Where(other => other != part.Component)];
        if (rivals.Length > 0)
        {
            string names = Wording.List(rivals.Select(rival => rival.Name), 3);
            throw Codes.ConfoundedEffects.Refuse(
                $"In this table its effect cannot be told apart from {names}.",
                "Leave one of them out, and read what is left as the effect of both.",
                part.Component.Name
            );
        }

        bool maySeparateSeries = part.Component.Sharing is null && design.Counts.Series.Length > 1;
        (string fault, string remedy) = part.Component switch
        {
            Intervention => (
                "No series has samples both before and after its time",
                "Check the time. For a break that is still to come, use a loose step."
            ),
            DriftComponent => ("No series has samples at two times", "Leave it out."),
            _ when maySeparateSeries => (
                "No series has the values that it compares",
                "If it differs between series, share the component. Otherwise leave it out."
            ),
            _ => (
                "The samples do not have the values that it compares",
                "Leave the covariate out, or check its levels."
            ),
        };
        throw Codes.UnseenEffect.Refuse($"{fault}, so its effect cannot be estimated.", remedy, part.Component.Name);
    }

    /// <summary>One origin for all suits places, but not subjects whose treatment begins with their series.</summary>
    private static void RequireOrigin(Design design, DriftComponent drift)
    {
        if (drift is { Origin: null, Sharing.Covariate: not null } && StudyTimes.AreStaggered(design.Counts))
        {
            TimePoint first = design.Observed.Min(row => row.Occasion.Time);
            throw Codes.DriftOrigin.Refuse(
                "The series begin at different times, so it matters when the drift begins.",
                $"Give it the origin \"{DriftComponent.EachSeries}\" if it begins with each, as a treatment does, or "
                    + $"\"{first}\" if it runs on the calendar.",
                drift.Name
            );
        }
    }
}
