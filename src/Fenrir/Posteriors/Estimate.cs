using System.Text.Json.Serialization;

namespace Fenrir;

/// <summary>What the draws say of one quantity: a cell of a <see cref="Summary"/>.</summary>
public readonly record struct Estimate
{
    private readonly Occasion? occasion;
    private readonly string? rowName;
    private readonly Statistics statistics;

    /// <summary>The covariates that tell it from others of its time. Deedle would make a property a column.</summary>
    private readonly ImmutableArray<string> conditions;

    /// <summary>Creates an estimate from all its parts, as a serialiser does.</summary>
    [JsonConstructor]
    public Estimate(
        string series,
        TimePoint time,
        Covariates covariates,
        string rowName,
        string name,
        double mean,
        double sd,
        double lower,
        double median,
        double upper,
        double ess,
        double tailEss,
        double rhat,
        double monteCarloError
    )
        : this(
            string.IsNullOrEmpty(series) ? null : new Occasion(time, series, covariates),
            string.IsNullOrEmpty(rowName) ? null : rowName,
            name,
            new Statistics(mean, sd, lower, median, upper, ess, tailEss, rhat, monteCarloError),
            []
        ) { }

    internal Estimate(
        Occasion? occasion,
        string? rowName,
        string name,
        in Statistics statistics,
        ImmutableArray<string> conditions
    )
    {
        this.conditions = conditions;
        this.occasion = occasion;
        this.rowName = rowName;
        Name = name;
        this.statistics = statistics;
    }

    /// <summary>The series, or "" for a quantity that belongs to none.</summary>
    public string Series => occasion?.Series ?? "";

    /// <summary>The time, or 0 for a quantity that has none.</summary>
    public TimePoint Time => occasion?.Time ?? default(TimePoint);

    /// <summary>The covariates that it is for. Samples of one time may have had others.</summary>
    public Covariates Covariates => occasion?.Covariates ?? Covariates.None;

    /// <summary>
    /// For a covariance or a correlation, the coordinate of its row, where <see cref="Name"/> is that of its column.
    /// Otherwise "".
    /// </summary>
    public string RowName => rowName ?? "";

    /// <summary>The category, coordinate or parameter.</summary>
    public string Name { get; }

    /// <summary>The mean.</summary>
    public double Mean => statistics.Mean;

    /// <summary>The standard deviation.</summary>
    public double Sd => statistics.Sd;

    /// <summary>The 2.5% quantile.</summary>
    public double Lower => statistics.Lower;

    /// <summary>The median.</summary>
    public double Median => statistics.Median;

    /// <summary>The 97.5% quantile.</summary>
    public double Upper => statistics.Upper;

    /// <summary>
    /// The rank-normalised bulk effective sample size. For independent or constant draws, their number.
    /// </summary>
    public double Ess => statistics.Ess;

    /// <summary>The lesser effective sample size of the 5% and 95% quantiles.</summary>
    public double TailEss => statistics.TailEss;

    /// <summary>The rank-normalised split R-hat. For independent or constant draws, 1.</summary>
    public double Rhat => statistics.Rhat;

    /// <summary>The Monte Carlo standard error of the mean.</summary>
    public double MonteCarloError => statistics.MonteCarloError;

    internal Statistics Statistics => statistics;

    /// <summary>Whether two estimates say the same of the same quantity.</summary>
    public bool Equals(Estimate other) =>
        (occasion, rowName, Name, statistics) == (other.occasion, other.rowName, other.Name, other.statistics);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(occasion, Name, statistics);

    internal string Label() => rowName is null ? Name : $"{rowName}, {Name}";

    /// <summary>The name, the mean and its interval, and the series and time if it has them.</summary>
    public override string ToString()
    {
        string interval = $"95% interval {Wording.Show(Lower, "G4")} to {Wording.Show(Upper, "G4")}";
        string estimate = $"{Label()}: {Wording.Show(Mean, "G4")} ({interval})";
        string values = conditions.IsDefaultOrEmpty ? "" : $", for {Covariates.Describe(conditions)}";
        return occasion is null ? estimate : $"{estimate} in {occasion}{values}";
    }
}
