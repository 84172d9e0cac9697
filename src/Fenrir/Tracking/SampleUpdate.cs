using MathNet.Numerics;

namespace Fenrir;

/// <summary>
/// One sample's η under the forecast N(f, q Σ) and its multinomial counts: the mode by Newton steps, a Laplace variance,
/// and a mean corrected for the skew that small counts give. One thread's workspace; nothing allocates.
/// </summary>
internal sealed class SampleUpdate(int ratios)
{
    /// <summary>The Newton decrement, in nats, below which one more step lands far inside the posterior's spread.</summary>
    private const double Tolerance = 0.02;

    private const int MostSteps = 200;

    private readonly Matrix hessian = new(ratios, ratios);
    private readonly double[] logits = new double[ratios + 1];
    private readonly double[] trial = new double[ratios + 1];
    private readonly double[] shares = new double[ratios + 1];
    private readonly double[] observed = new double[ratios + 1];
    private readonly double[] error = new double[ratios];
    private readonly double[] pull = new double[ratios];
    private readonly double[] gradient = new double[ratios];
    private readonly double[] step = new double[ratios];

    /// <summary>The mean of η, less the forecast.</summary>
    public ReadOnlySpan<double> Error => error;

    /// <summary>V, the variance of η.</summary>
    public Matrix Variance { get; } = new(ratios, ratios);

    /// <summary>1 − ρ: the share of the forecast's variance that the sample removed, averaged over directions.</summary>
    public double Information { get; private set; }

    [MethodImpl(Jit.Hot)]
    public SampleScore Solve(
        ReadOnlySpan<double> forecast,
        double q,
        TrackedCovariance sigma,
        ReadOnlySpan<long> counts,
        double total
    )
    {
        Start(forecast, q, sigma, counts, total);
        double value = Evaluate(logits, forecast, q, sigma, total);
        double decrement;
        for (int steps = 0; (decrement = NewtonStep(q, sigma, total)) > Tolerance; steps++)
        {
            // No logit moves by more than 3 at once, since the exponential soon leaves its quadratic.
            (_, _, double least, double most) = Moments.Of(step);
            double length = Math.Min(1, 3 / Math.Max(most, -least / Math.Max(1, steps)));
            double reached;
            for (; ; length /= 2)
            {
                Elementwise.Combine(length, step, logits.AsSpan(0, ratios), trial.AsSpan(0, ratios));
                reached = Evaluate(trial, forecast, q, sigma, total);
                if (reached >= value - (1e-13 * Math.Abs(value)) || length < 1e-10)
                {
                    break;
                }
            }

            trial.CopyTo(logits, 0);
            value = steps < MostSteps ? reached : throw Breakdown.At("the tracker's search for the mode");
        }

        Elementwise.AddScaled(error, 1, step);
        Variance.SetInverse(hessian.Span);
        double logLaplace =
            value
            + (decrement / 2)
            - (0.5 * (Dense.LogDeterminant(hessian.Span) + sigma.LogDeterminant + (ratios * Math.Log(q))))
            + LogCoefficient(total);
        (double trace, double traceOfSquare) = Skew(total);
        Information = Math.Clamp(trace / ratios, 0, 1);
        return Score(Pull(q, sigma), trace, traceOfSquare, sigma.Freedom, logLaplace);
    }

    /// <summary>
    /// The error's squared length e'(qΣ)⁻¹e is a weighted sum of χ², with the eigenvalues of K = (likelihood curvature) V as
    /// weights. Matching two moments gives its effective dimension, and Σ's own uncertainty turns the χ² into an F.
    /// </summary>
    private static SampleScore Score(
        double distance,
        double trace,
        double traceOfSquare,
        double freedom,
        double logLaplace
    )
    {
        if (!(traceOfSquare > 1e-200))
        {
            return new SampleScore(1, Math.Min(0, logLaplace));
        }

        double dimension = trace * trace / traceOfSquare;
        double squared = Math.Max(0, distance) * trace / traceOfSquare;
        double ratio = squared / (freedom - 2);
        double studentOverNormal =
            SpecialFunctions.GammaLn((freedom + dimension) / 2)
            - SpecialFunctions.GammaLn(freedom / 2)
            - (0.5 * dimension * Math.Log((freedom - 2) / 2))
            - (0.5 * (freedom + dimension) * Math.Log(1 + ratio))
            + (squared / 2);
        double pValue =
            freedom > 1e5
                ? SpecialFunctions.GammaUpperRegularized(dimension / 2, squared / 2)
                : SpecialFunctions.BetaRegularized(freedom / 2, dimension / 2, 1 / (1 + ratio));
        return new SampleScore(Math.Clamp(pValue, 0, 1), Math.Min(0, logLaplace + studentOverNormal));
    }

