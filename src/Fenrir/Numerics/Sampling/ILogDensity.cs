namespace Fenrir;

/// <summary>A log density of a few unbounded numbers.</summary>
internal interface ILogDensity
{
    /// <summary>The value up to a constant, or NaN where it is undefined.</summary>
    double At(ReadOnlySpan<double> point);
}
