namespace Fenrir;

/// <summary>
/// Works a sample into a belief, and settles whether the one before was an outlier or a jump. One thread's workspace;
/// nothing allocates but the drawing of shares.
/// </summary>
internal sealed class SampleAssimilator
{
    private readonly BeliefUpdate update;
    private SampleSolver spare;

    public SampleAssimilator(TrackedFactors model, int states)
    {
        Forecast = new(model, states);
        Sample = new(model.Width);
        Solved = new(Sample, Forecast);
        spare = new(Sample, Forecast);
        update = new(Forecast);
    }

    /// <summary>The caller carries a belief to the sample's time.</summary>
    public SignalForecast Forecast { get; }

    /// <summary>The caller sets its counts.</summary>
    public SampleCells Sample { get; }

    /// <summary>The reading that the belief is to take.</summary>
    public SampleSolver Solved { get; private set; }

    /// <summary>
    /// Solves a sample that has counts, under the likelier reading of the one before, which the forecast takes.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public (RawScore Score, double LogProbability) Weigh(PendingJump before)
    {
        Solved.Solve();
        (double logPrior, double ofOtherReading) = before.IsOpen ? Settle(before) : (0, double.NegativeInfinity);
        (RawScore score, double logProbability) = (Solved.Score, Solved.LogProbability);
        if (SolveAsJump())
        {
            score = spare.Score.Value < score.Value ? spare.Score : score;
            logProbability = LogSum(logProbability, spare.LogProbability);
        }

        return (score, LogSum(logPrior + logProbability, ofOtherReading));
    }

    /// <summary>
    /// That of a sample which is only scored. It leaves the forecast as it was carried from a belief.
    /// </summary>
    public double LogProbability(CountRow sample, StateBelief carried, PendingJump before)
    {
        Sample.Set(sample.Counts.AsSpan(), sample.Total, sample.Unasked.AsSpan());
        double logProbability = sample.Total > 0 ? Math.Min(0, Weigh(before).LogProbability) : 0;
        if (before.IsOpen)
        {
            Forecast.Carry(carried);
        }

        return logProbability;
    }

    /// <summary>After the forecast's slack has changed.</summary>
    public void SolveAgain()
    {
        Solved.Solve();
        SolveAsJump();
    }

    /// <summary>Writes what follows from the sample, which has been weighed if it has counts.</summary>
    [MethodImpl(Jit.Hot)]
    public void Absorb(PendingJump before, StateBelief belief, PendingJump after)
    {
        if (Sample.Total == 0)
        {
            Solved.Pass();
            after.CopyFrom(before);
        }
        else
        {
            after.IsOpen = Solved.Reading == TailReading.Outlier;
        }

        update.Write(Solved, belief);
        if (Sample.Total > 0 && after.IsOpen)
        {
            WriteJump(belief, after);
        }
    }

    /// <summary>Draws the shares of a sample like the last, from the forecast as it was carried.</summary>
    public void DrawShares(ref RandomSource random, PendingJump before, Span<double> shares)
    {
        TrackedFactors model = Forecast.Model;
        double gamma = FactorPlan.TailPrior.Draw(ref random) * Forecast.Motion.NoiseWeight;
        double kappa = FactorPlan.TailPrior.Draw(ref random);
        double jumped = random.NextUniform() < before.Probability ? 1 : 0;
        double[] variances = Forecast.OwnVariances.ToArray();
        Elementwise.AddScaled(variances, gamma, model.Noise);
        Elementwise.AddScaled(variances, kappa, Forecast.StepVariances);
        Elementwise.AddScaled(variances, jumped, before.Variances);

        double[] logits = new double[model.Width];
        Variates.Normal(ref random, logits);
        Elementwise.MultiplyByRoot(logits, variances);
        Elementwise.AddScaled(logits, 1, Forecast.Signal);
        Elementwise.AddScaled(logits, jumped, before.Shifts);
        double factorSd = Math.Sqrt(Forecast.FactorDrift + (kappa * Forecast.FactorStep) + (gamma * model.FactorNoise));
        for (int latent = 1; latent < Forecast.Latents.Rows; latent++)
        {
            double sd = latent < Forecast.FirstFactor ? 1 : factorSd;
            Elementwise.AddScaled(logits, sd * NormalSampler.Next(ref random), Forecast.Latents.Row(latent));
        }

        for (int d = 0; d < shares.Length; d++)
        {
            shares[d] = logits[d] + (Sample.Asked[d] > 0 ? 0 : Unasked.Offset);
        }

        Composition.Normalise(shares, shares);
    }

    private static double LogSum(double a, double b) =>
        b == double.NegativeInfinity ? a : Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    /// <summary>Solves the sample as if the one before was a jump too, and keeps the likelier solution.</summary>
    /// <returns>
    /// The log prior of the reading that it kept, and the joint log probability of the other and the sample.
    /// </returns>
    private (double LogPrior, double OfOtherReading) Settle(PendingJump before)
    {
        spare.Solve(before);
        (double ofOutlier, double ofJump) = (-LogSum(0, before.LogOdds), -LogSum(0, -before.LogOdds));
        if (ofJump + spare.LogProbability <= ofOutlier + Solved.LogProbability)
        {
            return (ofOutlier, ofJump + spare.LogProbability);
        }

        (Solved, spare) = (spare, Solved);
        Forecast.Apply(before);
        return (ofJump, ofOutlier + spare.LogProbability);
    }

    /// <summary>If the sample is wild, leaves its reading as a jump in the spare solver.</summary>
    private bool SolveAsJump()
    {
        if (Solved.Reading == TailReading.Outlier)
        {
            spare.SolveAsJump(Solved);
        }

        return Solved.Reading == TailReading.Outlier;
    }

    /// <summary>After a jump the signal is known from that one sample alone.</summary>
    [MethodImpl(Jit.Hot)]
    private void WriteJump(StateBelief belief, PendingJump jump)
    {
        CellFit cells = spare.Cells;
        Span<double> shifts = jump.Shifts;
        Span<double> variances = jump.Variances;
        jump.LogOdds = spare.LogProbability - Solved.LogProbability;
        Elementwise.Combine(spare.Tails.Kappa, Forecast.StepVariances, cells.Known, variances);
        Elementwise.Combine(1, cells.Bases, cells.Moves, shifts);
        Elementwise.AddProduct(shifts, 1, variances, cells.Pulls);
        Elementwise.Shift(-spare.Offset - spare.Latents[0], shifts, shifts);
        for (int state = 0; state < belief.States; state++)
        {
            Elementwise.AddScaled(shifts, -Forecast.Motion.F[state], belief.Mean(state));
        }

        for (int d = 0; d < variances.Length; d++)
        {
            variances[d] *= Math.Max(0, 1 - (variances[d] * cells.Weights[d]));
        }

        Elementwise.AddScaled(variances, Forecast.Model.FactorNoise, Forecast.Model.SquaredLoadings);
    }
}
