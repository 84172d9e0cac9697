namespace Fenrir;

/// <summary>A time in a series, with the covariates that hold then. Two with the same of each are equal.</summary>
public sealed class Occasion : IEquatable<Occasion>
{
    /// <summary>The name that a series has when none is given.</summary>
    internal const string OnlySeries = "1";

    /// <summary>Creates an occasion. Without a name, the series is called "1".</summary>
    public Occasion(TimePoint time, string? series = null, Covariates? covariates = null)
    {
        Time = time;
        GivenSeries = series;
        Covariates = covariates ?? Covariates.None;
    }

    /// <summary>The series: a vessel, a person, a place.</summary>
    public string Series => GivenSeries ?? OnlySeries;

    /// <summary>The time.</summary>
    public TimePoint Time { get; }

    /// <summary>The values that regression components read.</summary>
    public Covariates Covariates { get; }

    /// <summary>Null if no series was named, so that the occasion may be taken for that of any.</summary>
    internal string? GivenSeries { get; }

    /// <summary>Whether two occasions are the same.</summary>
    public static bool operator ==(Occasion? left, Occasion? right) => Equals(left, right);

    /// <summary>Whether two occasions differ.</summary>
    public static bool operator !=(Occasion? left, Occasion? right) => !Equals(left, right);

    /// <inheritdoc/>
    public bool Equals(Occasion? other) => other is not null && Coincides(other) && Covariates == other.Covariates;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Occasion);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Series, Time);

    /// <summary>Whether the two are at one time of one series, as replicates are.</summary>
    internal bool Coincides(Occasion other) => Series == other.Series && Time == other.Time;

    /// <inheritdoc/>
    public override string ToString() => $"series '{Series}' at {Time}";
}
