using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>The passes of a <see cref="CellFit"/>, with a category in each lane.</summary>
internal sealed class CellFit<T>(SampleCells sample, SignalForecast forecast) : CellFit(forecast.Model.Width)
    where T : unmanaged, IPack<T>
{
    /// <summary>A rate this low says nothing, and its inverse is still finite.</summary>
    private const double LeastLogRate = -200;

    // The five-point Gauss–Hermite rule.
    private const double MiddleWeight = 0.5333333333333333;
    private const double NearNode = 1.355626179974266;
    private const double NearWeight = 0.2220759220056126;
    private const double FarNode = 2.856970013872806;
    private const double FarWeight = 0.01125741132772069;

    [MethodImpl(Jit.Hot)]
    public override void Start()
    {
        Span<T> logRates = Packs(LogRates),
            bases = Packs(Bases),
            known = Packs(Known),
            noise = Packs(forecast.Model.Noise);
        Span<T> steps = Packs(forecast.StepVariances),
            counts = Packs(sample.Counts),
            logCounts = Packs(sample.LogCounts);
        for (int i = 0; i < logRates.Length; i++)
        {
            T variance = known[i] + noise[i] + steps[i];
            T pull = variance * T.Max(counts[i], T.Of(1));
            T between = T.Fma(pull, logCounts[i], bases[i]) / (pull + T.Of(1));
            T ofZero = T.Min(T.Fma(variance, T.Of(0.5), bases[i]), between - (pull / (pull + T.Of(1))));
            logRates[i] = T.Max(T.IfLess(default, counts[i], between, ofZero), T.Of(LeastLogRate));
        }
    }

    /// <remarks>
    /// The log rate must be a root of g = ln h − μ − σ² (Y − h) − v / 2, with v = σ² / (1 + σ²h). Its slope in ln h is
    /// 1 + σ²h + h v² / 2, and the response is 1 over that. The pull is Y − h after a Newton step, written so that a
    /// deep count does not cancel.
    /// </remarks>
    [MethodImpl(Jit.Hot)]
    public override void Linearise(Tails tails)
    {
        Span<T> logRates = Packs(LogRates),
            bases = Packs(Bases),
            known = Packs(Known),
            noise = Packs(forecast.Model.Noise);
        Span<T> walks = Packs(forecast.StepVariances),
            counts = Packs(sample.Counts),
            asked = Packs(sample.Asked);
        Span<T> variances = Packs(Variances),
            weights = Packs(Weights),
            roots = Packs(RootWeights),
            pulls = Packs(Pulls);
        Span<T> steps = Packs(Steps),
            responses = Packs(Responses);
        T gamma = T.Of(tails.Gamma * forecast.Motion.NoiseWeight),
            kappa = T.Of(tails.Kappa);
        for (int i = 0; i < logRates.Length; i++)
        {
            T variance = variances[i] = T.Fma(gamma, noise[i], T.Fma(kappa, walks[i], known[i]));
            T rate = PackMath<T>.Exp(logRates[i]);
            T damping = T.Fma(variance, rate, T.Of(1));
            T posterior = variance / damping;
            T skew = T.Of(0.5) * rate * posterior * posterior;
            T response = responses[i] = asked[i] / (damping + skew);
            T gap = T.Fma(posterior, T.Of(-0.5), logRates[i] - bases[i]);
            T excess = counts[i] - rate;
            weights[i] = rate * response;
            roots[i] = T.Sqrt(weights[i]);
            pulls[i] = response * T.Fma(gap, rate, T.Fma(excess, skew, excess));
            steps[i] = response * T.Fma(excess, variance, -gap);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override MultiplierSums Follow(Tails tails, double weightSum)
    {
        Span<T> logRates = Packs(LogRates),
            moves = Packs(Moves),
            weights = Packs(Weights),
            pulls = Packs(Pulls);
        Span<T> steps = Packs(Steps),
            responses = Packs(Responses),
            logCounts = Packs(sample.LogCounts);
        Span<T> noise = Packs(forecast.Model.Noise),
            walks = Packs(forecast.StepVariances),
            asked = Packs(sample.Asked);
        T perWeight = T.Of(-1 / weightSum);
        T seenNoise = default,
            seenWalk = default,
            dueNoise = default,
            dueWalk = default;
        T noiseNoise = default,
            noiseWalk = default,
            walkWalk = default,
            unsettled = default,
            counted = default;
        for (int i = 0; i < logRates.Length; i++)
        {
            // A Newton step overshoots an exponential from below.
            T ceiling = T.Max(logRates[i], logCounts[i]) + T.Of(1);
            T next = T.Max(T.Min(logRates[i] + T.Fma(responses[i], moves[i], steps[i]), ceiling), T.Of(LeastLogRate));
            T square = (next - logRates[i]) * (next - logRates[i]);
            logRates[i] = next;

            // A cell far below one count is linear in its log rate, so its step needs no second look.
            T informed = asked[i] - responses[i];
            unsettled = T.Fma(square * square, T.IfLess(next, T.Of(-4), informed, asked[i]), unsettled);
            counted += T.Min(weights[i] + informed, T.Of(1));

            T pull = pulls[i] = T.Fma(-weights[i], moves[i], pulls[i]);
            T ofNoise = pull * pull * noise[i],
                ofWalk = pull * pull * walks[i];
            T free = weights[i] * T.Fma(weights[i], perWeight, T.Of(1));
            (seenNoise, seenWalk) = (seenNoise + ofNoise, seenWalk + ofWalk);
            (dueNoise, dueWalk) = (T.Fma(free, noise[i], dueNoise), T.Fma(free, walks[i], dueWalk));
            noiseNoise = T.Fma(ofNoise * weights[i], noise[i], noiseNoise);
            noiseWalk = T.Fma(ofNoise * weights[i], walks[i], noiseWalk);
            walkWalk = T.Fma(ofWalk * weights[i], walks[i], walkWalk);
        }

        (double gamma, double kappa) = (tails.Gamma * forecast.Motion.NoiseWeight, tails.Kappa);
        return new()
        {
            Seen = new(gamma * T.Sum(seenNoise), kappa * T.Sum(seenWalk)),
            Due = new(gamma * T.Sum(dueNoise), kappa * T.Sum(dueWalk)),
            Curvature = new(gamma * gamma * T.Sum(noiseNoise), kappa * kappa * T.Sum(walkWalk)),
            Coupling = gamma * kappa * T.Sum(noiseWalk),
            CountedCells = T.Sum(counted),
            Unsettled = T.Sum(unsettled),
        };
    }

    [MethodImpl(Jit.Hot)]
    public override CellTotals Assess(double weightSum)
    {
        Span<T> logRates = Packs(LogRates),
            bases = Packs(Bases),
            moves = Packs(Moves),
            variances = Packs(Variances);
        Span<T> weights = Packs(Weights),
            pulls = Packs(Pulls),
            scores = Packs(Scores),
            expected = Packs(Expected);
        Span<T> counts = Packs(sample.Counts),
            logCounts = Packs(sample.LogCounts),
            asked = Packs(sample.Asked);
        T perWeight = T.Of(-1 / weightSum);
        T evidence = default,
            misfit = default,
            mean = default,
            spread = default;
        for (int i = 0; i < logRates.Length; i++)
        {
            T rate = PackMath<T>.Exp(logRates[i]);
            T damping = T.Fma(variances[i], rate, T.Of(1));
            T posterior = variances[i] / damping;
            T squaredPull = pulls[i] * pulls[i];
            T ofCount = T.IfLess(default, counts[i], counts[i] * PackMath<T>.ExpTail(logRates[i] - logCounts[i]), rate);
            T deviance = T.Fma(variances[i], squaredPull, ofCount + ofCount);
            T tilt = Tilt(rate, posterior);
            T ofWidth = T.Fma(counts[i] - rate, posterior, PackMath<T>.Log(damping / (tilt * tilt)));
            evidence = T.Fma(
                T.IfLess(default, asked[i], deviance + ofWidth + Stirling(counts[i], logCounts[i]), default),
                T.Of(-0.5),
                evidence
            );

            expected[i] = PackMath<T>.Exp(bases[i] + moves[i]);
            T scale = variances[i] + (T.Of(1) / (expected[i] + T.Of(1)));
            T share = T.Min(scale * weights[i], T.Of(1));
            T free = T.Max(T.Fma(weights[i], perWeight, T.Of(1)), T.Of(1e-3));
            misfit = T.Fma(scale, squaredPull, misfit);
            mean = T.Fma(share, free, mean);
            spread = T.Fma(T.Fma(share, share, share), free, spread);

            // The deviance of a 0 would pass for a steady fall, where a count is seldom expected.
            T size = T.Sqrt(T.IfLess(default, counts[i], deviance, scale * squaredPull) / free);
            scores[i] = T.IfLess(pulls[i], default, -size, size);
        }

        return new(T.Sum(evidence), T.Sum(misfit), T.Sum(mean), T.Sum(spread));
    }

    [MethodImpl(Jit.Inline)]
    private static Span<T> Packs(Span<double> row) => MemoryMarshal.Cast<double, T>(row);

    /// <summary>Twice ln y! − y ln y + y.</summary>
    [MethodImpl(Jit.Inline)]
    private static T Stirling(T count, T logCount)
    {
        T inverse = T.Of(1) / T.Max(count, T.Of(1));
        T series = inverse * T.Fma(inverse * inverse, T.Of(-1.0 / 180), T.Of(1.0 / 6));
        return T.IfLess(default, count, logCount + series + T.Of(1.8378770664093453), default);
    }

    /// <summary>
    /// The true evidence over its bound: the mean, under the nearest normal, of what that normal leaves out.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static T Tilt(T rate, T variance)
    {
        T sd = T.Sqrt(variance);
        T half = T.Of(0.5) * variance;
        T sum = T.Of(MiddleWeight) * LeftOut(rate, half, default);
        sum = T.Fma(
            T.Of(NearWeight),
            LeftOut(rate, half, sd * T.Of(NearNode)) + LeftOut(rate, half, sd * T.Of(-NearNode)),
            sum
        );
        return T.Fma(
            T.Of(FarWeight),
            LeftOut(rate, half, sd * T.Of(FarNode)) + LeftOut(rate, half, sd * T.Of(-FarNode)),
            sum
        );
    }

    [MethodImpl(Jit.Hot)]
    private static T LeftOut(T rate, T halfVariance, T gap) =>
        PackMath<T>.Exp(rate * T.Fma(T.Of(0.5) * gap, gap, -PackMath<T>.ExpTail(gap - halfVariance)));
}
