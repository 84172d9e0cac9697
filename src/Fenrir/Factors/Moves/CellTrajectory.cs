namespace Fenrir;

/// <summary>
/// Split Hamiltonian Monte Carlo on each category's log rates and coefficients, with a layer's states integrated out.
/// The Gaussian model's part is an exact rotation, and the remainder kicks. Each lane has its own step and acceptance.
/// </summary>
internal sealed unsafe class CellTrajectory<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>
    /// A trajectory turns through this angle less a part of its step. So it is a quarter turn where the Gaussian model
    /// is close, which gives an independent draw, and longer where the true posterior is wider than that model.
    /// </summary>
    private const double Turn = 2.8;
    private const double PartOfStep = 0.8;
    private const double FirstStep = 0.2;

    /// <summary>
    /// A trajectory whose kicks do more work has run away, and its energy is rounding. So has its reverse.
    /// </summary>
    private const double MostWork = 1e4;

    /// <summary>Just over a quarter turn, in Cayley's form.</summary>
    private const double LargestStep = 2.2;
    private const int MostLeaps = 48;
    private const double Jitter = 0.3;

    private readonly LayerBlock<T> block;
    private readonly CountBlocks<T> counts;
    private readonly double targetAcceptance;

    private readonly T* centres;
    private readonly T* positions;
    private readonly T* velocities;

    private readonly T* meanCoefficients;
    private readonly T* coefficientPositions;
    private readonly T* coefficientVelocities;
    private readonly T* noises;

    public CellTrajectory(LayerBlock<T> block, CountBlocks<T> counts, double targetAcceptance)
    {
        this.block = block;
        this.counts = counts;
        this.targetAcceptance = targetAcceptance;
        Steps = counts.NewSheet(1, FirstStep);
        centres = block.NewBuffer(block.Count);
        positions = block.NewBuffer(block.Count);
        velocities = block.NewBuffer(block.Count);

        meanCoefficients = block.NewBuffer(block.Columns);
        coefficientPositions = block.NewBuffer(block.Columns);
        coefficientVelocities = block.NewBuffer(block.Columns);
        noises = block.NewBuffer(block.Steps.Packed.NoiseLength);
    }

    /// <summary>Each category's tuned step.</summary>
    public Sheet<T> Steps { get; }

    /// <summary>Of the lanes' trajectories so far: their number, and the sums of these.</summary>
    public (long Count, double Steps, long Leaps, double Acceptances) Tally { get; set; }

    /// <summary>
    /// The leaps that take the harder lanes of a block through a trajectory, and so how hard that block is.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int LeapsOf(int index)
    {
        T mask = counts.MaskOf(index);
        T squares = Steps[index][0] * Steps[index][0];
        double typicalAngle = 2 * Math.Atan(0.5 * Math.Pow(T.Sum(mask) / T.Sum(mask / (squares * squares)), 0.25));
        return (int)Math.Clamp(Math.Round((Turn / typicalAngle) - PartOfStep), 1, MostLeaps);
    }

    /// <summary>The block's smoother must have just found its <see cref="LayerBlock{T}.Evidence"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(ref RandomSource random, double rate)
    {
        Centre();
        DrawVelocities(ref random);
        T mask = counts.MaskOf(block.Index);
        T tuned = Steps[block.Index][0];
        double lanes = T.Sum(mask);
        int leaps = LeapsOf(block.Index);

        // An easy lane among hard ones takes shorter steps than it could, so as not to come full circle.
        T jitter = T.Fma(PackRandom<T>.Uniform(ref random), T.Of(2 * Jitter), T.Of(1 - Jitter));
        T step = T.Min(tuned, T.Of(2 * Math.Tan(0.55 * Turn / (leaps + PartOfStep)))) * jitter;
        T logRatio = -Integrate(step, leaps);
        PackProducts<T>.AddScaled(coefficientPositions, T.Of(1), meanCoefficients, block.Columns);
        PackProducts<T>.AddScaled(positions, T.Of(1), centres, block.Count);
        block.Choose(PackRandom<T>.Threshold(ref random), logRatio, positions, coefficientPositions);
        Steps[block.Index][0] = T.Min(TunedStep.Tuned(tuned, logRatio, targetAcceptance, rate), T.Of(LargestStep));
        Tally = (
            Tally.Count + (long)lanes,
            Tally.Steps + T.Sum(mask * step),
            Tally.Leaps + ((long)lanes * leaps),
            Tally.Acceptances + T.Sum(mask * TunedStep.Chance(logRatio))
        );
    }

    /// <summary>
    /// Draws from the Gaussian model's posterior about its mean, as a draw from its prior less what that draw's own y
    /// says of it. That y is independent of the result, and is left as the block's predictive.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void DrawVelocities(ref RandomSource random)
    {
        PackSmoother<T> smoother = block.Smoother;
        T* predictive = block.Predictive;
        T* spreads = block.Spreads;
        T* work = block.Work;
        smoother.DrawNoises(ref random, noises);
        smoother.Simulate(noises, predictive);
        PackRandom<T>.Normals(ref random, coefficientVelocities, block.Columns);
        for (int k = 0; k < block.Columns; k++)
        {
            coefficientVelocities[k] *= smoother.ColumnSds[k];
        }

        block.AddColumns(coefficientVelocities, 1, predictive);
        PackRandom<T>.Normals(ref random, velocities, block.Count);
        for (int t = 0, count = block.Count; t < count; t++)
        {
            velocities[t] *= T.Sqrt(spreads[t]);
            predictive[t] += velocities[t];
        }

        smoother.Solve(predictive, work);
        PackProducts<T>.AddScaled(coefficientVelocities, T.Of(-1), smoother.Coefficients, block.Columns);
        for (int t = 0, count = block.Count; t < count; t++)
        {
            velocities[t] = T.Fma(spreads[t], work[t], -velocities[t]);
        }
    }

    /// <summary>Measures the block from the Gaussian model's posterior mean.</summary>
    [MethodImpl(Jit.Hot)]
    private void Centre()
    {
        block.Smoother.Smooth(block.Work);
        for (int t = 0; t < block.Count; t++)
        {
            centres[t] = T.Fma(-block.Spreads[t], block.Work[t], block.Pseudo[t]);
            positions[t] = block.Deviations[t] - centres[t];
        }

        for (int k = 0; k < block.Columns; k++)
        {
            meanCoefficients[k] = block.Smoother.Coefficients[k];
            coefficientPositions[k] = block.Coefficients[k] - meanCoefficients[k];
        }
    }

    /// <summary>Returns the change in energy. A rotation changes none, so only the kicks' work is summed.</summary>
    [MethodImpl(Jit.Hot)]
    private T Integrate(T step, int leaps)
    {
        // Cayley's form of a rotation needs no sine.
        T half = T.Of(0.5) * step;
        T norm = T.Of(1) / T.Fma(half, half, T.Of(1));
        T cos = T.Fma(-half, half, T.Of(1)) * norm;
        T sin = step * norm;
        T energy = -block.Remainder(block.Deviations);
        T squares = default;
        Pull();
        for (int leap = 0; leap <= leaps; leap++)
        {
            T kick = leap == 0 || leap == leaps ? half : step;
            block.Smoother.Regress(block.Work);
            if (leap == leaps)
            {
                (cos, sin) = (T.Of(1), default);
            }

            T work = KickAndRotate(kick, cos, sin);
            energy += work;
            squares = T.Fma(work, work, squares);
        }

        for (int t = 0; t < block.Count; t++)
        {
            block.Work[t] = centres[t] + positions[t];
        }

        return T.IfLess(squares, T.Of(MostWork * MostWork), energy + block.Remainder(block.Work), T.Of(double.NaN));
    }

    /// <summary>Finds the remainder's gradient g, and leaves g / h for the smoother.</summary>
    [MethodImpl(Jit.Hot)]
    private void Pull()
    {
        for (int t = 0; t < block.Count; t++)
        {
            block.Work[t] =
                block.Spreads[t] * Force(block.Weights[t], block.Deviations[t], block.Precisions[t], block.Pseudo[t]);
        }
    }

    /// <summary>The derivative of <see cref="CountBlocks{T}.Remainder"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Force(T weight, T deviation, T precision, T pseudo) =>
        T.Fma(precision, pseudo - deviation, CountBlocks<T>.Excess(weight, deviation, PackMath<T>.ExpTail(deviation)));

    /// <summary>
    /// Kicks by the posterior covariance times g, which is (g − S⁻¹g/h) / h, rotates, and pulls again.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private T KickAndRotate(T kick, T cos, T sin)
    {
        T power = block.Smoother.Smooth(new Leap(this, kick, cos, sin));
        for (int k = 0; k < block.Columns; k++)
        {
            T velocity = T.Fma(-kick, block.Smoother.Coefficients[k], coefficientVelocities[k]);
            coefficientVelocities[k] = T.Fma(cos, velocity, -sin * coefficientPositions[k]);
            coefficientPositions[k] = T.Fma(cos, coefficientPositions[k], sin * velocity);
        }

        return T.Of(-0.5) * kick * power;
    }

    /// <summary>
    /// A cell's part of a leap. Its sum is of the force times the velocities before and after the kick.
    /// </summary>
    private readonly struct Leap(CellTrajectory<T> owner, T kick, T cos, T sin) : IWeightUse<T>
    {
        private readonly T* work = owner.block.Work;
        private readonly T* spreads = owner.block.Spreads;
        private readonly T* weights = owner.block.Weights;
        private readonly T* precisions = owner.block.Precisions;
        private readonly T* pseudo = owner.block.Pseudo;
        private readonly T* centres = owner.centres;
        private readonly T* positions = owner.positions;
        private readonly T* velocities = owner.velocities;

        [MethodImpl(Jit.Inline)]
        public T Take(nint step, T weight, T sum)
        {
            T pull = work[step];
            T velocity = T.Fma(kick, T.Fma(spreads[step], weight, -pull), velocities[step]);
            sum = T.Fma(pull * precisions[step], velocity + velocities[step], sum);
            T position = T.Fma(cos, positions[step], sin * velocity);
            velocities[step] = T.Fma(cos, velocity, -sin * positions[step]);
            positions[step] = position;
            work[step] = spreads[step] * Force(weights[step], centres[step] + position, precisions[step], pseudo[step]);
            return sum;
        }
    }
}
