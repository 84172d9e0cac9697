namespace Fenrir;

/// <summary>Whether a fit can be trusted, judged over the learned parameters and the CLR of η at every sample.</summary>
public sealed class FitDiagnostics
{
    /// <summary>Among thousands of quantities some exceed 1.01 by chance, so the bar is set higher than for a single one.</summary>
    private const double RhatLimit = 1.05;
    private const double EssFloor = 100;
    private const double DivergenceLimit = 0.01;

    internal FitDiagnostics(FitRecord fit, IEnumerable<Estimate> ratios, IEnumerable<Estimate> parameters)
    {
        (LeastEss, LeastTailEss, WorstRhat) = fit.IsIndependent
            ? (fit.Draws, fit.Draws, 1)
            : (double.MaxValue, double.MaxValue, 0);
        Dictionary<string, double> slowCategories = Judge(ratios);
        Dictionary<string, double> slowParameters = Judge(parameters);
        SlowCategories = [.. slowCategories.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
        Divergences = fit.Chains.Sum(chain => chain.Divergences);

        var warnings = new List<string>();
        if (slowCategories.Count + slowParameters.Count > 0)
        {
            warnings.Add(NotMixed(fit, [.. slowParameters.Keys]));
        }

        long trajectories = fit.Chains.Sum(chain => (long)chain.Thinning * fit.DrawsPerChain);
        if (Divergences > DivergenceLimit * trajectories)
        {
            warnings.Add(
                $"{Wording.Show(Divergences, "N0")} of {Wording.Show(trajectories, "N0")} trajectories diverged, so part of the posterior may be missed. "
                    + "Take smaller steps with --target-acceptance 0.95, or pool the rarest categories with --top."
            );
        }

        if (fit.Mode is { Status: not ModeStatus.Converged } mode)
        {
            warnings.Add(
                $"The search for the mode did not converge: {mode}. The draws centre on its last point. Raise --max-evaluations, or use the exact method."
            );
        }

        Converged = warnings.Count == 0;
        if (fit.Method != FitMethod.Exact && BootstrapReliability.Warning(fit) is { } unreliable)
        {
            warnings.Add(unreliable);
        }

        SamplingWarnings = [.. warnings];
        Warnings = [.. warnings, .. Identifiability.Warnings(fit.Problem)];

        Dictionary<string, double> Judge(IEnumerable<Estimate> estimates)
        {
            var slow = new Dictionary<string, double>();
            foreach (Estimate estimate in estimates)
            {
                // A chain that never moved has made one draw.
                double ess = estimate.Sd == 0 ? 1 : estimate.Ess;
                LeastEss = Math.Min(LeastEss, ess);
                LeastTailEss = Math.Min(LeastTailEss, estimate.TailEss);
                WorstRhat = Math.Max(WorstRhat, estimate.Rhat);
                if (ess < EssFloor || estimate.Rhat > RhatLimit)
                {
                    slow[estimate.Name] = Math.Min(ess, slow.GetValueOrDefault(estimate.Name, ess));
                }
            }

            return slow;
        }
    }

    /// <summary>Whether every R-hat is at most 1.05, every bulk ESS at least 100, at most 1% of trajectories diverged, and any mode was found.</summary>
    public bool Converged { get; }

    /// <summary>The least bulk effective sample size.</summary>
    public double LeastEss { get; private set; }

    /// <summary>The least tail effective sample size.</summary>
    public double LeastTailEss { get; private set; }

    /// <summary>The largest R-hat.</summary>
    public double WorstRhat { get; private set; }

    /// <summary>The trajectories after warm-up whose energy error blew up. They are rejected.</summary>
    public int Divergences { get; }

    /// <summary>The categories that have not converged, worst first.</summary>
    public ImmutableArray<string> SlowCategories { get; }

    /// <summary>What is wrong and what to do about it, in plain words. Empty for a sound fit.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>Those about the draws, without those about the model.</summary>
    internal ImmutableArray<string> SamplingWarnings { get; }

    internal string Verdict =>
        $"{(Converged ? "converged" : "NOT CONVERGED")}: least ESS {Wording.Show(Math.Floor(LeastEss))}, worst R-hat {Wording.Show(WorstRhat, "F3")}, {Wording.Count(Divergences, "divergence")}";

    /// <inheritdoc/>
    public override string ToString() =>
        string.Join('\n', Warnings.Select(warning => $"warning: {warning}").Prepend(Verdict));

    private string NotMixed(FitRecord fit, string[] parameters)
    {
        double more = Math.Clamp(3 * EssFloor / LeastEss, 2, 10);
        string[] atFault =
        [
            .. parameters.Length > 0 ? [$"the parameters {Wording.List(parameters)}"] : Array.Empty<string>(),
            .. SlowCategories.IsEmpty
                ? Array.Empty<string>()
                :
                [
                    $"{SlowCategories.Length} of {fit.Problem.Categories} categories ({Wording.List(SlowCategories, 6)})",
                ],
        ];
        string[] signs =
        [
            .. LeastEss < EssFloor
                ? [$"the least effective sample size is {Wording.Show(Math.Floor(LeastEss))} (100 is needed)"]
                : Array.Empty<string>(),
            .. WorstRhat > RhatLimit
                ? [$"the worst R-hat is {Wording.Show(WorstRhat, "F3")} (at most 1.05 is allowed)"]
                : Array.Empty<string>(),
        ];
        return $"The fit has not converged for {string.Join(" and ", atFault)}: {string.Join(" and ", signs)}. "
            + $"Do not rely on their results. Run longer, with --draws {Wording.Show(Math.Ceiling(more * fit.Draws / 1000) * 1000, "F0")} --warmup {Math.Max(1000, 2 * fit.Warmup)}"
            + (
                WorstRhat < 1.15 && LeastEss > EssFloor / 2 ? "."
                : SlowCategories.IsEmpty ? ", or fix those parameters in the model."
                : ", or pool categories that are mostly zero with --top."
            )
            + (
                WorstRhat > 1.3 && fit.DrawsPerChain >= 250
                    ? " Chains this far apart may sit in different modes, as they can where a category is zero for long stretches; if a longer run leaves them apart, pool it or fit the series one at a time."
                    : ""
            );
    }
}
