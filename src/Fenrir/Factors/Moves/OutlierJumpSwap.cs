namespace Fenrir;

/// <summary>
/// Trades two of a sample's tails, and holds their weighted sum. That is how a chain turns an outlier into a jump, or
/// moves a jump. The sample's cells keep their standard scores under the Gaussian model, since otherwise its zeros
/// would vouch for whichever reading they were drawn under.
/// </summary>
internal sealed unsafe class OutlierJumpSwap<T>(FactorState<T> state, WalkPseudoObservations<T> readings)
    where T : unmanaged, IPack<T>
{
    /// <summary>A trade matters only where one of the two could be this large.</summary>
    private const double LeastTail = 5;

    // Tails this large are rare, and their readings are the slowest results of a fit. So they get many more tries.
    private const double WildTail = 15;
    private const int MoreForWild = 10;

    // The sd of the change in their log ratio is spread evenly, on the log scale, between these.
    private const double LeastWidth = 0.2;
    private const double MostWidth = 2;

    /// <summary>
    /// Categories differ in their ratio of the two variances, so the weight is tried this far either way.
    /// </summary>
    private const double LogWeightRange = 0.7;

    private readonly Sheet<Cell> cells = new(state.Noises.Rows);

    [MethodImpl(Jit.Hot)]
    public void Run(ref RandomSource random, int t, int tries, ref SampleMultipliers tails)
    {
        TradeAbove(ref random, t, tries, LeastTail, ref tails);
        TradeAbove(ref random, t, MoreForWild * tries, WildTail, ref tails);
    }

    /// <summary>
    /// Makes only trades that have one tail of some size both before and after, which keeps them reversible.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void TradeAbove(ref RandomSource random, int t, int tries, double least, ref SampleMultipliers tails)
    {
        if (
            tails.Values[SampleMultipliers.Noise] < least
            && tails.Values[SampleMultipliers.Before] < least
            && tails.Values[SampleMultipliers.After] < least
        )
        {
            return;
        }
        double density = double.NaN;
        for (int i = 0; i < tries; i++)
        {
            int one = (int)(3 * random.NextUniform());
            int other = (one + 1) % 3;
            if (
                tails.Scales[one] == 0
                || tails.Scales[other] == 0
                || Math.Max(tails.Values[one], tails.Values[other]) < least
            )
            {
                continue;
            }

            SampleMultipliers proposed = Propose(ref random, tails, one, other);
            if (Math.Max(proposed.Values[one], proposed.Values[other]) < least)
            {
                continue;
            }

            density = double.IsNaN(density) ? Encode(t, tails) : density;
            double proposedDensity = Decode(proposed);
            double ofPrior =
                SampleMultipliers.LogPrior(proposed.Values[one])
                + SampleMultipliers.LogPrior(proposed.Values[other])
                - SampleMultipliers.LogPrior(tails.Values[one])
                - SampleMultipliers.LogPrior(tails.Values[other]);
            if (Metropolis.Accepts(ref random, proposedDensity - density + ofPrior))
            {
                Accept(t);
                (tails, density) = (proposed, proposedDensity);
            }
        }
    }

    /// <summary>
    /// Half the time the ratio is first turned over, which takes one large tail beside a usual one to the reverse. On
    /// the log scale the Jacobian is 1.
    /// </summary>
    private SampleMultipliers Propose(ref RandomSource random, SampleMultipliers tails, int one, int other)
    {
        double logWalkRatio = state.Hyperparameters.OfCategories[readings.Walk.Place];
        double logRatio =
            (
                one == SampleMultipliers.Noise ? -logWalkRatio
                : other == SampleMultipliers.Noise ? logWalkRatio
                : 0
            ) + (LogWeightRange * ((2 * random.NextUniform()) - 1));
        double weight = Math.Exp(logRatio) * tails.Scales[one] / tails.Scales[other];
        double sum = (weight * tails.Values[one]) + tails.Values[other];
        double width = LeastWidth * Math.Pow(MostWidth / LeastWidth, random.NextUniform());
        double ratio =
            random.NextUniform() < 0.5
                ? tails.Values[one] / tails.Values[other]
                : tails.Values[other] / (weight * tails.Values[one]);
        ratio *= Math.Exp(width * NormalSampler.Next(ref random));
        tails.Values[other] = sum / (1 + (weight * ratio));
        tails.Values[one] = ratio * tails.Values[other];
        return tails;
    }

    /// <summary>
    /// Takes up a sample's cells, and returns their log density. A factor is seen exactly, and has no likelihood.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double Encode(int t, in SampleMultipliers tails)
    {
        for (int block = 0; block < cells.Length; block++)
        {
            ref Cell cell = ref cells.First[block];
            cell.Target = readings.Units[block].Seen;
            if (block < state.Blocks)
            {
                cell.Mask = state.Counts.MaskOf(block);
                cell.Weight = state.Counts.Weights[block][t];
                cell.Precision = state.Approximation.Precisions[block][t];
                cell.Spread = cell.Mask / cell.Precision;
                cell.Pseudo = state.Approximation.Pseudo[block][t];
                cell.Deviation = state.Deviations[block][t];
                cell.Target += cell.Mask * (cell.Pseudo - cell.Deviation);
            }
        }

        double evidence = Condition(tails);
        foreach (ref Cell cell in cells.Row(0))
        {
            cell.Score = (cell.Deviation - cell.Centre) / cell.Shrinkage;
        }

        return evidence - Place();
    }

    private double Decode(in SampleMultipliers tails) => Condition(tails) - Place();

    /// <summary>
    /// Finds each cell's mean and, up to a constant, its sd under the Gaussian model. Returns the evidence.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double Condition(in SampleMultipliers tails)
    {
        T gamma = T.Of(tails.Scaled(SampleMultipliers.Noise));
        T kappa = T.Of(tails.Scaled(SampleMultipliers.Before));
        T nextKappa = T.Of(tails.Scaled(SampleMultipliers.After));
        T hasLater = T.Of(tails.IsLast ? 0 : 1);
        var determinants = new LogProduct<T>();
        T squares = default;
        Cell* cell = cells.First;
        foreach (ref WalkUnit<T> unit in readings.Units)
        {
            T before = T.Fma(kappa, unit.Walk, unit.Variance);
            T after = T.Fma(nextKappa, unit.Walk, unit.LaterVariance);
            T between = tails.IsLast ? T.Of(1) : before + after;
            T across = hasLater * (unit.Later - unit.Mean);
            T gain = before / between;
            T variance = T.Fma(gamma, unit.Noise, unit.Padding) + (tails.IsLast ? before : gain * after);
            T total = variance + cell->Spread;
            T error = cell->Target - T.Fma(gain, across, unit.Mean);
            squares += (across * across / between) + (error * error / total);
            determinants.Multiply(between * total);
            cell->Centre = cell->Pseudo - (cell->Spread * error / total);
            cell->Shrinkage = T.Sqrt(variance / total);
            cell++;
        }

        return -0.5 * T.Sum(squares + determinants.Log(cells.Length));
    }

    /// <summary>Finds each cell's δ from its score, and returns their remainder.</summary>
    [MethodImpl(Jit.Hot)]
    private double Place()
    {
        T sum = default;
        foreach (ref Cell cell in cells.Row(0)[..state.Blocks])
        {
            T deviation = cell.Proposed = T.Fma(cell.Shrinkage, cell.Score, cell.Centre);
            T remainder = CountBlocks<T>.Remainder(
                cell.Weight,
                deviation,
                PackMath<T>.ExpTail(deviation),
                cell.Precision,
                cell.Pseudo
            );
            sum = T.Fma(cell.Mask, remainder, sum);
        }

        return T.Sum(sum);
    }

    [MethodImpl(Jit.Hot)]
    private void Accept(int t)
    {
        for (int block = 0; block < state.Blocks; block++)
        {
            ref Cell cell = ref cells.First[block];
            readings.Units[block].Seen += cell.Mask * (cell.Proposed - cell.Deviation);
            state.Deviations[block][t] = cell.Deviation = cell.Proposed;
        }
    }

    private struct Cell
    {
        public T Mask;
        public T Weight;
        public T Precision;
        public T Spread;
        public T Pseudo;

        /// <summary>The pseudo-observation as a reading of the level.</summary>
        public T Target;
        public T Deviation;
        public T Score;
        public T Centre;
        public T Shrinkage;
        public T Proposed;
    }
}
