namespace Fenrir;

/// <summary>
/// The variances that one parameter stands for: one for each category, and perhaps one for the factors. The parameter
/// gives their typical value: docs/factor-model.md, "Priors".
/// </summary>
/// <param name="Place">The parameter's place, by which the group is known.</param>
/// <param name="IsRatio">Whether the parameter is its typical value over that of the noise.</param>
/// <param name="Varies">Whether categories differ in it.</param>
/// <param name="Prior">That of the parameter.</param>
/// <param name="FactorPrior">That of the factors' own parameter. Null where they have no such variance.</param>
internal sealed record VarianceGroup(int Place, bool IsRatio, bool Varies, Prior Prior, Prior? FactorPrior)
{
    /// <summary>
    /// A factor's variances are about this much lower on the log scale, since its loadings multiply them.
    /// </summary>
    private const double FactorDiscount = 2;
    private const double FactorLogSd = 2.5;

    public DepartureTails? Tails { get; init; }

    public static VarianceGroup OfNoise(ParameterLayout layout) =>
        new(
            layout.ScaleIndex,
            IsRatio: false,
            Varies: true,
            layout.Priors[layout.ScaleIndex],
            Discounted(layout.Priors[layout.ScaleIndex])
        );

    /// <summary>The groups of a layer's shocks and starts.</summary>
    public static IEnumerable<VarianceGroup> Of(StateLayer layer, bool isOwn)
    {
        Prior[] priors = layer.Space.Parameters.Priors;
        foreach (int place in layer.ShockGroups.Distinct())
        {
            yield return new(place, IsRatio: true, Varies: true, priors[place], isOwn ? priors[place] : null)
            {
                Tails = DepartureTails.OfSteps,
            };
        }

        foreach (StateSpace.Part part in layer.Space.Parts)
        {
            for (int state = 0; state < part.States; state++)
            {
                int place = layer.StartGroups[part.FirstState + state];
                bool isBaseline = part.Component.IsLevel && state == 0;
                bool varies = isOwn || (priors[place].IsLearned && !isBaseline);
                bool movesFactors = isOwn && !part.Component.IsEffect;
                bool carriesEffect = isOwn && priors[place].IsLearned && layer.Space.Model.HasSharedEffect;
                yield return new(
                    place,
                    IsRatio: false,
                    varies,
                    priors[place],
                    movesFactors ? Discounted(priors[place]) : null
                )
                {
                    Tails = carriesEffect ? DepartureTails.BetweenSeries : null,
                };
            }
        }
    }

    private static Prior Discounted(Prior prior) =>
        Prior.LogNormal(Math.Log(prior.Centre) - FactorDiscount, FactorLogSd);
}
