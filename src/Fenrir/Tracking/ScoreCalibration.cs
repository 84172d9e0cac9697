using System.Buffers;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace Fenrir;

/// <summary>How far a sample lies from its forecast.</summary>
/// <param name="Value">It is about N(0, 1) under the model.</param>
/// <param name="OfChance">
/// The share of that variance which γ and κ do not give. It is small for a wide, deep sample.
/// </param>
internal readonly record struct RawScore(double Value, double OfChance);

/// <summary>
/// Where the scores of ordinary samples lie. The factor model's tails are heavy on purpose, and the paper's model
/// cannot learn a wide Σ, so by either alone too few samples would be surprising. A p-value therefore goes by the
/// scores of the samples that were tracked, and under the factor model by those of the fitted ones too.
/// </summary>
/// <param name="Centre">Their mean.</param>
/// <param name="Doubt">The variance of that estimate.</param>
/// <param name="Variance">That of the normal whose excesses over it have the same mean cube as theirs.</param>
/// <param name="Freedom">The number of samples behind that.</param>
/// <param name="OfChance">The mean of theirs.</param>
internal readonly record struct ScoreCalibration(
    double Centre,
    double Doubt,
    double Variance,
    double Freedom,
    double OfChance
)
{
    public const int Length = 5;

    /// <summary>A score counts for no more than so many sd, so that a wild sample hides no later one.</summary>
    private const double Reach = 3;

    /// <summary>About the number of samples that it remembers.</summary>
    private const double Memory = 400;

    /// <summary>The model's own N(0, 1) counts as this many samples.</summary>
    private const double ModelWeight = 6;

    /// <summary>By about this much, squared, the scores of samples that a fit has seen are too low.</summary>
    private const double Optimism = 0.01;

    /// <summary>Keeps identical samples from making any other one impossible.</summary>
    private const double LeastVariance = 1e-4;

    private const double NormalQuartile = 0.6745;

    /// <summary>The mean of |z|³.</summary>
    private const double NormalCube = 1.5958;

    public static ScoreCalibration OfModel { get; } = Of([]);

    public static ScoreCalibration Of(IReadOnlyCollection<RawScore> ordinary)
    {
        double[] scores = [.. ordinary.Select(score => score.Value)];
        (double centre, double variance) = (0, 1);
        if (scores.Length > 1)
        {
            double median = scores.Median();
            double reach = Reach * scores.Select(score => Math.Abs(score - median)).Median() / NormalQuartile;
            centre = scores.Average(score => Math.Clamp(score, median - reach, median + reach));
            IEnumerable<double> excesses = scores
                .Select(score => Math.Min(score - centre, reach))
                .Where(excess => excess > 0);
            double meanCube = excesses.DefaultIfEmpty().Average(excess => excess * excess * excess);
            variance = Math.Max(LeastVariance, Math.Pow(meanCube / NormalCube, 2.0 / 3));
        }

        double trust = scores.Length / (scores.Length + ModelWeight);
        variance = Math.Pow(variance, trust);
        return new(
            trust * centre,
            Optimism + (variance / (scores.Length + ModelWeight)),
            variance,
            Math.Min(Memory, scores.Length + (4 * ModelWeight)) / 2,
            ordinary.DefaultIfEmpty().Average(score => score.OfChance)
        );
    }

    public static ScoreCalibration Read(Func<long, double[]> next)
    {
        double[] saved = next(Length);
        return new(saved[0], saved[1], saved[2], saved[3], saved[4]);
    }

    public void Write(IBufferWriter<double> numbers) => numbers.Write([Centre, Doubt, Variance, Freedom, OfChance]);

    /// <summary>The upper tail of Student's t, by Wallace's normal approximation.</summary>
    [MethodImpl(Jit.Hot)]
    public double PValueOf(RawScore score)
    {
        double gap = score.Value - Centre;
        double size = Math.Sqrt((Freedom - 0.5) * Math.Log(1 + (gap * gap / (VarianceOf(score) * Freedom))));
        return UpperTail(Math.CopySign(size, gap));
    }

    /// <summary>
    /// Calibrates a p-value that already allows for the fit's uncertainty. Before any sample it comes back as it was.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public SampleScore Adjust(SampleScore ofModel, out ScoreCalibration after)
    {
        const double LeastTail = 1e-300;

        // Where few samples are possible, only the mid-p-value is about uniform.
        double own = Math.Min(ofModel.PValue, Math.Exp(ofModel.LogProbability));
        double middle = Math.Clamp(ofModel.PValue - (own / 2), LeastTail, Math.BitDecrement(1.0));
        double score = Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * middle);
        after = After(new RawScore(score, OfChance));
        double tail = UpperTail((score - Centre) / Math.Sqrt(Variance));
        return new(Math.Max(own, tail + (own / 2)), ofModel.LogProbability);
    }

    [MethodImpl(Jit.Hot)]
    public ScoreCalibration After(RawScore score)
    {
        double total = VarianceOf(score);
        double size = Math.Clamp((score.Value - Centre) / Math.Sqrt(total), -Reach, Reach);
        double freedom = size > 0 ? Math.Min(Memory / 2, Freedom + 1) : Freedom;
        double growth = size > 0 ? 2 * ((size * size * size / NormalCube) - 1) / (3 * freedom) : 0;
        return new(
            Centre + (size * Doubt / Math.Sqrt(total)),
            (Doubt * (1 - (Doubt / total))) + (Variance / (Memory * Memory)),
            Math.Max(LeastVariance, Variance * (1 + growth)),
            freedom,
            OfChance
        );
    }

    private static double UpperTail(double normal) => 0.5 * SpecialFunctions.Erfc(normal / Constants.Sqrt2);

    /// <summary>
    /// Light tails narrow only the part of a score that γ and κ give. So a sample that says less of them than the
    /// fitted ones did, such as a shallower one, has a variance nearer to 1.
    /// </summary>
    private double VarianceOf(RawScore score) =>
        Doubt + Variance + (Math.Max(0, 1 - Variance) * Math.Max(0, score.OfChance - OfChance));
}
