namespace Fenrir;

/// <summary>
/// Reconciles a sample with its forecast: Newton's method on the cells, the latents, and γ and κ together. One thread's
/// workspace; nothing allocates.
/// </summary>
internal sealed class SampleSolver
{
    private const int MostRounds = 40;

    // The search ends when the cells' errors, and what γ and κ could still gain, are this small.
    private const double SettledCells = 0.002;
    private const double SettledGain = 0.05;
    private const double SettledStep = 0.03;

    /// <summary>The offset's prior is flat. This keeps it finite for a sample with no counts.</summary>
    private const double OffsetPrecision = 1e-12;

    private readonly SampleCells sample;
    private readonly SignalForecast forecast;
    private readonly Matrix weighted;
    private readonly double[] latents;
    private Tails logTails;
    private MultiplierSums sums;
    private double weightSum;

    public SampleSolver(SampleCells sample, SignalForecast forecast)
    {
        this.sample = sample;
        this.forecast = forecast;
        Cells = CellFit.For(sample, forecast);
        weighted = new(forecast.Latents.Rows, forecast.Model.Width);
        Root = new(weighted.Rows, weighted.Rows);
        latents = new double[weighted.Rows];
    }

    public CellFit Cells { get; }

    /// <summary>The upper Cholesky factor of the latents' posterior precision.</summary>
    public Matrix Root { get; }

    /// <summary>Their posterior means.</summary>
    public ReadOnlySpan<double> Latents => latents;

    public Tails Tails { get; private set; }

    public TailReading Reading { get; private set; }

    /// <summary>The prior variance of a factor's shocks and noise together.</summary>
    public double FactorVariance { get; private set; }

    /// <summary>The log probability of the counts, given their total, under this reading.</summary>
    public double LogProbability { get; private set; }

    public RawScore Score { get; private set; }

    /// <summary>What was added to the forecast to give the cells' bases.</summary>
    public double Offset { get; private set; }

    /// <param name="jump">One that is taken for real, or null.</param>
    [MethodImpl(Jit.Hot)]
    public void Solve(PendingJump? jump = null)
    {
        Span<double> bases = Cells.Bases;
        forecast.Signal.CopyTo(bases);
        Elementwise.Combine(1, forecast.OwnVariances, forecast.Slack, Cells.Known);
        if (jump is not null)
        {
            Elementwise.AddScaled(bases, 1, jump.Shifts);
            Elementwise.AddScaled(Cells.Known, 1, jump.Variances);
        }

        // The offset starts where the counted cells are, on average, as forecast.
        Elementwise.Combine(-1, bases, sample.LogCounts, Cells.Moves);
        Offset = Elementwise.Dot(sample.Counts, Cells.Moves) / sample.Total;
        Elementwise.Shift(Offset, bases, bases);
        Cells.Start();
        Search(new(0, Math.Log(FactorPlan.MeanTail)), TailReading.Open);
    }

    /// <summary>Reads as a jump the sample that another has read as an outlier.</summary>
    public void SolveAsJump(SampleSolver outlier)
    {
        Offset = outlier.Offset;
        outlier.Cells.Bases.CopyTo(Cells.Bases);
        outlier.Cells.Known.CopyTo(Cells.Known);
        outlier.Cells.LogRates.CopyTo(Cells.LogRates);
        double noiseInSteps = forecast.Motion.NoiseWeight / (forecast.Model.WalkRatio * forecast.Motion.Gap);
        Search(new(0, outlier.logTails.Gamma + Math.Log(noiseInSteps)), TailReading.Jump);
    }

    /// <summary>For a sample with no counts: the states only move on, by a step of the prior's mean size.</summary>
    public void Pass()
    {
        Tails = new(1, FactorPlan.MeanTail);
        Reading = TailReading.Open;
        Cells.Weights.Clear();
        Cells.RootWeights.Clear();
        Cells.Pulls.Clear();
        FindLatents();
    }

