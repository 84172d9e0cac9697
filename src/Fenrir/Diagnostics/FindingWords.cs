namespace Fenrir;

/// <summary>Says what each finding means, and what to do about it.</summary>
internal static class FindingWords
{
    /// <summary>A shorter chain may be far from the others for want of draws alone.</summary>
    private const int FairLength = 250;

    /// <summary>Within this, a longer run alone will very likely do.</summary>
    private const double NearRhat = 1.15;

    public static string Of(Finding finding, SettingWords words) =>
        finding switch
        {
            Finding.NotMixed slow => NotMixed(slow, words),
            Finding.PartlyResolved(Convergence convergence) => PartlyResolved(convergence, words),
            Finding.Diverged(int divergences, long trajectories) =>
                $"{Wording.Show(divergences, "N0")} of {Wording.Show(trajectories, "N0")} trajectories diverged, "
                    + "so part of the posterior may be missed. Take smaller steps with "
                    + $"{words(Setting.TargetAcceptance, "0.95")}, or pool the rarest categories with "
                    + $"{words(Setting.Top)}.",
            Finding.ModeNotFound(ModeSearch search) =>
                $"The search for the mode did not converge: {search}. The draws centre on its last point. "
                    + $"Raise {words(Setting.MaxEvaluations)}, or use the exact method.",
            Finding.UnreliableBootstrap(double zeros, double noise) =>
                $"The bootstrap is unreliable for these counts: {Wording.Percent(zeros, "F1")} are zero, and they "
                    + $"leave {Wording.Percent(noise)} of the uncertainty to the model (it is sound up to about "
                    + $"{Wording.Percent(BootstrapReliability.MostNoise)}). "
                    + "Its means may be off by a posterior sd or more, and its intervals too wide. "
                    + $"Use the exact method ({words(Setting.ExactMethod)}).",
            Finding.AliasedHarmonics(SeasonComponent season) =>
                $"'{season.Name}' has {Wording.Count(season.Harmonics, "harmonic")}, but at whole steps those past "
                    + $"half its period of {Wording.Show(season.Period)} repeat slower ones. "
                    + "Use fewer harmonics, or check that the period is in steps.",
            Finding.StartsAsNoise starts => StartsAsNoise(starts),
            Finding.OddPeriod(SeasonComponent season, TimeStep step) => OddPeriod(season, step),
            Finding.UnseenEffect unseen => UnseenEffect(unseen),
            Finding.EffectBetweenSeries(string state, LevelFault.NoneOfTheirOwn) =>
                $"'{state}' differs only between series, and they have no levels of their own. So every sample counts "
                    + "as a new series, and its intervals are too narrow. Add a level that is not shared.",
            Finding.EffectBetweenSeries(string state, LevelFault.NoneShared) =>
                $"'{state}' differs only between series, and they share no level. So it takes up what all of them have "
                    + "in common, and may show an effect where there is none. Add a shared level with a variance of 0.",
            Finding.EffectBetweenSeries(string state, LevelFault.SameGroups) =>
                $"'{state}' differs only between groups that have levels of their own, so the samples cannot "
                    + "tell it from those, and its results come from the prior. "
                    + "Share that level among all series instead.",
            Finding.SeriesDifferMore(string state, string[] categories, double factor) =>
                $"The intervals of '{state}' are too narrow for {Wording.List(categories)}, by a factor of up to "
                    + $"{Wording.Show(factor, "F1")}. These differ between series more than the model allows, given "
                    + "how little they vary within one. The list of changed categories allows for that. For right "
                    + "intervals, fit one sample of each series.",
            Finding.EffectChanges(string state, string[] categories) =>
                $"'{state}' is mostly the difference between series at their start, and for "
                    + $"{Wording.List(categories)} that difference later changes. The series' own levels take up the "
                    + "change. Add a shared regression on the time under treatment, or a shared level shift.",
            Finding.StaggeredDrift(string name) =>
                $"'{name}' counts from one time for all series, but they begin at different times. If it is meant "
                    + "to begin with each series, as a treatment does, its results are too near 0. Then give the time "
                    + "since each series began.",
            Finding.Trending(string category, string series) =>
                $"'{category}' has lately risen steadily in series '{series}'. The model has no slope, so its "
                    + "forecasts stay flat. Add a drift to carry the rise on, or use a trend in place of the level.",
            _ => throw new System.Diagnostics.UnreachableException(),
        };

    private static string NotMixed(Finding.NotMixed slow, SettingWords words)
    {
        Mixing all = slow.Parameters.Join(slow.Cells);
        var atFault = new List<string>();
        if (!slow.Parameters.Slow.IsEmpty)
        {
            atFault.Add($"the parameters {Wording.List(slow.Parameters.Slow)}");
        }

        if (!slow.Cells.Slow.IsEmpty)
        {
            atFault.Add(
                $"{slow.Cells.Slow.Length} of {slow.Fit.Problem.Categories} categories "
                    + $"({Wording.List(slow.Cells.Slow, 6)})"
            );
        }

        return $"The fit has not converged for {string.Join(" and ", atFault)}: "
            + $"{string.Join(" and ", Signs(all))}. Do not rely on their results. {Mend(slow, all, words)}";
    }

