namespace Fenrir;

/// <summary>
/// Moves each sample's γ with the κ on either side of it, in order of time, with the level's whole walk integrated out
/// (Gerlach, Carter and Kohn, 2000). That is how a chain turns an outlier into a jump, or moves a jump.
/// </summary>
internal sealed unsafe class TailMove<T>
    where T : unmanaged, IPack<T>
{
    private const double FirstWidth = 0.3;
    private const int KappaSteps = 2;
    private const int Trades = 2;
    private const double LeastTraded = 5;

    // The sd of a trade in log ratio is spread evenly, on the log scale, between these.
    private const double LeastTrade = 0.2;
    private const double MostTrade = 4;

    private readonly FactorState<T> state;
    private readonly VarianceGroup start;
    private readonly VarianceGroup walk;
    private readonly int startSection;
    private readonly int walkSection;
    private readonly Sheet<Unit> units;
    private readonly Sheet<Cell> cells;
    private readonly double[] gaps;
    private readonly double[] gammaWidths;
    private readonly double[] kappaWidths;

    public TailMove(FactorState<T> state)
    {
        this.state = state;
        Layer layer = state.Plan.Layers.Own;
        startSection = layer.Shocks[state.Steps.JumpEntry].Row;
        walkSection = layer.States + layer.JumpCoordinate;
        start = state.Plan.GroupAt(layer.SectionGroups[startSection]);
        walk = state.Plan.GroupAt(layer.SectionGroups[walkSection]);
        units = new(state.Noises.Rows);
        cells = new(state.Plan.Samples, state.Noises.Rows);
        gaps = state.Plan.Gaps;
        gammaWidths = [.. gaps.Select(_ => FirstWidth)];
        kappaWidths = [.. gammaWidths];
    }

    public VarianceGroup Walk => walk;

    /// <summary>The chain's noises must be drawn, and are stale afterwards.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(ref RandomSource random, double rate)
    {
        for (int block = 0; block < units.Length; block++)
        {
            Load(block);
        }

        PackSteps steps = state.Steps.Packed;
        for (int run = 0; run < steps.RunEnds.Length; run++)
        {
            int last = steps.RunEnds[run] - 1;
            LookBack(steps.RunStart(run), last);
            foreach (ref Unit unit in units.Row(0))
            {
                (unit.Mean, unit.Variance) = (default, unit.Start);
            }

            for (int t = steps.RunStart(run); t <= last; t++)
            {
                Move(ref random, t, t == last, rate);
                Advance(t);
            }
        }
    }

    private static double LogPrior(double tail) => -FactorPlan.TailShape * (Math.Log(tail) + (1 / tail));

    private double NoiseScale(int t) => state.Gammas[t] * state.Plan.Design.Schedule.Gammas[t];

    /// <summary>Writes the walk plus the noise at each sample. A lane that is neither category nor factor has 0.</summary>
    [MethodImpl(Jit.Hot)]
    private void Load(int block)
    {
        bool isFactor = block >= state.Blocks;
        T mask = isFactor ? PackMath<T>.Mask(block - state.Blocks, state.Plan.Factors) : state.Counts.MaskOf(block);
        T VarianceOf(VarianceGroup group) =>
            mask
            * (
                isFactor
                    ? T.Of(state.Typicals.FactorVariance(group))
                    : PackMath<T>.Exp(state.LogVariances[block][group.Place])
            );

        ref Unit unit = ref units.First[block];
        (unit.Noise, unit.Walk, unit.Start) = (VarianceOf(state.Plan.Groups[0]), VarianceOf(walk), VarianceOf(start));
        unit.Padding = T.Of(1) - mask;
        PackSteps steps = state.Steps.Packed;
        T* starts = state.Noises[block] + steps.SectionStart(startSection);
        T* shocks = state.Noises[block] + steps.SectionStart(walkSection);
        T* noises = state.Noises[block] + state.NoiseStart;
        T walkSd = T.Sqrt(unit.Walk);
        for (int run = 0, t = 0; run < steps.RunEnds.Length; run++)
        {
            T level = T.Sqrt(unit.Start) * starts[run];
            for (; t < steps.RunEnds[run]; t++)
            {
                level = T.Fma(walkSd * T.Of(steps.Shocks[t][state.Steps.JumpEntry]), shocks[t], level);
                cells[t][block].Seen = T.IfLess(default, mask, level + noises[t], default);
            }
        }
    }

    /// <summary>Finds what each sample and those after it say of its level.</summary>
    [MethodImpl(Jit.Hot)]
    private void LookBack(int first, int last)
    {
        for (int t = last; t > first; t--)
        {
            T gamma = T.Of(NoiseScale(t));
            T kappa = T.Of(t == last ? 0 : state.Kappas[t + 1] * gaps[t + 1]);
            Cell* here = cells[t];
            Cell* next = cells[Math.Min(t + 1, last)];
            for (int block = 0; block < units.Length; block++)
            {
                Unit* unit = units.First + block;
                T noise = T.Fma(gamma, unit->Noise, unit->Padding);
                T after = T.Fma(kappa, unit->Walk, next[block].LaterVariance);
                T gain = t == last ? default : noise / (noise + after);
                here[block].Later = T.Fma(gain, next[block].Later - here[block].Seen, here[block].Seen);
                here[block].LaterVariance = t == last ? noise : gain * after;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Move(ref RandomSource random, int t, bool isLast, double rate)
    {
        Cell* here = cells[t];
        Cell* next = cells[isLast ? t : t + 1];
        for (int block = 0; block < units.Length; block++)
        {
            Unit* unit = units.First + block;
            T early = here[block].Seen - unit->Mean;
            T late = here[block].Seen - next[block].Later;
            (unit->Early, unit->Late, unit->Across) = (early * early, late * late, (early - late) * (early - late));
            unit->LaterVariance = next[block].LaterVariance;
        }

        // γ, the κ before and the κ after; and the variance that each stands for in a typical category.
        int after = isLast ? t : t + 1;
        double walkRatio = Math.Exp(state.Typicals.OfCategories[walk.Place]);
        Span<double> tails = [state.Gammas[t], state.Kappas[t], state.Kappas[after]];
        ReadOnlySpan<double> scales = [state.Plan.Design.Schedule.Gammas[t], gaps[t], isLast ? 0 : gaps[after]];
        double density = LogDensity(tails, scales, isLast);
        Step(ref random, tails, scales, 0, isLast, ref density, ref gammaWidths[t], rate);
        for (int i = 0; i < KappaSteps && scales[1] > 0; i++)
        {
            Step(ref random, tails, scales, 1, isLast, ref density, ref kappaWidths[t], rate);
        }

        for (int i = 0; i < Trades; i++)
        {
            int one = (int)(3 * random.NextUniform());
            int other = (one + 1) % 3;
            if (scales[one] > 0 && scales[other] > 0)
            {
                double weight =
                    scales[one]
                    / scales[other]
                    * (
                        one == 0 ? 1 / walkRatio
                        : other == 0 ? walkRatio
                        : 1
                    );
                // A trade keeps this sum, and matters only where one of the two is large.
                if ((weight * tails[one]) + tails[other] > LeastTraded * Math.Min(weight, 1) + Math.Max(weight, 1))
                {
                    Trade(ref random, tails, scales, (one, other), weight, isLast, ref density);
                }
            }
        }

        (state.Gammas[t], state.Kappas[after]) = (tails[0], tails[2]);
        state.Kappas[t] = tails[1];
    }

    

    [MethodImpl(Jit.Hot)]
    private void Step(
        ref RandomSource random,
        Span<double> tails,
        ReadOnlySpan<double> scales,
        int which,
        bool isLast,
        ref double density,
        ref double width,
        double rate
    )
    {
        double before = tails[which];
        double step = TunedStep.Propose(ref random, width);
        tails[which] *= Math.Exp(step);
        double proposed = LogDensity(tails, scales, isLast);
        double ofPrior = -FactorPlan.TailShape * (step + (1 / tails[which]) - (1 / before));
        bool accepted = TunedStep.Decide(ref random, proposed - density + ofPrior, ref width, rate);
        (tails[which], density) = accepted ? (tails[which], proposed) : (before, density);
    }

    /// <summary>Changes the ratio of two, and holds their weighted sum. On the log scale its Jacobian is 1.</summary>
    [MethodImpl(Jit.Hot)]
    private void Trade(
        ref RandomSource random,
        Span<double> tails,
        ReadOnlySpan<double> scales,
        (int One, int Other) pair,
        double weight,
        bool isLast,
        ref double density
    )
    {
        (double one, double other) = (tails[pair.One], tails[pair.Other]);
        double width = LeastTrade * Math.Pow(MostTrade / LeastTrade, random.NextUniform());
        double growth = Math.Exp(width * NormalSampler.Next(ref random));
        double shrinking = ((weight * one) + other) / ((weight * one * growth) + other);
        (tails[pair.One], tails[pair.Other]) = (one * growth * shrinking, other * shrinking);
        double proposed = LogDensity(tails, scales, isLast);
        double ofPrior = LogPrior(tails[pair.One]) + LogPrior(tails[pair.Other]) - LogPrior(one) - LogPrior(other);
        if (Metropolis.Accepts(ref random, proposed - density + ofPrior))
        {
            density = proposed;
        }
        else
        {
            (tails[pair.One], tails[pair.Other]) = (one, other);
        }
    }

    /// <summary>That of three readings of one level: from the samples before, from this one, and from those after.</summary>
    [MethodImpl(Jit.Hot)]
    private double LogDensity(ReadOnlySpan<double> tails, ReadOnlySpan<double> scales, bool isLast)
    {
        T gamma = T.Of(tails[0] * scales[0]);
        T kappa = T.Of(tails[1] * scales[1]);
        T nextKappa = T.Of(tails[2] * scales[2]);
        var determinants = new LogProduct<T>();
        T squares = default;
        for (Unit* unit = units.First, end = unit + units.Length; unit < end; unit++)
        {
            T noise = T.Fma(gamma, unit->Noise, unit->Padding);
            T before = T.Fma(kappa, unit->Walk, unit->Variance);
            T after = T.Fma(nextKappa, unit->Walk, unit->LaterVariance);
            T determinant = isLast ? before + noise : T.Fma(before, after, noise * (before + after));
            T weighted = isLast
                ? unit->Early
                : T.Fma(unit->Early, after, T.Fma(unit->Late, before, unit->Across * noise));
            squares += weighted / determinant;
            determinants.Multiply(determinant);
        }

        return -0.5 * T.Sum(squares + determinants.Log(units.Length));
    }

    /// <summary>Takes each filter past a sample.</summary>
    [MethodImpl(Jit.Hot)]
    private void Advance(int t)
    {
        T gamma = T.Of(NoiseScale(t));
        T kappa = T.Of(state.Kappas[t] * gaps[t]);
        Cell* here = cells[t];
        for (int block = 0; block < units.Length; block++)
        {
            Unit* unit = units.First + block;
            T noise = T.Fma(gamma, unit->Noise, unit->Padding);
            T before = T.Fma(kappa, unit->Walk, unit->Variance);
            T gain = before / (before + noise);
            unit->Mean = T.Fma(gain, here[block].Seen - unit->Mean, unit->Mean);
            unit->Variance = gain * noise;
        }
    }

    /// <summary>A block of categories or factors: its variances, its filter, and the squared gaps at one sample.</summary>
    private struct Unit
    {
        public T Noise;
        public T Walk;
        public T Start;
        public T Padding;
        public T Mean;
        public T Variance;
        public T LaterVariance;
        public T Early;
        public T Late;
        public T Across;
    }

    private struct Cell
    {
        public T Seen;
        public T Later;
        public T LaterVariance;
    }
}
