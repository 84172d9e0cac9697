using System.Numerics.Tensors;

namespace Fenrir;

/// <summary>
/// One sample's η under the forecast N(f, Φ) and its multinomial counts, by Laplace's method: equations (T1) to (T4) in
/// docs/mathematics.md. One thread's workspace; nothing allocates.
/// </summary>
internal sealed class SampleUpdate(int ratios)
{
    /// <summary>The Newton decrement, in nats, below which one more step lands far inside the posterior.</summary>
    private const double Tolerance = 0.02;

    private const int MostSteps = 200;

    /// <summary>The most that a logit moves at first, since the exponential soon leaves its quadratic.</summary>
    private const double LongestMove = 3;

    /// <summary>A relative fall in the density this small is rounding.</summary>
    private const double Rounding = 1e-13;

    private const double ShortestStep = 1e-10;

    private readonly Matrix curvatureFactor = new(ratios, ratios);
    private readonly double[] counts = new double[ratios + 1];
    private readonly double[] logits = new double[ratios + 1];
    private readonly double[] trial = new double[ratios + 1];
    private readonly double[] shares = new double[ratios + 1];
    private readonly double[] logCounts = new double[ratios + 1];
    private readonly double[] logShareVariances = new double[ratios + 1];
    private readonly double[] error = new double[ratios];
    private readonly double[] pull = new double[ratios];
    private readonly double[] gradient = new double[ratios];
    private readonly double[] step = new double[ratios];
    private readonly double[] varianceTimesShares = new double[ratios];
    private readonly double[] skew = new double[ratios + 1];

    /// <summary>Y.</summary>
    public ReadOnlySpan<double> Counts => counts;

    /// <summary>n.</summary>
    public double Total { get; private set; }

    /// <summary>π, where the curvature was last taken.</summary>
    public ReadOnlySpan<double> Shares => shares;

    /// <summary>The last Newton step, from there to the mode.</summary>
    public ReadOnlySpan<double> LastStep => step;

    /// <summary>ℓ at the mode (T1).</summary>
    public double Peak { get; private set; }

    /// <summary>ln |Φ⁻¹ + H|.</summary>
    public double LogCurvature => Dense.LogDeterminant(curvatureFactor.Span);

    /// <summary>e: the mean of η, less the forecast.</summary>
    public ReadOnlySpan<double> Error => error;

    /// <summary>Φ⁻¹e.</summary>
    public ReadOnlySpan<double> Pull => pull;

    /// <summary>e'Φ⁻¹e.</summary>
    public double Distance { get; private set; }

    /// <summary>The same at the mode.</summary>
    public double ModeDistance { get; private set; }

    /// <summary>V, the variance of η.</summary>
    public Matrix Variance { get; } = new(ratios, ratios);

    /// <summary>The variance of each ln π, to first order.</summary>
    public ReadOnlySpan<double> LogShareVariances => logShareVariances;

    /// <summary>tr K, where K = H V.</summary>
    public double Trace { get; private set; }

    /// <summary>tr K².</summary>
    public double TraceOfSquare { get; private set; }

    /// <summary>
    /// 1 − ρ: the share of the forecast's variance that the sample removed, averaged over directions.
    /// </summary>
    public double Information => Math.Clamp(Trace / ratios, 0, 1);

    [MethodImpl(Jit.Hot)]
    public void Solve(in NormalForecast forecast, ReadOnlySpan<long> sample, double total)
    {
        Total = total;
        for (int d = 0; d <= ratios; d++)
        {
            counts[d] = sample[d];
        }

        GuessMode(forecast);
        FindMode(forecast);
        Variance.SetInverse(curvatureFactor.Span);
        MeasureInformation();
        MoveFromModeToMean();
        Distance = WritePull(forecast);
    }

