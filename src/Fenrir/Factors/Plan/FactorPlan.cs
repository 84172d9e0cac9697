namespace Fenrir;

/// <summary>
/// A design under the factor model: its layers, its variances, and the columns of each category's regression. Those are
/// the fixed layers' starts, then the factors, and then the shared layers' directions.
/// </summary>
internal sealed class FactorPlan
{
    /// <summary>The shape and the scale of the inverse-gamma prior of γ and κ: a t with 4 degrees of freedom.</summary>
    public const double TailShape = 2;

    /// <summary>The mean of that prior. A normal with this variance has the t's 95% interval too.</summary>
    public const double MeanTail = TailShape / (TailShape - 1);

    /// <summary>
    /// The same for the squared scale of a series' own level shift, which makes it Cauchy. With tails no heavier than
    /// κ's, one series' large shift would be taken for a jump that happened to fall at its time.
    /// </summary>
    public const double ShiftShape = 0.5;

    public FactorPlan(Design design)
    {
        Design = design;
        Layers = Layers.Of(design, design.Schedule);
        Factors = design.Space.Model.Covariance.Factors!.Value;
        Directions = Layers.Others.ToDictionary(layer => layer, layer => PathDirection.Of(layer, Layers.Shared.Length));
        IEnumerable<int> GroupsOf(StateLayer[] layers) =>
            layers.SelectMany(layer => Directions[layer]).Select(direction => direction.Group);

        FirstFactor = GroupsOf(Layers.Fixed).Count();
        ColumnGroups =
        [
            .. GroupsOf(Layers.Fixed),
            .. Enumerable.Repeat(Volatility, Factors),
            .. GroupsOf(Layers.Shared),
        ];
        IEnumerable<VarianceGroup> groups = VarianceGroup
            .Of(Layers.Own, isOwn: true)
            .Concat(Layers.Others.SelectMany(layer => VarianceGroup.Of(layer, isOwn: false)));
        Groups = [VarianceGroup.OfNoise(Parameters), .. groups.DistinctBy(group => group.Place)];
        var steps = new LayerSteps(Layers.Own);
        Jumping = steps.JumpEntry < 0 ? -1 : Layers.Own.ShockGroups[Layers.Own.JumpCoordinate];
        Gaps = [.. Enumerable.Range(0, Samples).Select(t => Jumping < 0 ? 0 : steps.GapAt(t))];
        HasKappa = Array.ConvertAll(Gaps, gap => gap > 0);
        IEnumerable<int> varying = Groups.Where(group => group.Varies).Select(group => group.Place);
        OwnGroups = [.. varying.Except(Layers.Shared.SelectMany(layer => layer.ShockGroups))];
    }

    public static Prior TailPrior { get; } = Prior.InverseGamma(TailShape, TailShape);

    public Design Design { get; }

    /// <summary>One for each of a series' own level shifts, in each series.</summary>
    public int ShiftScales => Layers.Own.Shifts.Length * Layers.Own.Runs.Length;

    public ParameterLayout Parameters => Design.Space.Parameters;

    public int Samples => Design.Samples;

    public int Categories => Design.Categories;

    /// <summary>
    /// Whether the categories are too few to fix the offsets and the factors. The moves of the samples then cost the
    /// most, and the variances mix the worst.
    /// </summary>
    public bool IsNarrow => Categories <= 48;

    /// <summary>
    /// Whether the samples are too few to say much of a variance. A run then waits for the variances.
    /// </summary>
    public bool IsShort => Samples <= 150;

    /// <summary>K.</summary>
    public int Factors { get; }

    public Layers Layers { get; }

    public Dictionary<StateLayer, PathDirection[]> Directions { get; }

    /// <summary>That of the noise comes first.</summary>
    public VarianceGroup[] Groups { get; }

    /// <summary>
    /// Those that vary, and whose values the series' own layer can integrate out: all but shared shocks.
    /// </summary>
    public int[] OwnGroups { get; }

    /// <summary>The group whose shocks κ scales, or −1.</summary>
    public int Jumping { get; }

    /// <summary>The length of the step to each sample, as the variance of the level that may jump counts it.</summary>
    public double[] Gaps { get; }

    /// <summary>Whether each sample has a step to scale. A replicate has none.</summary>
    public bool[] HasKappa { get; }

    /// <summary>The group of the noise.</summary>
    public int Noise => Parameters.ScaleIndex;

    /// <summary>The place, after all groups, of a category's volatility a. It is its loadings' log variance.</summary>
    public int Volatility => Parameters.Count;

    /// <summary>The group of each column's coefficient.</summary>
    public int[] ColumnGroups { get; }

    public int Columns => ColumnGroups.Length;

    /// <summary>The column of the first factor.</summary>
    public int FirstFactor { get; }

    public static double DrawShiftScale(ref RandomSource random) => 1 / Math.Abs(NormalSampler.Next(ref random));

    public int FirstColumnOf(StateLayer layer) =>
        Layers.Others.TakeWhile(other => other != layer).Sum(other => Directions[other].Length)
        + (layer.Moves ? Factors : 0);

    /// <summary>
    /// The prior speaks of the scales of two t distributions. Results give the level's variance as a multiple of the
    /// noise's, so they allow for the mean κ and γ. Unusual ones are listed apart, and here count only as that limit.
    /// </summary>
    public void Restate(ReadOnlySpan<float> gammas, ReadOnlySpan<float> kappas, Span<double> parameters)
    {
        if (Jumping >= 0 && Parameters.Priors[Jumping].IsLearned)
        {
            parameters[Jumping] *= BoundedMean(kappas, HasKappa) / BoundedMean(gammas, []);
        }
    }

    public VarianceGroup GroupAt(int place)
    {
        int index = 0;
        while (Groups[index].Place != place)
        {
            index++;
        }

        return Groups[index];
    }

    private static double BoundedMean(ReadOnlySpan<float> tails, ReadOnlySpan<bool> counts)
    {
        (double sum, int count) = (0, 0);
        for (int t = 0; t < tails.Length; t++)
        {
            if (counts.IsEmpty || counts[t])
            {
                sum += Math.Min(tails[t], SampleResidual.UnusualFactor);
                count++;
            }
        }

        return sum / count;
    }
}
