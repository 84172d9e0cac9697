namespace Fenrir;

/// <summary>What is wrong with a fit's draws. </summary>
internal static class SamplingMessages
{
    /// <summary>As many names as keep a message to two lines.</summary>
    private const int Named = 2;

    /// <summary>
    /// So small a share of trajectories cannot stand for enough of the posterior to move an interval.
    /// </summary>
    private const double StrayDivergences = 0.001;

    /// <summary>The codes that deny a fit the verdict "converged".</summary>
    private static readonly MessageKind[] Failures =
    [
        Codes.NotConverged,
        Codes.Divergences,
        Codes.ModeNotFound,
        Codes.BootstrapUnsound,
        Codes.FaultySampler,
    ];

    public static bool IsFailure(Message message) => Array.Exists(Failures, kind => kind.Code == message.Code);

    public static IEnumerable<Message> Of(Posterior posterior, CancellationToken cancellation) =>
        [.. OfChains(posterior, cancellation), .. posterior.Checks.OfMethod()];

    public static IEnumerable<Message> OfChains(Posterior posterior, CancellationToken cancellation)
    {
        FitRecord fit = posterior.Fit;
        if (fit.Settings is ExactSettings { HasFaultySampler: true })
        {
            yield return Codes.FaultySampler.Say(
                "This fit was made by release 0.1.0, whose exact sampler could draw from a slightly wrong posterior.",
                "Fit it again."
            );
        }

        Convergence convergence = posterior.MeasureConvergence(cancellation);
        if (!convergence.IsMixed)
        {
            yield return NotMixed(fit, convergence.Failing);
        }
        else if (!fit.DivergedTooOften && !convergence.Rough.Slow.IsEmpty)
        {
            yield return Codes.PartlyConverged.Say(
                $"The main results have converged, but not {Describe(convergence.Rough)}",
                words => $"If you need these, run longer, with {LongerRun(fit, convergence.Rough, words)}."
            );
        }

        if (fit.Divergences > StrayDivergences * fit.Trajectories)
        {
            yield return (fit.DivergedTooOften ? Codes.Divergences : Codes.PartlyConverged).Say(
                $"{Wording.Show(fit.Divergences, "N0")} of {Wording.Show(fit.Trajectories, "N0")} trajectories "
                    + "diverged, so part of the posterior may be missed.",
                words =>
                    $"Take smaller steps with {words(Setting.TargetAcceptance, "0.95")}, or pool the rarest "
                    + $"categories with {words(Setting.Top)}."
            );
        }

        if (fit.Mode is { Status: not ModeStatus.Converged } mode)
        {
            yield return Codes.ModeNotFound.Say($"The search for the mode did not converge: {mode}.", words =>
                $"Raise {words(Setting.MaxEvaluations)}, or use the exact method."
            );
        }
    }

    private static Message NotMixed(FitRecord fit, Mixing failing) =>
        Codes.NotConverged.Say($"The fit has not converged for {Describe(failing)}", words =>
            Remedy(fit, failing, words)
        );

    private static string Remedy(FitRecord fit, Mixing failing, SettingWords words)
    {
        if (fit.Engine.Policy.FactorsMixBetter)
        {
            return "The full covariance is slow for so many categories. Use the default factor model, or run longer, "
                + $"with {LongerRun(fit, failing, words)}.";
        }

        return failing.WorstRhat > Mixing.FarRhat && GrowthOf(fit) >= ChainRunner.GrowthForModes
            ? "The chains stay in different modes, as when a cycle can pass for drift or for noise. "
                + "Try a season or an autoregression."
            : $"Run longer, with {LongerRun(fit, failing, words)}, or pool rare categories with {words(Setting.Top)}.";
    }

    private static double GrowthOf(FitRecord fit) =>
        (double)fit.Chains[0].Thinning / fit.Engine.UsualLength(new SampleOptions()).Thinning;

    private static double LeastOf(Mixing slow) => Math.Min(slow.LeastEss, slow.LeastTailEss);

    private static string Describe(Mixing slow) =>
        string.Join(", ", slow.Slow.Take(Named))
        + (slow.Slow.Length > Named ? $" and {slow.Slow.Length - Named} more" : "")
        + $": the least ESS is {Wording.Show(Math.Floor(LeastOf(slow)))}, and the worst "
        + $"R-hat {Wording.Show(slow.WorstRhat, "F2")}.";

    private static string LongerRun(FitRecord fit, Mixing slow, SettingWords words)
    {
        // Aim at three times the floor, since a small ESS is itself overestimated.
        double growth = Math.Clamp(3 * Mixing.EssFloor / LeastOf(slow), 2, 10);

        string draws = Wording.Show(Math.Ceiling(growth * GrowthOf(fit) * fit.Draws / 1000) * 1000, "F0");
        string warmup = Wording.Show(Math.Max(1000, 2 * (fit.Warmup + fit.Chains[0].SecondWarmup)), "F0");
        return $"{words(Setting.Draws, draws)} and {words(Setting.Warmup, warmup)}";
    }
}
