namespace Fenrir;

/// <summary>One model's forecasts beside the best model's.</summary>
/// <param name="Name">The name that it was given.</param>
/// <param name="Scores">Its own scores.</param>
/// <param name="Difference">Its mean log score less the best one's, so 0 or below.</param>
/// <param name="StandardError">That of the difference. It allows for dependence within series and over time.</param>
/// <param name="IsWorse">Whether the difference is clear, at 5% over all the comparisons.</param>
public sealed record ComparedModel(
    string Name,
    ForecastScores Scores,
    double Difference,
    double StandardError,
    bool IsWorse
);