    /// <summary>Starts each category between its count and its forecast, weighted by their precisions.</summary>
    [MethodImpl(Jit.Hot)]
    private void GuessMode(in NormalForecast forecast)
    {
        forecast.Mean.CopyTo(logits);
        logits[ratios] = 0;
        double toLogCounts = Math.Log(Total) - Composition.Normalise(logits, shares);
        Elementwise.Shift(0.5, counts, logCounts);
        Elementwise.Log(logCounts, logCounts);
        for (int d = 0; d <= ratios; d++)
        {
            double unscaled = d < ratios ? forecast.Precision[d, d] : Elementwise.Sum(forecast.Precision.Flat);
            double precision = unscaled / forecast.Scale;
            double expected = logits[d] + toLogCounts;
            if (counts[d] == 0)
            {
                // A zero only pushes down, until the expected count balances the forecast's pull.
                double balance = 0.5 + (precision * Math.Max(0, expected));
                logits[d] = Math.Min(expected, Math.Log(balance));
            }
            else
            {
                double weight = counts[d] + 0.5;
                logits[d] = expected + ((logCounts[d] - expected) * weight / (weight + precision));
            }
        }

        Elementwise.Shift(-logits[ratios], logits, logits);
    }

    /// <summary>Damped Newton steps (T2).</summary>
    [MethodImpl(Jit.Hot)]
    private void FindMode(in NormalForecast forecast)
    {
        double value = Evaluate(logits, forecast);
        double decrement = WriteNewtonStep(forecast);
        for (int taken = 0; decrement > Tolerance; taken++)
        {
            if (taken == MostSteps)
            {
                throw Breakdown.At("the tracker's search for the mode");
            }

            value = SearchAlongStep(forecast, value, taken);
            decrement = WriteNewtonStep(forecast);
        }

        // The last step is short enough to take on trust, with the gain that the quadratic predicts.
        Elementwise.AddScaled(error, 1, step);
        Peak = value + (decrement / 2);
        ModeDistance = WritePull(forecast);
    }

    /// <summary>Halves the step until ℓ does not fall, moves there and returns ℓ.</summary>
    [MethodImpl(Jit.Hot)]
    private double SearchAlongStep(in NormalForecast forecast, double value, int taken)
    {
        // The limit loosens as the search goes on, since a forecast can be hundreds of nats out.
        (_, _, double least, double most) = Moments.Of(step);
        double limit = LongestMove * Math.Max(1, taken);
        for (double length = Math.Min(1, limit / Math.Max(most, -least)); ; length /= 2)
        {
            Elementwise.Combine(length, step, logits.AsSpan(0, ratios), trial.AsSpan(0, ratios));
            double reached = Evaluate(trial, forecast);
            if (reached >= value - (Rounding * Math.Abs(value)) || length < ShortestStep)
            {
                trial.CopyTo(logits, 0);
                return reached;
            }
        }
    }

    /// <summary>ℓ (T1). It leaves the shares, the error and the pull at that point.</summary>
    [MethodImpl(Jit.Hot)]
    private double Evaluate(ReadOnlySpan<double> point, in NormalForecast forecast)
    {
        Elementwise.Combine(-1, forecast.Mean, point[..ratios], error);

        // Measured from the largest logit, the two terms do not cancel when one category has nearly all the counts.
        Elementwise.Shift(-TensorPrimitives.Max(point), point, shares);
        double countTerm = Elementwise.Dot(counts, shares);
        double logLikelihood = countTerm - (Total * Composition.Normalise(shares, shares));
        return logLikelihood - (0.5 * WritePull(forecast));
    }

    /// <summary>Writes Φ⁻¹e and returns e'Φ⁻¹e.</summary>
    private double WritePull(in NormalForecast forecast)
    {
        Dense.Multiply(AsRow(error), forecast.Precision.Span, AsRow(pull), 1 / forecast.Scale);
        return Elementwise.Dot(error, pull);
    }

    /// <summary>Writes the step V ∇ℓ (T2), and returns the Newton decrement ∇ℓ' V ∇ℓ.</summary>
    [MethodImpl(Jit.Hot)]
    private double WriteNewtonStep(in NormalForecast forecast)
    {
        for (int i = 0; i < ratios; i++)
        {
            gradient[i] = counts[i] - (Total * shares[i]) - pull[i];
        }

        FactorCurvature(forecast);
        gradient.CopyTo(step, 0);
        SolveWithCurvature(step);
        return Elementwise.Dot(gradient, step);
    }

