namespace Fenrir;

/// <summary>
/// Refuses a fit whose results would be wrong, or the prior in disguise. None of these checks needs a draw.
/// </summary>
internal static class DesignChecks
{
    /// <summary>Past this total, rounding in the log likelihood is as large as the moves that it must judge.</summary>
    private const long DeepestSample = 100_000_000_000_000;

    public static void Check(Model given, Design design)
    {
        RequireKnownPeriods(design);
        RequireSomethingToShare(design);
        RequireModestTotals(design);
        EffectDesign.Check(given, design);
    }

    /// <summary>Other components, and the curves of groups, may be what the search takes for a slope.</summary>
    public static IEnumerable<Message> NotesOnSlope(Design design) =>
        design.Space is { HasLevel: true, Model.Compared: null }
        && design.Space.Model.Components.All(part => part is LevelComponent or RegressionComponent or ResponseComponent)
        && design.TermSearch.Trend is not null
            ?
            [
                Codes.MissingSlope.Say(
                    "The table clearly shows a slope, but the model has none, so its forecasts stay flat.",
                    "Add a drift, or use a trend in place of the level."
                ),
            ]
            : [];

    /// <summary>
    /// Where the step is not the one that a user would assume, a period in steps is trusted only if it comes to a
    /// natural cycle.
    /// </summary>
    private static void RequireKnownPeriods(Design design)
    {
        Model model = design.Space.Model;
        TimeStep step = model.Step!;
        if (!model.StepIsDefault || (step.IsOneUnit && (!step.IsCalendar || IsRegular(design))))
        {
            return;
        }

        if (
            model
                .Components.OfType<SeasonComponent>()
                .FirstOrDefault(season => season.Duration is null && !IsNaturalCycle(season.Period, step)) is
            { } odd
        )
        {
            string length = step.IsCalendar
                ? $"{Wording.Show(odd.Period * step.InSteps("1d"), "G4")} days"
                : $"{Wording.Show(odd.Period * step.Size, "G4")} units of time";
            string example = step.IsCalendar ? "a duration, such as \"7d\"" : "a length of time, in quotes";
            throw Codes.SeasonPeriod.Refuse(
                $"Its period is {Wording.Show(odd.Period)} steps and the data's step is {step}, "
                    + $"so it would last {length}.",
                $"If that is meant, give the model that step. If not, give the period as {example}.",
                odd.Name
            );
        }
    }

    /// <summary>Whether nearly every step has a sample, which working days alone, at five in seven, do not.</summary>
    private static bool IsRegular(Design design) =>
        design.Counts.Replicates().Count() > 0.8 * design.Counts.Series.Sum(design.LastPosition);

    /// <summary>A day, a week or a year, as nearly as 52 weeks are a year.</summary>
    private static bool IsNaturalCycle(double period, TimeStep step)
    {
        TimeStep[] cycles = ["1d", "1w", "1y"];
        return step.IsCalendar && cycles.Any(cycle => Math.Abs((period / cycle.InSteps(step)) - 1) < 0.01);
    }

    /// <summary>All the shares of a series rest on the category that it never asked about.</summary>
    private static void RequireSomethingToShare(Design design)
    {
        Model model = design.Space.Model;
        IEnumerable<(string Series, int Category)> gaps = model.SharesStates
            ? design.Counts.NeverAskedInAnySeries().Select(category => (design.Counts.Series[0], category))
            : design.Counts.NeverAsked();
        if (!model.InitialStates.All.Any() && gaps.ToArray() is [var gap, ..])
        {
            throw Codes.NothingToShare.Refuse(
                $"It never asked about '{design.Counts.Categories[gap.Category]}', and shares no level with a series "
                    + "that did, so its proportions would come from the prior.",
                "Leave the category out, or share a level with a series that asked.",
                $"Series '{gap.Series}'"
            );
        }
    }

    private static void RequireModestTotals(Design design)
    {
        if (Array.Find(design.Observed, row => row.Total > DeepestSample) is { } deep)
        {
            throw Codes.TooDeep.Refuse(
                $"Its total is {Wording.Show(deep.Total, "G3")}, past the limit of 10^14 for a fit.",
                "Check that these are counts. If they are, divide them all by a power of ten, and round.",
                $"The sample of {deep.Occasion}"
            );
        }
    }
}
