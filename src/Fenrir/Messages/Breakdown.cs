namespace Fenrir;

/// <summary>The error for arithmetic that has left the range of a double, so that no NaN reaches a result.</summary>
internal static class Breakdown
{
    public static ArithmeticException At(string place) =>
        new(
            $"The arithmetic broke down at {place}: a variance overflowed, or a covariance became singular. "
                + "Look for extreme variances, scales, covariates or gaps in the model."
        );
}
