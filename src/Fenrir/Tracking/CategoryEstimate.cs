namespace Fenrir;

/// <summary>A tracker's view of one category's underlying share, softmax(F'Θ).</summary>
public readonly struct CategoryEstimate
{
    internal CategoryEstimate(string category, double proportion, double lower, double upper, double clr, double clrSd)
    {
        Category = category;
        Proportion = proportion;
        Lower = lower;
        Upper = upper;
        Clr = clr;
        ClrSd = clrSd;
    }

    /// <summary>The category.</summary>
    public string Category { get; }

    /// <summary>The proportion at the mean log-ratios.</summary>
    public double Proportion { get; }

    /// <summary>The lower end of its 95% interval.</summary>
    public double Lower { get; }

    /// <summary>The upper end of its 95% interval.</summary>
    public double Upper { get; }

    /// <summary>The mean of its centred log-ratio.</summary>
    public double Clr { get; }

    /// <summary>The sd of its centred log-ratio.</summary>
    public double ClrSd { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Category}: {Wording.Show(Proportion, "G4")} ({Wording.Show(Lower, "G4")} to {Wording.Show(Upper, "G4")})";
}
