namespace Fenrir;

/// <summary>
/// What each place in a vector of parameters means. Fixed parameters have a place too. Each component's own come first,
/// in order; then the scale of Ξ; then any initial scales.
/// </summary>
internal sealed class ParameterLayout
{
    /// <summary>For each of the components' own parameters, whether that component is shared.</summary>
    private readonly bool[] isShared;

    public ParameterLayout(Model resolved)
    {
        string[] componentNames = [.. resolved.Components.SelectMany(part => part.ParameterNames)];
        IEnumerable<Prior> componentPriors = resolved.Components.SelectMany(part => part.Priors).OfType<Prior>();
        ScaleIndex = componentNames.Length;
        Names = [.. componentNames, "covariance.scale", .. resolved.Starts.SelectMany(start => start.ParameterNames)];
        Priors =
        [
            .. componentPriors,
            resolved.Covariance.Scale!,
            .. resolved.Starts.SelectMany(start => start.Spread.Parameters),
        ];
        isShared = [.. resolved.Components.SelectMany(part => part.Priors.Select(_ => part.Sharing is not null))];
        Learned = [.. Enumerable.Range(0, Count).Where(i => Priors[i].IsLearned)];
    }

    public string[] Names { get; }

    public Prior[] Priors { get; }

    /// <summary>The places of the parameters that are learned.</summary>
    public int[] Learned { get; }

    public int Count => Priors.Length;

    /// <summary>The place of s, the scale of Ξ.</summary>
    public int ScaleIndex { get; }

    public int FirstInitialScale => ScaleIndex + 1;

    public bool IsInitialScale(int place) => place >= FirstInitialScale;

    /// <summary>Whether W is proportional to the parameter at a place.</summary>
    public bool IsStateVariance(int place) => place < ScaleIndex && !Priors[place].IsOfFraction;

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
    public bool GiveSameFilter(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        // The scale of Ξ reaches the filter only through initial scales.
        int relevant = Count > FirstInitialScale ? Count : ScaleIndex;
        return first[..relevant].SequenceEqual(second[..relevant]);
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
        if (place >= ScaleIndex)
        {
            return value is > 0 and < double.PositiveInfinity ? null : Positive;
        }

        if (!Names[place].EndsWith(".variance", StringComparison.Ordinal))
        {
            return value is > 0 and <= 1 ? null : "above 0, and at most 1";
        }

        // Whether a shared component moves at all decides how the density is laid out.
        if (isShared[place] && (value == 0) != (Priors[place].Centre == 0))
        {
            return value == 0 ? Positive : "0, as in the model, since its component is shared";
        }

        return value is >= 0 and < double.PositiveInfinity ? null : "finite, and 0 or more";
    }
}
