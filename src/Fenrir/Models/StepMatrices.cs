namespace Fenrir;

/// <summary>
/// One step of a dynamic linear model: η' = F'Θ + N(0, γ Σ), and Θ = G Θ_before + MatrixNormal(0, W, Σ).
/// </summary>
public sealed class StepMatrices
{
    /// <summary>Copies and checks the matrices.</summary>
    /// <param name="observation">F: a weight for each of the Q states.</param>
    /// <param name="transition">G: Q × Q.</param>
    /// <param name="stateVariance">W: Q × Q, positive semidefinite.</param>
    /// <param name="observationVariance">γ, above 0.</param>
    public StepMatrices(
        IEnumerable<double> observation,
        double[,] transition,
        double[,] stateVariance,
        double observationVariance = 1
    )
    {
        ArgumentNullException.ThrowIfNull(observation);
        F = [.. observation.Select(value => Require.Finite(value, "An entry of the observation vector F"))];
        Require.InRange(F.Length, 1, StepSequence.MostStates, "The length of the observation vector F");
        G = Require.Matrix(transition, F.Length, F.Length, "The transition G");
        W = Require.Covariance(stateVariance, F.Length, "The state variance W", maySingular: true);
        Gamma = Require.Positive(observationVariance, "The observation variance γ");
    }

    internal double[] F { get; }

    internal double[] G { get; }

    internal double[] W { get; }

    internal double Gamma { get; }
}
