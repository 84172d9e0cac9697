namespace Fenrir;

/// <summary>A mode of a log density, with the normal approximation there.</summary>
/// <param name="Centre">Its place.</param>
/// <param name="Root">The upper triangle U, with U'U the inverse of the curvature.</param>
/// <param name="LogDensity">Its height.</param>
internal sealed record LocalMode(double[] Centre, Matrix Root, double LogDensity)
{
    /// <summary>The squared Mahalanobis distance of a point.</summary>
    public double SquaredDistance(ReadOnlySpan<double> point, Span<double> scratch)
    {
        Elementwise.Combine(-1, Centre, point, scratch);
        Dense.SolveUpperTransposed(Root.Span, new MatrixSpan(scratch, Centre.Length, 1));
        return Elementwise.Dot(scratch, scratch);
    }
}
