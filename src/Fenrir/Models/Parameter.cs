using System.Text.Json;

namespace Fenrir;

/// <summary>What a parameter does.</summary>
internal enum ParameterKind
{
    /// <summary>W is proportional to it.</summary>
    Variance,

    /// <summary>The share of a slope that is kept at each step.</summary>
    Damping,

    /// <summary>The share of an autoregression that is kept at each step.</summary>
    Coefficient,

    /// <summary>s, the scale of the noise.</summary>
    Scale,

    /// <summary>C₀ times s.</summary>
    InitialScale,
}

/// <summary>A parameter of a model.</summary>
/// <param name="Owner">The state or component that it belongs to, or "covariance".</param>
/// <param name="Kind">What it does.</param>
internal sealed record Parameter(string Owner, ParameterKind Kind)
{
    public static Parameter CovarianceScale { get; } = new("covariance", ParameterKind.Scale);

    /// <summary>Its name in results.</summary>
    public string Name { get; } = $"{Owner}.{JsonNamingPolicy.CamelCase.ConvertName(Kind.ToString())}";

    public bool IsFraction => Kind is ParameterKind.Damping or ParameterKind.Coefficient;
}
