namespace Fenrir;

/// <summary>What the draws say of one quantity: a cell of a <see cref="Summary"/>.</summary>
public readonly struct Estimate
{
    private readonly Occasion? occasion;
    private readonly Statistics statistics;

    internal Estimate(Occasion? occasion, string name, in Statistics statistics)
    {
        this.occasion = occasion;
        Name = name;
        this.statistics = statistics;
    }

    /// <summary>The series, or "" for a quantity that belongs to none.</summary>
    public string Series => occasion?.Series ?? "";

    /// <summary>The time, or 0 for a quantity that has none.</summary>
    public TimePoint Time => occasion?.Time ?? default(TimePoint);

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

    /// <summary>The rank-normalised bulk effective sample size. For independent or constant draws, their number.</summary>
    public double Ess => statistics.Ess;

    /// <summary>The lesser effective sample size of the 5% and 95% quantiles.</summary>
    public double TailEss => statistics.TailEss;

    /// <summary>The rank-normalised split R-hat. For independent or constant draws, 1.</summary>
    public double Rhat => statistics.Rhat;

    /// <summary>The Monte Carlo standard error of the mean.</summary>
    public double MonteCarloError => statistics.MonteCarloError;

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Name}: {Wording.Show(Mean, "G4")} (95% interval {Wording.Show(Lower, "G4")} to {Wording.Show(Upper, "G4")})";
}