    private static string PartlyResolved(Convergence convergence, SettingWords words)
    {
        List<string> parts = ["The fit has converged, but not in every part."];
        if (convergence.Cells is { SlowCount: > 0 } cells)
        {
            int detectable = convergence.Judged.SlowCount;
            string which =
                detectable == 0
                    ? "all too rare to be counted"
                    : $"{Wording.Show(detectable, "N0")} of them common enough to be counted";
            parts.Add(
                $"{Wording.Show(cells.SlowCount, "N0")} of {Wording.Show(cells.Count, "N0")} cells are unresolved, "
                    + $"{which}. They lie in {Wording.List(cells.Slow, 6)}, "
                    + "whose log-ratios are rough in those stretches, as may be their variances and correlations."
            );
        }

        if (convergence.Judged.WorstRhat > Mixing.FarRhat)
        {
            parts.Add(
                "The chains may have settled on different paths for absent categories, which shifts the CLR of all the "
                    + "others there. Shares depend on that far less, and each estimate has its own R-hat."
            );
        }

        if (convergence.Parameters is { SlowCount: > 0 } parameters)
        {
            parts.Add($"For {Wording.List(parameters.Slow)} the mean is right to 1%, but the interval is rough.");
        }

        parts.Add($"To resolve everything, use {words(Setting.EveryCell)}.");
        return string.Join(' ', parts);
    }

    private static IEnumerable<string> Signs(Mixing mixing)
    {
        if (mixing.LeastEss < Mixing.EssFloor)
        {
            yield return $"the least effective sample size is {Wording.Show(Math.Floor(mixing.LeastEss))} "
                + $"({Wording.Show(Mixing.EssFloor)} is needed)";
        }

        if (mixing.WorstRhat > Mixing.RhatLimit)
        {
            yield return $"the worst R-hat is {Wording.Show(mixing.WorstRhat, "F3")} (at most "
                + $"{Wording.Show(Mixing.RhatLimit)} is allowed)";
        }
    }

    private static string Mend(Finding.NotMixed slow, Mixing all, SettingWords words)
    {
        // Aim at three times the floor, since a small ESS is itself overestimated.
        double growth = Math.Clamp(3 * Mixing.EssFloor / all.LeastEss, 2, 10);
        string draws = Wording.Show(
            Math.Ceiling(growth * slow.Fit.Chains[0].Thinning * slow.Fit.Draws / 1000) * 1000,
            "F0"
        );
        string warmup = Wording.Show(Math.Max(1000, 2 * (slow.Fit.Warmup + slow.Fit.Chains[0].SecondWarmup)), "F0");
        string mend = $"Run longer, with {words(Setting.Draws, draws)} and {words(Setting.Warmup, warmup)}";
        if (all.WorstRhat < NearRhat && all.LeastEss > Mixing.EssFloor / 2)
        {
            return $"{mend}.";
        }

        mend += slow.Cells.Slow.IsEmpty
            ? ", or fix those parameters in the model."
            : $", or pool categories that are mostly zero with {words(Setting.Top)}.";
        return all.WorstRhat > Mixing.FarRhat && slow.Fit.DrawsPerChain >= FairLength
            ? $"{mend} Chains this far apart may sit in different modes, as they can where a category is zero for "
                + "long stretches; if a longer run leaves them apart, pool it or fit the series one at a time."
            : mend;
    }

    private static string StartsAsNoise(Finding.StartsAsNoise starts)
    {
        const string Cause = "Series that all start far from even shares do this.";
        const string WhatToFix =
            "each component's initial scale at a large value, such as 100000, or give the model initial states "
            + "whose mean is near the first samples.";
        string mend = starts.Mend switch
        {
            StartMend.ShareLevel =>
                $"{Cause} If they start alike, add a shared level with a variance of 0. Otherwise fix {WhatToFix}",
            StartMend.FixScale => $"{Cause} Fix {WhatToFix}",
            _ => "Raise the initial variance, or leave it out of a model that learns some other parameter, so that "
                + "it is learned too.",
        };
        return "The starting values or effects are larger than the initial variance allows, and are being taken "
            + $"for noise. They make up {Wording.Percent(starts.Share)} of the scatter of '{starts.Category}', "
            + $"which makes its variance {Wording.Show(starts.Inflation, "G2")} times too large: intervals are too "
            + $"wide, and effects are shrunk. {mend}";
    }

    private static string OddPeriod(SeasonComponent season, TimeStep step)
    {
        string length = step.IsCalendar
            ? $"{Wording.Show(season.Period * step.InSteps("1d"), "G4")} days"
            : $"{Wording.Show(season.Period * step.Size, "G4")} units of time";
        string example = step.IsCalendar ? "as a duration, such as \"7d\"" : "as a length of time";
        return $"The period of '{season.Name}' is {Wording.Show(season.Period)} steps, and the step was taken from "
            + $"the data to be {step}, so the season lasts {length}. "
            + $"If that is not meant, give the period {example}. If it is, give the model its step.";
    }

    private static string UnseenEffect(Finding.UnseenEffect unseen)
    {
        bool isShared = unseen.Component.Sharing is not null;
        string where = unseen.InAll && !isShared ? "a series" : $"the series {Wording.List(unseen.Series)}";
        string apart = unseen.BesideLevel ? " apart from the level" : "";
        string mend = unseen switch
        {
            { InAll: false } when isShared => "Read its effect only in the other series.",
            { InAll: false } =>
                "Read its effect only in the other series, or make the component shared, for one effect in all.",
            { Component: Intervention } => "Check that its time lies among the samples.",
            _ when isShared => "Drop it.",
            _ => "If it differs between series, make the component shared and add a shared level with a variance "
                + "of 0. Otherwise drop it.",
        };
        return $"'{unseen.State}' never changes within {where}, so the samples cannot show its effect{apart}, and "
            + $"its results come from the prior. {mend}";
    }
}