    /// <summary>
    /// The signed root of a gamma variate's deviance, corrected for its skew, and that score's slope in ln x.
    /// </summary>
    /// <param name="shape">The shape.</param>
    /// <param name="x">The variate over its mean.</param>
    /// <param name="logX">Its logarithm.</param>
    private static (double Score, double Slope) NormalScore(double shape, double x, double logX)
    {
        double root = Math.CopySign(Math.Sqrt(2 * shape * Math.Max(0, x - 1 - logX)), logX);
        return (root + (1 / (3 * Math.Sqrt(shape))), Math.Abs(logX) < 1e-3 ? Math.Sqrt(shape) : shape * (x - 1) / root);
    }

    [MethodImpl(Jit.Hot)]
    private void Search(Tails from, TailReading reading)
    {
        (logTails, Reading) = (from, reading);
        for (int round = 1; ; round++)
        {
            Tails = new(Math.Exp(logTails.Gamma), Math.Exp(logTails.Kappa));
            if (Reading == TailReading.Open && WildGamma() is > 0 and double gamma)
            {
                (Tails, logTails, Reading) = (new(gamma, 1), new(Math.Log(gamma), 0), TailReading.Outlier);
            }

            Cells.Linearise(Tails);
            FindLatents();
            sums = WithFactors(Cells.Follow(Tails, weightSum));
            Tails step = sums.StepFrom(Tails, Reading, out double gain);
            bool tailsRest = gain < SettledGain || Math.Abs(step.Gamma) + Math.Abs(step.Kappa) < SettledStep;
            if (round == MostRounds || (tailsRest && sums.Unsettled < SettledCells * sums.CountedCells))
            {
                break;
            }

            // Far from its solution, a cell's pull says little of its variance.
            logTails += Math.Min(1, sums.CountedCells / sums.Unsettled) * step;
        }

        Assess();
    }

    /// <summary>
    /// The γ that alone gives the variance that both now give, if that is unusual for a fit's residuals too. Otherwise
    /// 0.
    /// </summary>
    private double WildGamma()
    {
        double walk = forecast.Model.WalkRatio * forecast.Motion.Gap / forecast.Motion.NoiseWeight;
        double size = Tails.Gamma + (Tails.Kappa * walk);
        return walk > 0 && size > SampleResidual.UnusualFactor * (1 + walk) ? size - walk : 0;
    }

    /// <summary>The latents' posterior under the cells' weights and pulls, and the moves that its mean gives.</summary>
    [MethodImpl(Jit.Hot)]
    private void FindLatents()
    {
        Matrix rows = forecast.Latents;
        FactorVariance = forecast.FactorDrift + (Tails.Kappa * forecast.FactorStep) + NoiseOfFactors;
        Root.Flat.Clear();
        for (int i = 0; i < latents.Length; i++)
        {
            Elementwise.Multiply(1, rows.Row(i), Cells.RootWeights, weighted.Row(i));
            latents[i] = Elementwise.Dot(rows.Row(i), Cells.Pulls);
            Root[i, i] = PriorPrecision(i);
        }

        Dense.AddRowGram(weighted.Span, Root.Span);
        weightSum = Root[0, 0];
        if (!Dense.TryCholesky(Root.Span))
        {
            throw Breakdown.At("the tracker's update");
        }

        SmallMatrix.SolveWithUpper(Root.Span, latents);
        Dense.Multiply(
            new MatrixSpan(latents, 1, latents.Length),
            rows.Span,
            new MatrixSpan(Cells.Moves, 1, rows.Columns)
        );
    }

    private double NoiseOfFactors => Tails.Gamma * forecast.Motion.NoiseWeight * forecast.Model.FactorNoise;

    private double PriorPrecision(int latent) =>
        latent == 0 ? OffsetPrecision
        : latent < forecast.FirstFactor ? 1
        : 1 / FactorVariance;

