namespace Fenrir;

/// <summary>
/// What each place in a vector of parameters means. Fixed parameters have a place too. Saved fits hold them in this
/// order, which nothing else may rely on: ask for a parameter's kind, or for its place.
/// </summary>
internal sealed class ParameterLayout
{
    private readonly Entry[] entries;
    private readonly bool hasInitialScales;

    public ParameterLayout(Model resolved)
    {
        entries =
        [
            .. from part in resolved.Components
            from own in part.Parameters.Zip(part.Priors)
            select new Entry(part.Name, own.First, own.Second!, IsShared: part.Sharing is not null),
            new Entry("", Parameter.CovarianceScale, resolved.Covariance.Scale!),
            .. from start in resolved.Starts
            from own in start.Parameters.Zip(start.Spread.Parameters)
            select new Entry(start.Name, own.First, own.Second),
        ];
        All = Array.ConvertAll(entries, entry => entry.Parameter);
        Names = Array.ConvertAll(All, parameter => parameter.Name);
        Priors = Array.ConvertAll(entries, entry => entry.Prior);

        hasInitialScales = Array.Exists(All, parameter => parameter.Kind == ParameterKind.InitialScale);
        ScaleIndex = Array.IndexOf(All, Parameter.CovarianceScale);
        Learned = [.. Enumerable.Range(0, Count).Where(i => Priors[i].IsLearned)];
        Reported =
        [
            .. Enumerable.Range(0, Count).Where(i => !resolved.HasFactors || !(IsInitialScale(i) || IsOfBaseline(i))),
        ];

        bool IsOfBaseline(int place) =>
            resolved.Components.Any(part =>
                part is { PartOf: not null, IsConstant: true } && part.Name == entries[place].Component
            );
    }

    public Parameter[] All { get; }

    public string[] Names { get; }

    public Prior[] Priors { get; }

    /// <summary>The places of the parameters that are learned.</summary>
    public int[] Learned { get; }

    /// <summary>
    /// The places of those that results give. The factor model leaves out its initial scales, since the data hardly
    /// tell them from the factors' own, and the variance 0 of the baseline that it adds.
    /// </summary>
    public int[] Reported { get; }

    public int Count => Priors.Length;

    /// <summary>The place of s, the scale of Ξ.</summary>
    public int ScaleIndex { get; }

    public int PlaceOf(string component, Parameter parameter) =>
        Array.FindIndex(entries, entry => entry.Component == component && entry.Parameter == parameter);

    public bool IsInitialScale(int place) => All[place].Kind == ParameterKind.InitialScale;

    /// <summary>Whether W is proportional to the parameter at a place.</summary>
    public bool IsStateVariance(int place) => All[place].Kind == ParameterKind.Variance;

    public double ScaleIn(ReadOnlySpan<double> values) => values[ScaleIndex];

    /// <summary>The log density of the learned ones on their unbounded scales.</summary>
    public double LogPrior(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (int i in Learned)
        {
            sum += Priors[i].LogDensity(Priors[i].ToUnbounded(values[i]));
        }

        return sum;
    }

    /// <summary>A typical value of each: the fixed one, or the centre of its prior.</summary>
    public double[] Central() => Array.ConvertAll(Priors, prior => prior.Centre);

    /// <summary>Whether two vectors give the same G, W and C₀, so that the filter need not run again.</summary>
    [MethodImpl(Jit.Hot)]
    public bool GiveSameFilter(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        for (int i = 0; i < Count; i++)
        {
            // The scale of Ξ reaches the filter only through initial scales.
            if (!first[i].Equals(second[i]) && (hasInitialScales || i != ScaleIndex))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Refuses a user's values that the model could not have had.</summary>
    [MethodImpl(Jit.Hot)]
    public void Check(ReadOnlySpan<double> values)
    {
        if (values.Length != Count)
        {
            throw new InputException(
                $"There are {values.Length} parameters, but the model has {Count}: {Wording.List(Names)}. "
                    + "Give one for each."
            );
        }

        for (int i = 0; i < Count; i++)
        {
            if (RuleBrokenBy(i, values[i]) is { } rule)
            {
                throw new InputException($"'{Names[i]}' is {Wording.Show(values[i])}. It must be {rule}.");
            }
        }
    }

    public void RequireFixed(string purpose)
    {
        if (Learned.Length > 0)
        {
            string learned = Wording.List(Learned.Select(i => Names[i]));
            throw new InputException(
                $"{purpose} needs every parameter fixed, but the model learns {learned}. "
                    + "Give numbers for them, or use a fit's FittedModel()."
            );
        }
    }

    private string? RuleBrokenBy(int place, double value)
    {
        const string Positive = "finite, and above 0";
        if (All[place].Kind is ParameterKind.Scale or ParameterKind.InitialScale)
        {
            return value is > 0 and < double.PositiveInfinity ? null : Positive;
        }

        if (All[place].IsFraction)
        {
            return value is > 0 and <= 1 ? null : "above 0, and at most 1";
        }

        // Whether a shared component moves at all decides how the density is laid out.
        if (entries[place].IsShared && (value == 0) != (Priors[place].Centre == 0))
        {
            return value == 0 ? Positive : "0, as in the model, since its component is shared";
        }

        return value is >= 0 and < double.PositiveInfinity ? null : "finite, and 0 or more";
    }

    private sealed record Entry(string Component, Parameter Parameter, Prior Prior, bool IsShared = false);
}