    /// <summary>Starts each category between its count and its forecast, weighted by their precisions.</summary>
    [MethodImpl(Jit.Hot)]
    private void Start(
        ReadOnlySpan<double> forecast,
        double q,
        TrackedCovariance sigma,
        ReadOnlySpan<long> counts,
        double total
    )
    {
        forecast.CopyTo(logits);
        logits[ratios] = 0;
        double shift = Math.Log(total) - Composition.Normalise(logits, shares);
        for (int d = 0; d <= ratios; d++)
        {
            observed[d] = counts[d];
            shares[d] = counts[d] + 0.5;
        }

        Elementwise.Log(shares, trial);
        for (int d = 0; d <= ratios; d++)
        {
            double precision = (d < ratios ? sigma.Precision[d, d] : Elementwise.Sum(sigma.Precision.Flat)) / q;
            double expected = logits[d] + shift;
            logits[d] =
                counts[d] == 0
                    ? Math.Min(expected, Math.Log(0.5 + (precision * Math.Max(0, expected))))
                    : expected + ((trial[d] - expected) * shares[d] / (shares[d] + precision));
        }

        Elementwise.Shift(-logits[ratios], logits, logits);
        trial[ratios] = 0;
    }

    /// <summary>The log posterior up to a constant. It leaves the shares, the error and the prior's pull at that point.</summary>
    [MethodImpl(Jit.Hot)]
    private double Evaluate(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> forecast,
        double q,
        TrackedCovariance sigma,
        double total
    )
    {
        Elementwise.Combine(-1, forecast, point[..ratios], error);
        return Elementwise.Dot(observed, point)
            - (total * Composition.Normalise(point, shares))
            - (0.5 * Pull(q, sigma));
    }

    /// <summary>Writes (qΣ)⁻¹ e and returns e'(qΣ)⁻¹ e.</summary>
    private double Pull(double q, TrackedCovariance sigma)
    {
        Dense.Multiply(new MatrixSpan(error, 1, ratios), sigma.Precision.Span, new MatrixSpan(pull, 1, ratios), 1 / q);
        return Elementwise.Dot(error, pull);
    }

    /// <summary>Factors the curvature, writes the step and returns the decrement.</summary>
    [MethodImpl(Jit.Hot)]
    private double NewtonStep(double q, TrackedCovariance sigma, double total)
    {
        Elementwise.Scale(1 / q, sigma.Precision.Flat, hessian.Flat);
        for (int i = 0; i < ratios; i++)
        {
            // 1 − π is summed from the other shares where π is near 1.
            double expected = total * shares[i];
            double diagonal = hessian[i, i];
            double others =
                shares[i] < 0.999
                    ? 1 - shares[i]
                    : Elementwise.Sum(shares.AsSpan(0, i)) + Elementwise.Sum(shares.AsSpan(i + 1));
            Elementwise.AddScaled(hessian.Row(i), -expected, shares.AsSpan(0, ratios));
            hessian[i, i] = diagonal + (expected * others);
            step[i] = gradient[i] = observed[i] - expected - pull[i];
        }

        if (!Dense.TryCholesky(hessian.Span))
        {
            throw Breakdown.At("the tracker's update");
        }

        for (int i = 0; i < ratios; i++)
        {
            Span<double> row = hessian.Row(i);
            double solved = step[i] /= row[i];
            for (int j = i + 1; j < row.Length; j++)
            {
                step[j] -= solved * row[j];
            }
        }

        for (int i = ratios - 1; i >= 0; i--)
        {
            Span<double> row = hessian.Row(i);
            double sum = step[i];
            for (int j = row.Length - 1; j > i; j--)
            {
                sum -= row[j] * step[j];
            }

            step[i] = sum / row[i];
        }

        return Elementwise.Dot(gradient, step);
    }

    /// <summary>Moves the error from the mode to the mean, by the likelihood's third derivative, and returns tr K and tr K².</summary>
    [MethodImpl(Jit.Hot)]
    private (double Trace, double TraceOfSquare) Skew(double total)
    {
        Span<double> pi = shares.AsSpan(0, ratios);
        Span<double> r = pull;
        Span<double> spread = gradient;
        Dense.Multiply(new MatrixSpan(pi, 1, ratios), Variance.Span, new MatrixSpan(r, 1, ratios));
        double centre = Elementwise.Dot(pi, r);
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

            trace += total * pi[i] * (v[i] - r[i]);
            traceOfSquare += total * total * pi[i] * sum;
            spread[i] = v[i] - (2 * r[i]) + centre;
        }

        for (int i = 0; i < ratios; i++)
        {
            spread[i] = pi[i] * ((total * spread[i]) - trace);
        }

        Dense.Multiply(
            new MatrixSpan(spread, 1, ratios),
            Variance.Span,
            new MatrixSpan(error, 1, ratios),
            -0.5,
            add: true
        );
        return (trace, traceOfSquare);
    }

    [MethodImpl(Jit.Hot)]
    private double LogCoefficient(double total)
    {
        double sum = LogFactorial(total);
        foreach (double count in observed)
        {
            sum -= LogFactorial(count);
        }

        return sum;
    }

    /// <summary>Stirling's series, which at 12 is already right to ten digits.</summary>
    [MethodImpl(Jit.Inline)]
    private static double LogFactorial(double n) =>
        n < 12
            ? Math.Log(SpecialFunctions.Factorial((int)n))
            : ((n + 0.5) * Math.Log(n))
                - n
                + 0.9189385332046727
                + ((1 - ((1 - (2 / (7 * n * n))) / (30 * n * n))) / (12 * n));
}
