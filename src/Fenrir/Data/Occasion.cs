namespace Fenrir;

/// <summary>A time in a series, with the covariates that hold then.</summary>
public sealed class Occasion
{
    /// <summary>The name that a series has when none is given.</summary>
    internal const string OnlySeries = "1";

    /// <summary>Creates an occasion. Without a name, the series is called "1".</summary>
    public Occasion(TimePoint time, string? series = null, Covariates? covariates = null)
    {
        Time = time;
        Series = series ?? OnlySeries;
        Covariates = covariates ?? Covariates.None;
    }

    /// <summary>The series: a vessel, a person, a place.</summary>
    public string Series { get; }

    /// <summary>The time.</summary>
    public TimePoint Time { get; }

    /// <summary>The values that regression components read.</summary>
    public Covariates Covariates { get; }

    /// <summary>Whether the two are at one time of one series, as replicates are.</summary>
    internal bool Coincides(Occasion other) => Series == other.Series && Time == other.Time;

    /// <inheritdoc/>
    public override string ToString() => $"series '{Series}' at {Time}";
}
