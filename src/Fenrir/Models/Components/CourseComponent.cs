namespace Fenrir;

/// <summary>
/// How the effect of each label departs from its mean, over the time since a series switched to that label. It is
/// linear between knots, and a state is its rise from one knot to the next. It averages to 0 over the samples that have
/// the label, so the regression beside it stays the mean effect.
/// </summary>
internal sealed class CourseComponent : Component
{
    private const int MostKnots = 8;

    private Spells? spells;

    /// <summary>For each label and knot, the mean of that ramp over the label's samples.</summary>
    private double[][] meanRamps = [];

    public CourseComponent(string covariate, IEnumerable<double>? knots)
        : base($"{covariate}.course")
    {
        Covariate = covariate;
        Knots = [.. knots ?? []];
        if (Knots.Where((knot, i) => !(double.IsFinite(knot) && knot > (i == 0 ? 0 : Knots[i - 1]))).Any())
        {
            throw new InputException($"The knots of '{Name}' must be steps since the switch, above 0 and rising.");
        }
    }

    public string Covariate { get; }

    /// <summary>All but the baseline. Empty until it is resolved.</summary>
    public ImmutableArray<string> Labels { get; private set; } = [];

    /// <summary>In steps since the switch, after the one at 0. Empty until they are settled.</summary>
    public ImmutableArray<double> Knots { get; private set; }

    internal override string[] StateNames =>
        Labels.IsEmpty
            ? [Name]
            : [.. from label in Labels from knot in Enumerable.Range(1, Knots.Length) select $"{Name}.{label}.{knot}"];

    /// <summary>A tracker sees one sample at a time, and keeps no record of switches.</summary>
    public InputException CannotTrack() =>
        new(
            $"A model with '{Name}' cannot be tracked, since that needs the time of each switch. To hold the effect "
                + $"constant, fit a model that compares nothing, and whose regression on '{Covariate}' has an initial "
                + $"scale, such as {Wording.Show(Defaults.SingleEffectVariance)}."
        );

    /// <summary>Writes this part of F into zeros, for so many steps since the switch to a label.</summary>
    public void Observe(string label, double stepsSince, Span<double> f)
    {
        int place = Labels.IndexOf(label);
        for (int knot = 0; place >= 0 && knot < Knots.Length; knot++)
        {
            f[(place * Knots.Length) + knot] = Ramp(knot, stepsSince) - meanRamps[place][knot];
        }
    }

    /// <summary>After a switch that the table lacks, the mean effect holds.</summary>
    internal override void Observe(in Moment at, Span<double> f)
    {
        if (at.Covariates.Find(Covariate) is { } label && spells!.StepsSince(at.Series, label, at.Time) is { } steps)
        {
            Observe(label, steps, f);
        }
    }

    private protected override Component FitTo(Resolution context)
    {
        CountTable counts = context.Counts ?? throw CannotTrack();
        Component? regression = context.Model.Components.FirstOrDefault(part => part.Name == Covariate);
        if (regression?.Resolve(context) is not RegressionComponent { Levels.IsEmpty: false } effect || Sharing is null)
        {
            throw new InputException(
                $"'{Name}' must be shared, and needs a regression on the labels of '{Covariate}' beside it."
            );
        }

        var copy = (CourseComponent)Copy();
        copy.Labels = effect.Levels[1..];
        copy.spells = new Spells(counts, Covariate, context.Step);
        double[][] steps =
        [
            .. copy.Labels.Select(label => copy.spells.Samples(label).Select(at => at.Steps).ToArray()),
        ];
        copy.Knots = Knots.IsEmpty ? KnotsFor(steps.SelectMany(own => own)) : Knots;
        copy.meanRamps = Array.ConvertAll(steps, copy.MeanRamps);
        return copy;
    }

    private protected override string Detail() => " (over the time since the switch)";

    /// <summary>
    /// A response changes fastest at first, so where there must be fewer knots they are closest there.
    /// </summary>
    private ImmutableArray<double> KnotsFor(IEnumerable<double> stepsSince)
    {
        double[] seen = [.. stepsSince.Where(steps => steps > 0).Distinct().Order()];
        if (seen.Length == 0)
        {
            throw new InputException($"No series keeps a label for two times, so '{Name}' is not seen. Leave it out.");
        }

        int spare = Math.Max(0, seen.Length - MostKnots);
        return
        [
            .. Enumerable
                .Range(1, seen.Length - spare)
                .Select(knot => seen[knot - 1 + (spare * knot * knot / (MostKnots * MostKnots))]),
        ];
    }

    /// <summary>Summed in order of size, so that the order of the rows cannot change a digit.</summary>
    private double[] MeanRamps(double[] stepsSince) =>
        [
            .. Knots.Select(
                (_, knot) => stepsSince.Order().Select(steps => Ramp(knot, steps)).DefaultIfEmpty().Average()
            ),
        ];

    private double Ramp(int knot, double stepsSince)
    {
        double start = knot == 0 ? 0 : Knots[knot - 1];
        return Math.Clamp((stepsSince - start) / (Knots[knot] - start), 0, 1);
    }
}
