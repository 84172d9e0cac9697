using System.Text.Json.Serialization;

namespace Fenrir;

/// <summary>How well a tracker foresaw a sample.</summary>
public readonly record struct SampleScore
{
    /// <summary>Creates a score.</summary>
    [JsonConstructor]
    public SampleScore(double pValue, double logProbability)
    {
        // The approximations can overshoot a sample that is all but certain.
        PValue = Math.Clamp(pValue, 0, 1);
        LogProbability = Math.Min(0, logProbability);
    }

    /// <summary>
    /// The chance, under the model, of a sample at least this far from its forecast. It is 1 for a sample with no
    /// counts.
    /// </summary>
    public double PValue { get; }

    /// <summary>
    /// −log₁₀ of the p-value, at most 300: above 2 once in a hundred ordinary samples, above 3 once in a thousand.
    /// </summary>
    public double Surprise => 0.0 - Math.Log10(Math.Max(PValue, 1e-300));

    /// <summary>
    /// The log probability of these counts given their total, by Laplace's method with corrections. At most 0.
    /// </summary>
    public double LogProbability { get; }

    internal static SampleScore OfNoCounts => new(1, 0);

    /// <inheritdoc/>
    public override string ToString() => $"surprise {Wording.Show(Surprise, "F2")} (p = {Wording.Show(PValue, "G3")})";
}
