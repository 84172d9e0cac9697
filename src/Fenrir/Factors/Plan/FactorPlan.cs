namespace Fenrir;

/// <summary>
/// A design under the factor model: its layers, its variances, and the columns of each category's regression. Those are
/// the fixed layers' starts, then the factors, and then the shared layers' directions.
/// </summary>
internal sealed class FactorPlan
{
    /// <summary>The shape and the scale of the inverse-gamma prior of γ and κ: a t with 4 degrees of freedom.</summary>
    public const double TailShape = 2;

    public FactorPlan(Design design)
    {
        Design = design;
        Layers = Layers.Of(design, design.Schedule);
        Factors = design.Space.Model.Covariance.Factors!.Value;
        Directions = Layers.Others.ToDictionary(layer => layer, Direction.Of);
        IEnumerable<int> GroupsOf(Layer[] layers) =>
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
    }

    public static Prior TailPrior { get; } = Prior.InverseGamma(TailShape, TailShape);

    public Design Design { get; }

    public ParameterLayout Parameters => Design.Space.Parameters;

    public int Samples => Design.Samples;

    public int Categories => Design.Categories;

    /// <summary>K.</summary>
    public int Factors { get; }

    public Layers Layers { get; }

    public Dictionary<Layer, Direction[]> Directions { get; }

    /// <summary>That of the noise comes first.</summary>
    public VarianceGroup[] Groups { get; }

    /// <summary>The group of the noise.</summary>
    public int Noise => Parameters.ScaleIndex;

    /// <summary>The place, after all groups, of a category's volatility a. It is its loadings' log variance.</summary>
    public int Volatility => Parameters.Count;

    /// <summary>The group of each column's coefficient.</summary>
    public int[] ColumnGroups { get; }

    public int Columns => ColumnGroups.Length;

    /// <summary>The column of the first factor.</summary>
    public int FirstFactor { get; }

    public int FirstColumnOf(Layer layer) =>
        Layers.Others.TakeWhile(other => other != layer).Sum(other => Directions[other].Length)
        + (layer.Moves ? Factors : 0);

    public VarianceGroup GroupAt(int place)
    {
        int index = 0;
        while (Groups[index].Place != place)
        {
            index++;
        }

        return Groups[index];
    }
}