    /// <summary>U, with U'U = Φ⁻¹ + H and H = n (diag π − π π').</summary>
    [MethodImpl(Jit.Hot)]
    private void FactorCurvature(in NormalForecast forecast)
    {
        Elementwise.Scale(1 / forecast.Scale, forecast.Precision.Flat, curvatureFactor.Flat);
        for (int i = 0; i < ratios; i++)
        {
            double expected = Total * shares[i];
            double diagonal = curvatureFactor[i, i] + (expected * LogOdds.ShareOfOthers(shares, i));
            Elementwise.AddScaled(curvatureFactor.Row(i), -expected, shares.AsSpan(0, ratios));
            curvatureFactor[i, i] = diagonal;
        }

        if (!Dense.TryCholesky(curvatureFactor.Span))
        {
            throw Breakdown.At("the tracker's update");
        }
    }

    /// <summary>x ← (U'U)⁻¹x by substitution, since the blocked solvers are slow for one column.</summary>
    [MethodImpl(Jit.Hot)]
    private void SolveWithCurvature(Span<double> x)
    {
        for (int i = 0; i < ratios; i++)
        {
            Span<double> row = curvatureFactor.Row(i);
            double solved = x[i] / row[i];
            x[i] = solved;
            for (int j = i + 1; j < row.Length; j++)
            {
                x[j] -= solved * row[j];
            }
        }

        for (int i = ratios - 1; i >= 0; i--)
        {
            Span<double> row = curvatureFactor.Row(i);
            double sum = x[i];
            for (int j = row.Length - 1; j > i; j--)
            {
                sum -= row[j] * x[j];
            }

            x[i] = sum / row[i];
        }
    }

    /// <summary>tr K, tr K² and the variances of ln π (T3). With r = Vπ, K_ij = n π_i (V_ij − r_j).</summary>
    [MethodImpl(Jit.Hot)]
    private void MeasureInformation()
    {
        Span<double> pi = shares.AsSpan(0, ratios);
        Span<double> r = varianceTimesShares;
        Dense.Multiply(AsRow(pi), Variance.Span, AsRow(r));
        double referenceVariance = Elementwise.Dot(pi, r);
        double trace = 0;
        double traceOfSquare = 0;
        for (int i = 0; i < ratios; i++)
        {
            Span<double> v = Variance.Row(i);
            double sum = 0;
            for (int j = 0; j < v.Length; j++)
            {
                sum += pi[j] * (v[j] - r[j]) * (v[j] - r[i]);
            }

            trace += Total * pi[i] * (v[i] - r[i]);
            traceOfSquare += Total * Total * pi[i] * sum;
            logShareVariances[i] = v[i] - (2 * r[i]) + referenceVariance;
        }

        logShareVariances[ratios] = referenceVariance;
        Trace = trace;
        TraceOfSquare = traceOfSquare;
    }

    /// <summary>Small counts skew η, and the likelihood's third derivative says by how much (T4).</summary>
    [MethodImpl(Jit.Hot)]
    private void MoveFromModeToMean()
    {
        // The terms add up to 0. The largest share's follows from that, since its own would be lost to rounding.
        int largest = TensorPrimitives.IndexOfMax<double>(shares);
        for (int d = 0; d <= ratios; d++)
        {
            double variance = logShareVariances[d];
            double damping = counts[d] == 0 ? Overshoot(Total * shares[d], variance) : 1;
            skew[d] = d == largest ? 0 : shares[d] * ((Total * variance) - Trace) / damping;
        }

        skew[largest] = -Elementwise.Sum(skew);
        Dense.Multiply(AsRow(skew.AsSpan(0, ratios)), Variance.Span, AsRow(error), -0.5, add: true);
    }

    /// <summary>No mean lies over √3 sd from a single mode, but for a zero under a wide forecast (T4) would.</summary>
    private static double Overshoot(double expected, double variance)
    {
        double shiftInSd = 0.5 * expected * variance * Math.Sqrt(Math.Max(0, variance));
        return Math.Max(1, shiftInSd / Math.Sqrt(3));
    }

    private static MatrixSpan AsRow(Span<double> vector) => new(vector, 1, vector.Length);
}