    /// <summary>
    /// Adds the factors' part to the cells' sums, less the freedom that the latents take from the cells.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private MultiplierSums WithFactors(MultiplierSums cells)
    {
        int factors = forecast.Model.Factors;
        if (factors == 0)
        {
            return cells;
        }

        (double ofAll, double ofFactors, double squares) = (0, 0, 0);
        for (int i = 1; i < latents.Length; i++)
        {
            double learned = 1 - (PriorPrecision(i) / (Root[i, i] * Root[i, i]));
            ofAll += learned;
            ofFactors += i < forecast.FirstFactor ? 0 : learned;
            squares += i < forecast.FirstFactor ? 0 : latents[i] * latents[i] / FactorVariance;
        }

        var shares = new Tails(NoiseOfFactors / FactorVariance, Tails.Kappa * forecast.FactorStep / FactorVariance);
        double information = squares * ofFactors / factors;
        double left = Math.Max(0, 1 - (Math.Min(ofAll, factors) / Math.Max(1, cells.CountedCells - 1)));
        return cells with
        {
            Seen = cells.Seen + (squares * shares),
            Due = (left * cells.Due) + (ofFactors * shares),
            Curvature =
                cells.Curvature + (information * new Tails(shares.Gamma * shares.Gamma, shares.Kappa * shares.Kappa)),
            Coupling = cells.Coupling + (information * shares.Gamma * shares.Kappa),
        };
    }

    [MethodImpl(Jit.Hot)]
    private void Assess()
    {
        CellTotals cells = Cells.Assess(weightSum);
        double squares = 0;
        for (int i = 1; i < latents.Length; i++)
        {
            squares += latents[i] * latents[i] * PriorPrecision(i);
        }

        // Over a flat offset, Poisson counts integrate to their multinomial probability divided by their total.
        double logVolume =
            Dense.LogDeterminant(Root.Span)
            + (forecast.Model.Factors == 0 ? 0 : forecast.Model.Factors * Math.Log(FactorVariance));
        double squaredTotal = sample.Total * sample.Total;
        double ofOffset = (0.5 * Math.Log(Math.Tau * squaredTotal)) + (weightSum / (12 * squaredTotal));
        LogProbability =
            cells.LogEvidence - (0.5 * (squares + logVolume)) + ofOffset + sums.LogMass(Tails, logTails, Reading);
        Score = ScoreOf(cells, cells.Misfit + squares);
        if (!double.IsFinite(LogProbability + Score.Value))
        {
            throw Breakdown.At("the tracker's score");
        }
    }

    /// <summary>
    /// A misfit this large may come of chance, of γ or of κ. In normal scores those trade off along a plane, and this
    /// is that plane's distance from 0.
    /// </summary>
    private RawScore ScoreOf(CellTotals cells, double misfit)
    {
        const double LeastMisfit = 0.01;
        const double LeastShape = 0.25;
        double mean = Math.Max(cells.MeanMisfit, LeastMisfit);
        double ratio = Math.Max(misfit / mean, LeastMisfit);
        double shape = Math.Max(LeastShape, mean * mean / Math.Max(cells.MisfitVariance, LeastMisfit));
        (double ofChance, double slope) = NormalScore(shape, ratio, Math.Log(ratio));
        (double ofGamma, double gammaSlope) = NormalScore(FactorPlan.TailShape, 1 / Tails.Gamma, -logTails.Gamma);
        (double ofKappa, double kappaSlope) = NormalScore(FactorPlan.TailShape, 1 / Tails.Kappa, -logTails.Kappa);
        double byGamma = slope * Math.Min(1, sums.Seen.Gamma / (ratio * mean)) / gammaSlope;
        double byKappa = slope * Math.Min(1, sums.Seen.Kappa / (ratio * mean)) / kappaSlope;
        double score =
            (ofChance - (byGamma * ofGamma) - (byKappa * ofKappa))
            / Math.Sqrt(1 + (byGamma * byGamma) + (byKappa * byKappa));

        // This goes by what was due and not by what was seen, so that a large misfit does not excuse itself.
        double scaled = ((sums.Due.Gamma * sums.Due.Gamma) + (sums.Due.Kappa * sums.Due.Kappa)) / (mean * mean);
        return new(score, 1 / (1 + (shape * scaled / FactorPlan.TailShape)));
    }
}
