using System.Numerics.Tensors;

namespace Fenrir;

/// <summary>
/// Watches each category's errors, and takes a sample under the wider forecast that their slack gives: equations (T10)
/// to (T13) in docs/mathematics.md. One thread's workspace; nothing allocates.
/// </summary>
internal sealed class VarianceInflation(int ratios)
{
    /// <summary>Keeps the log-odds of a share that has underflowed finite.</summary>
    private const double LeastShare = 1e-300;

    private readonly double threshold = CategoryMonitor.ThresholdAmong(ratios + 1);
    private readonly LogOdds odds = new(ratios + 1);
    private readonly Matrix factor = new(ratios, ratios);
    private readonly Matrix precision = new(ratios, ratios);
    private readonly double[] slack = new double[ratios + 1];
    private readonly double[] excessMoves = new double[ratios + 1];
    private readonly double[] shift = new double[ratios];
    private readonly double[] modelError = new double[ratios];

    /// <summary>The part of the error that the slack explains, in log-ratios.</summary>
    public ReadOnlySpan<double> Shift => shift;

    /// <summary>The rest, which the model's filter takes.</summary>
    public ReadOnlySpan<double> ModelError => modelError;

    /// <summary>Shows each watch its category's error, and returns whether any has slack.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Watch(
        Span<CategoryMonitor> watches,
        StateForecast ahead,
        TrackedCovariance sigma,
        ReadOnlySpan<long> counts,
        double total
    )
    {
        odds.Set(ahead.Signal, sigma.Covariance, ahead.Slack);
        bool hasSlack = false;
        for (int d = 0; d < watches.Length; d++)
        {
            double signalVariance = (ahead.SignalVariance * odds.UnitVariances[d]) + odds.SlackVariances[d];
            double variance = signalVariance + (ahead.Gamma * odds.UnitVariances[d]);

            // The others' noise raises their sum on average, and would pass for a steady fall of this category.
            double mean = odds.Means[d] - Math.Log(1 + (0.5 * ahead.ForecastVariance * odds.UnitSpreads[d]));
            var error = CategoryError.Of(counts[d], total, mean, variance, sigma.Freedom);

            // The gain must not depend on the count, or the detectors would not be likelihood ratios.
            double curvature = total * odds.Shares[d] * LogOdds.ShareOfOthers(odds.Shares, d);
            double gain = Math.Max(0, signalVariance) * curvature / (1 + (variance * curvature));
            watches[d].Weigh(error, gain, curvature, threshold);
            slack[d] = watches[d].SlackAfter(0);
            hasSlack |= slack[d] > 0;
        }

        return hasSlack;
    }

    /// <summary>Solves the sample that was watched, splits its error, and lets the watches learn from it.</summary>
    public void Follow(
        Span<CategoryMonitor> watches,
        StateForecast ahead,
        TrackedCovariance sigma,
        SampleUpdate update,
        ReadOnlySpan<long> counts,
        double total
    )
    {
        InvertWidenedForecast(ahead.ForecastVariance, sigma.Covariance);
        update.Solve(new NormalForecast(ahead.Signal, 1, precision), counts, total);
        SplitError(update);
        for (int d = 0; d < watches.Length; d++)
        {
            if (slack[d] > 0)
            {
                Teach(ref watches[d], d, ahead, update);
            }
        }
    }

    /// <summary>
    /// Moves each category by the gain that its excess variance adds, and brings that variance up to date with the
    /// sample that was last watched and solved.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void UseExcess(Span<CategoryMonitor> watches, StateForecast ahead, SampleUpdate update, double information)
    {
        double keptByModel = 1 - (information * ahead.SignalVariance / ahead.ForecastVariance);
        int largest = TensorPrimitives.IndexOfMax(update.Shares);
        for (int d = 0; d < watches.Length; d++)
        {
            ref ExcessVariance excess = ref watches[d].Excess;

            // The largest category's log-odds are uncertain through the others, whose excess already counts.
            if (d == largest)
            {
                excess = default;
                excessMoves[d] = 0;
                continue;
            }

            double curvature = update.Total * update.Shares[d] * (1 - update.Shares[d]);
            double modelVariance = ahead.SignalVariance * odds.UnitVariances[d];
            double sampleVariance = ahead.Gamma * odds.UnitVariances[d];
            double signalVariance = modelVariance + slack[d];
            double pull = d < ratios ? update.Pull[d] : -Elementwise.Sum(update.Pull);
            excessMoves[d] = excess.Move(pull, update.Counts[d], signalVariance, sampleVariance);

            double noisePrecision = curvature / (1 + (curvature * sampleVariance));
            double kept = 1 / (1 + (noisePrecision * (signalVariance + excess.Shown)));
            double most =
                update.Counts[d] == 0 ? ExcessVariance.MostAfterZero(curvature, sampleVariance) : double.MaxValue;
            excess.Learn(kept, modelVariance, keptByModel * modelVariance, most);
        }

        Elementwise.Shift(-excessMoves[ratios], excessMoves, excessMoves);
        ahead.ShiftSignal(excessMoves.AsSpan(0, ratios));
    }

    /// <summary>Φ = q Σ + diag(slack), and the reference's slack in every entry, since it is in every ratio.</summary>
    private void InvertWidenedForecast(double q, Matrix sigma)
    {
        Elementwise.Scale(q, sigma.Flat, factor.Flat);
        for (int i = 0; i < ratios; i++)
        {
            Elementwise.Shift(slack[ratios], factor.Row(i), factor.Row(i));
            factor[i, i] += slack[i];
        }

        if (!Dense.TryCholesky(factor.Span))
        {
            throw Breakdown.At("the tracker's widened forecast");
        }

        precision.SetInverse(factor.Span);
    }

    /// <summary>Each source of variance explains its own variance times the pull Φ⁻¹e.</summary>
    private void SplitError(SampleUpdate update)
    {
        double referenceMove = -slack[ratios] * Elementwise.Sum(update.Pull);
        for (int i = 0; i < ratios; i++)
        {
            shift[i] = (slack[i] * update.Pull[i]) - referenceMove;
            modelError[i] = update.Error[i] - shift[i];
        }
    }

    /// <summary>Tells a watch what the solved sample did to its category's log-odds.</summary>
    private void Teach(ref CategoryMonitor watch, int d, StateForecast ahead, SampleUpdate update)
    {
        double share = Math.Max(update.Shares[d], LeastShare);
        double others = Math.Max(LogOdds.ShareOfOthers(update.Shares, d), LeastShare);
        double modelVariance = ahead.SignalVariance * odds.UnitVariances[d];
        double sampleVariance = ahead.Gamma * odds.UnitVariances[d];
        double noiseVariance = sampleVariance + (1 / (update.Total * share * others));

        double change = Math.Log(share / others) - odds.Means[d];
        double signalVariance = slack[d] + modelVariance;
        double move = change * signalVariance / (signalVariance + sampleVariance);
        bool hadNone = update.Counts[d] == 0;
        bool hadAll = update.Counts[d] == update.Total;
        int edge = (hadAll ? 1 : 0) - (hadNone ? 1 : 0);
        watch.Learn(move, modelVariance, noiseVariance, ahead.Steps, edge);
    }
}
