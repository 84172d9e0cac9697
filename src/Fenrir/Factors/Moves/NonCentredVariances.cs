namespace Fenrir;

/// <summary>
/// Non-centred moves of a block's variances. Under the Gaussian model, a posterior draw is a draw from the prior plus
/// what the data say beyond that draw's own y. This holds the noises of such a prior draw while the variances change.
/// </summary>
internal sealed unsafe class NonCentredVariances<T>
    where T : unmanaged, IPack<T>
{
    private readonly LayerBlock<T> block;
    private readonly FactorState<T> state;
    private readonly Sheet<T> slack;
    private readonly Sheet<T> standardCoefficients;
    private readonly T* other;

    public NonCentredVariances(LayerBlock<T> block, FactorState<T> state)
    {
        this.block = block;
        this.state = state;
        slack = new(state.Blocks, block.Count);
        standardCoefficients = new(state.Blocks, block.Columns);
        other = block.NewBuffer(block.Count);
        Densities = block.NewBuffer(state.Blocks);
    }

    /// <summary>For each block, the log density of its variances given its held noises.</summary>
    public T* Densities { get; }

    /// <summary>
    /// Draws the held noises given where the block is. Its smoother must be prepared for its variances, and it must
    /// have a fresh predictive.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Encode(ref RandomSource random, T evidence)
    {
        Densities[block.Index] = evidence - block.Remainder(block.Deviations);
        PackSmoother<T> smoother = block.Smoother;
        T* correction = block.Predictive;
        T* peaks = slack[block.Index];
        for (int t = 0; t < block.Count; t++)
        {
            correction[t] -= block.Targets[t];
        }

        smoother.Solve(correction, correction);
        for (int k = 0; k < block.Columns; k++)
        {
            standardCoefficients[block.Index][k] =
                (block.Coefficients[k] + smoother.Coefficients[k]) / smoother.ColumnSds[k];
        }

        for (int t = 0; t < block.Count; t++)
        {
            // This is p less the prior draw's own error, from which δ lies S⁻¹y / h away.
            peaks[t] = T.Fma(-block.Spreads[t], correction[t], block.Deviations[t]);
        }

        block.WriteSignals(other);
        smoother.DrawNoisesGiven(ref random, other, smoother.Exact, block.Noises[block.Index], block.Work);
        smoother.AddAdjoint(correction, block.Noises[block.Index]);
    }

    /// <summary>
    /// Writes the δ and β that the held noises give under some variances, and returns their log density.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public T Decode(T* logVariances, T* deviations, T* coefficients)
    {
        PackSmoother<T> smoother = block.Smoother;
        T* peaks = slack[block.Index];
        T* work = block.Work;
        T evidence = block.Evidence(logVariances);
        for (int k = 0; k < block.Columns; k++)
        {
            coefficients[k] = standardCoefficients[block.Index][k] * smoother.ColumnSds[k];
        }

        smoother.Simulate(block.Noises[block.Index], work);
        block.AddColumns(coefficients, 1, work);
        for (int t = 0; t < block.Count; t++)
        {
            work[t] = block.Targets[t] + (peaks[t] - block.Pseudo[t]) - work[t];
        }

        smoother.Solve(work, work);
        PackProducts<T>.AddScaled(coefficients, T.Of(1), smoother.Coefficients, block.Columns);
        for (int t = 0; t < block.Count; t++)
        {
            deviations[t] = T.Fma(-block.Spreads[t], work[t], peaks[t]);
        }

        return evidence - block.Remainder(deviations);
    }

    /// <summary>Turns any block's held noises into those of its states, and gives the chain its ε.</summary>
    [MethodImpl(Jit.Hot)]
    public void Release(int index)
    {
        PackSteps steps = block.Smoother.Steps;
        int[] samples = block.Steps.Layer.WholeSteps;
        T* peaks = slack[index];
        T* precisions = state.Approximation.Precisions[index];
        T* deviations = state.Deviations[index];
        for (int step = 0; step < samples.Length; step++)
        {
            other[step] = precisions[samples[step]] * (peaks[step] - deviations[samples[step]]);
        }

        block.SetSds(state.LogVariances[index]);
        block.Smoother.AddAdjoint(other, block.Noises[index]);
        T sd = block.Smoother.Sds[steps.NoiseSection];
        T* standard = block.Noises[index] + steps.SectionStart(steps.NoiseSection);
        T* noise = state.Noises[index] + state.NoiseStart;
        for (int step = 0; step < samples.Length; step++)
        {
            noise[samples[step]] = standard[step] * sd * T.Of(steps.NoiseScales.First[step]);
        }
    }
}
