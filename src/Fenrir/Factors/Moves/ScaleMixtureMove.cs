namespace Fenrir;

/// <summary>Moves each sample's γ and κ in order of time, with the level's whole walk integrated out.</summary>
internal sealed class ScaleMixtureMove<T>
    where T : unmanaged, IPack<T>
{
    private const double FirstWidth = 0.3;
    private const int KappaSteps = 2;

    private readonly FactorState<T> state;
    private readonly WalkPseudoObservations<T> readings;
    private readonly OutlierJumpSwap<T> trade;
    private readonly double[] gammaWidths;
    private readonly double[] kappaWidths;

    public ScaleMixtureMove(FactorState<T> state)
    {
        this.state = state;
        readings = new(state);
        trade = new(state, readings);
        gammaWidths = [.. Enumerable.Repeat(FirstWidth, state.Plan.Samples)];
        kappaWidths = [.. gammaWidths];
    }

    public VarianceGroup Walk => readings.Walk;

    /// <summary>Whether it takes steps, and how many trades it tries at each sample. Only tests change them.</summary>
    public (bool Steps, int Trades) Parts { get; set; } = (true, 3);

    /// <summary>The chain's noises must be drawn, and are stale afterwards.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(ref RandomSource random, double rate)
    {
        readings.Load();
        PackSteps steps = state.Steps.Packed;
        for (int run = 0; run < steps.RunEnds.Length; run++)
        {
            int last = steps.RunEnds[run] - 1;
            readings.Begin(steps.RunStart(run), last);
            for (int t = steps.RunStart(run); t <= last; t++)
            {
                readings.Reach(t, t == last);
                Move(ref random, t, t == last, rate);
                readings.Advance(t);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Move(ref RandomSource random, int t, bool isLast, double rate)
    {
        int next = isLast ? t : t + 1;
        var tails = new SampleMultipliers { IsLast = isLast };
        (tails.Values[SampleMultipliers.Noise], tails.Scales[SampleMultipliers.Noise]) = (
            state.Gammas[t],
            state.Plan.Design.Schedule.Gammas[t]
        );
        (tails.Values[SampleMultipliers.Before], tails.Scales[SampleMultipliers.Before]) = (
            state.Kappas[t],
            state.Plan.Gaps[t]
        );
        (tails.Values[SampleMultipliers.After], tails.Scales[SampleMultipliers.After]) = (
            state.Kappas[next],
            isLast ? 0 : state.Plan.Gaps[next]
        );
        if (Parts.Steps)
        {
            double density = LogDensity(tails);
            Step(ref random, ref tails, SampleMultipliers.Noise, ref density, ref gammaWidths[t], rate);
            for (int i = 0; i < KappaSteps && state.Plan.HasKappa[t]; i++)
            {
                Step(ref random, ref tails, SampleMultipliers.Before, ref density, ref kappaWidths[t], rate);
            }
        }

        trade.Run(ref random, t, Parts.Trades, ref tails);

        state.Gammas[t] = tails.Values[SampleMultipliers.Noise];
        state.Kappas[next] = tails.Values[SampleMultipliers.After];
        state.Kappas[t] = tails.Values[SampleMultipliers.Before];
    }

    [MethodImpl(Jit.Hot)]
    private void Step(
        ref RandomSource random,
        ref SampleMultipliers tails,
        int which,
        ref double density,
        ref double width,
        double rate
    )
    {
        double before = tails.Values[which];
        double step = TunedStep.Propose(ref random, width);
        double after = tails.Values[which] = before * Math.Exp(step);
        double proposed = LogDensity(tails);
        double ofPrior = -FactorPlan.TailShape * (step + (1 / after) - (1 / before));
        bool accepted = TunedStep.Decide(ref random, proposed - density + ofPrior, ref width, rate);
        (tails.Values[which], density) = accepted ? (after, proposed) : (before, density);
    }

    /// <summary>That of the gaps between the three readings of each level.</summary>
    [MethodImpl(Jit.Hot)]
    private double LogDensity(in SampleMultipliers tails)
    {
        T gamma = T.Of(tails.Scaled(SampleMultipliers.Noise));
        T kappa = T.Of(tails.Scaled(SampleMultipliers.Before));
        T nextKappa = T.Of(tails.Scaled(SampleMultipliers.After));
        bool isLast = tails.IsLast;
        var determinants = new LogProduct<T>();
        T squares = default;
        foreach (ref WalkUnit<T> unit in readings.Units)
        {
            T noise = T.Fma(gamma, unit.Noise, unit.Padding);
            T before = T.Fma(kappa, unit.Walk, unit.Variance);
            T after = T.Fma(nextKappa, unit.Walk, unit.LaterVariance);
            T early = unit.Seen - unit.Mean;
            T late = unit.Seen - unit.Later;
            T across = early - late;
            T determinant = isLast ? before + noise : T.Fma(before, after, noise * (before + after));
            T weighted = isLast
                ? early * early
                : T.Fma(early * early, after, T.Fma(late * late, before, across * across * noise));
            squares += weighted / determinant;
            determinants.Multiply(determinant);
        }

        return -0.5 * T.Sum(squares + determinants.Log(readings.Units.Length));
    }
}
