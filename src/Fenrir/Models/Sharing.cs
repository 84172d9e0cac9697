namespace Fenrir;

/// <summary>Which series have one copy of a component's states between them.</summary>
/// <param name="Covariate">Those with the same label of this covariate, or if null all of them.</param>
internal sealed record Sharing(string? Covariate)
{
    public static Sharing ByAll { get; } = new((string?)null);

    /// <summary>The label of the copy that a series has. It is empty where all share one.</summary>
    public string LabelOf(Occasion at) =>
        Covariate is null
            ? ""
            : at.Covariates.Find(Covariate)
                ?? throw new InputException(
                    $"Covariate '{Covariate}' has no value in {at}. The model needs it to tell which series share "
                        + "their states: supply it."
                );

    public override string ToString() => Covariate is null ? "shared" : $"shared by {Covariate}";
}
