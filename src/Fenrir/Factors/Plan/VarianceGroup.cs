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
    /// <summary>The degrees of freedom of a departure that has heavy tails.</summary>
    public const double DepartureFreedom = 4;

    /// <summary>
    /// A factor's variances are about this much lower on the log scale, since its loadings multiply them.
    /// </summary>
    private const double FactorDiscount = 2;
    private const double FactorLogSd = 2.5;

    /// <summary>
    /// Whether a category's departure from the typical value is Student's t, and not normal. That is for the variances
    /// on which an effect's interval rests, since one category may have far more of those than all the rest.
    /// </summary>
    public bool HasHeavyTails { get; init; }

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
        Model model = layer.Space.Model;
        bool isGroupCurve = layer.Space.Parts.Any(part => model.Compared?.IsModelledBy(part.Component) == true);
        foreach (int place in layer.ShockGroups.Distinct())
        {
            yield return new(place, IsRatio: true, Varies: true, priors[place], isOwn ? priors[place] : null)
            {
                HasHeavyTails = isGroupCurve,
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
                yield return new(
                    place,
                    IsRatio: false,
                    varies,
                    priors[place],
                    movesFactors ? Discounted(priors[place]) : null
                )
                {
                    HasHeavyTails = isOwn && model.HasSharedEffect,
                };
            }
        }
    }

    /// <summary>The log prior of a departure, up to a constant, from its square in units of σ.</summary>
    public double LogPriorOf(double square) =>
        -0.5 * (HasHeavyTails ? (DepartureFreedom + 1) * Math.Log(1 + (square / DepartureFreedom)) : square);

    /// <inheritdoc cref="LogPriorOf(double)"/>
    [MethodImpl(Jit.Inline)]
    public T LogPriorOf<T>(T square)
        where T : unmanaged, IPack<T> =>
        HasHeavyTails
            ? T.Of(-0.5 * (DepartureFreedom + 1)) * PackMath<T>.Log(T.Fma(square, T.Of(1 / DepartureFreedom), T.Of(1)))
            : T.Of(-0.5) * square;

    private static Prior Discounted(Prior prior) =>
        Prior.LogNormal(Math.Log(prior.Centre) - FactorDiscount, FactorLogSd);
}
