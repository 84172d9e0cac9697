namespace Fenrir;

/// <summary>What is wrong with a fit's draws. </summary>
internal static class SamplingMessages
{
    /// <summary>As many names as keep a message to two lines.</summary>
    private const int Named = 3;

    /// <summary>The codes that deny a fit the verdict "converged".</summary>
    private static readonly MessageKind[] Failures =
    [
        Codes.NotConverged,
        Codes.Divergences,
        Codes.ModeNotFound,
        Codes.BootstrapUnsound,
    ];

    public static bool IsFailure(Message message) => Array.Exists(Failures, kind => kind.Code == message.Code);

    public static IEnumerable<Message> Of(Posterior posterior, CancellationToken cancellation) =>
        [.. OfChains(posterior.Fit, cancellation), .. posterior.Checks.OfMethod()];

    public static IEnumerable<Message> OfChains(FitRecord fit, CancellationToken cancellation)
    {
        Convergence convergence = fit.MeasureConvergence(cancellation);
        if (!convergence.IsMixed)
        {
            yield return NotMixed(fit, convergence);
        }
        else if (!fit.DivergedTooOften && convergence.Parameters.SlowCount + convergence.Cells.SlowCount > 0)
        {
            yield return PartlyResolved(convergence);
        }

        if (fit.DivergedTooOften)
        {
            yield return Codes.Divergences.Say(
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

    private static Message NotMixed(FitRecord fit, Convergence convergence)
    {
        Mixing parameters = convergence.ParametersResolved ? Mixing.Of([]) : convergence.Parameters;
        Mixing cells = convergence.CellsResolved
            ? Mixing.Of([])
            : convergence.Judged with
            {
                Slow = convergence.Cells.Slow,
            };
        Mixing all = parameters.Join(cells);

        int others = parameters.Slow.Skip(1).Count() + cells.Slow.Skip(1).Count();

        // Aim at three times the floor, since a small ESS is itself overestimated.
        double growth = Math.Clamp(3 * Mixing.EssFloor / all.LeastEss, 2, 10);
        string draws = Wording.Show(Math.Ceiling(growth * fit.Chains[0].Thinning * fit.Draws / 1000) * 1000, "F0");
        string warmup = Wording.Show(Math.Max(1000, 2 * (fit.Warmup + fit.Chains[0].SecondWarmup)), "F0");
        return Codes.NotConverged.Say(
            $"The fit has not converged for {Wording.List([.. parameters.Slow.Take(1), .. cells.Slow.Take(1)])}"
                + $"{(others > 0 ? $" and {others} more" : "")}: the least ESS is "
                + $"{Wording.Show(Math.Floor(all.LeastEss))}, and the worst R-hat {Wording.Show(all.WorstRhat, "F2")}.",
            words =>
                $"Run longer, with {words(Setting.Draws, draws)} and {words(Setting.Warmup, warmup)}"
                + (cells.Slow.IsEmpty ? "." : $", or pool rare categories with {words(Setting.Top)}.")
        );
    }

    private static Message PartlyResolved(Convergence convergence)
    {
        Mixing cells = convergence.Cells;
        Phrase remedy = words => $"To resolve everything, use {words(Setting.EveryCell)}.";
        return convergence.Parameters.SlowCount + convergence.Judged.SlowCount > 0
            ? Codes.PartlyConverged.Say(
                "The fit has converged, but some intervals of "
                    + $"{Wording.List([.. convergence.Parameters.Slow, .. convergence.Judged.Slow], Named)} are rough.",
                remedy
            )
            : Codes.UnresolvedAbsences.Say(
                $"The log-ratios of {Wording.List(cells.Slow, Named)} are rough in "
                    + $"{Wording.Count(cells.SlowCount, "cell")} where they are too rare to be counted.",
                remedy
            );
    }
}
