namespace Fenrir;

/// <content>Filling in a model's defaults, and fixing what it learned.</content>
public sealed partial class Model
{
    /// <summary>Whether the step was chosen from the data and not by the user.</summary>
    internal bool StepIsDefault { get; private set; }

    internal bool LearnsAnything
    {
        get
        {
            IEnumerable<Prior?> priors = Components.SelectMany(part => part.Priors).Append(Covariance.Scale);
            IEnumerable<InitialSpread?> spreads = Components.Select(part => part.Spread).Append(Spread);
            return priors.Any(prior => prior is null or { IsLearned: true })
                || spreads.Any(spread => spread is { IsLearned: true });
        }
    }

    /// <summary>For a resolved model: all its states in order, by the diagonal of C₀ that they share.</summary>
    internal IEnumerable<InitialStateGroup> Starts =>
        Components.IsEmpty
            ? [new InitialStateGroup("states", MatrixStateNames, Spread!)]
            : Components.Select(part => part.Start).OfType<InitialStateGroup>();

    /// <summary>A copy with every default filled in, checked against the data if there are any.</summary>
    internal Model Resolve(int categories, CountTable? counts)
    {
        if (counts is not null)
        {
            foreach (string series in Matrices.Named.Keys.Concat(InitialStates.Named.Keys))
            {
                Wording.IndexOf(series, counts.Series, "series, as the model asks, called");
            }
        }

        if (HasFactors && StatedInPapersTerms() is { } stated)
        {
            throw OnlyWithFullCovariance(stated);
        }

        var context = new Resolution(this, counts, Step ?? StepFor(counts), categories);
        Model copy = Copy();
        copy.Step = context.Step;
        copy.StepIsDefault = StepIsDefault || Step is null;
        copy.ComponentsAreDefault = false;
        if (Components.IsEmpty)
        {
            copy.Spread ??= Defaults.Spread([Defaults.InitialLevelVariance], context.LearnsStarts);
        }
        else
        {
            copy.Components = CheckComponents(Components.Select(part => part.Resolve(context)));
        }

        copy.Covariance = Covariance.Resolve(categories, counts?.Rows.Count(row => row.Total > 0) ?? 0);
        return copy;
    }

    /// <summary>A copy whose ν follows the table, if it is the default for so many categories.</summary>
    internal Model WithCovarianceForAnyWidth(int categories) => WithCovariancePrior(Covariance.ForAnyWidth(categories));

    /// <summary>A copy that remembers that its step was a default, as a saved fit's does.</summary>
    internal Model WithStepAsDefault() => Change(copy => copy.StepIsDefault = true);

    /// <summary>
    /// A copy of a resolved model with its parameters fixed, given as its <see cref="ParameterLayout"/> orders them.
    /// </summary>
    internal Model Fix(double[] values)
    {
        var layout = new ParameterLayout(this);
        double scale = layout.ScaleIn(values);
        Model copy = Copy();
        copy.Components = [.. Components.Select(FixComponent)];
        copy.Spread = Components.IsEmpty ? FixSpread(Starts.Single()) : null;
        copy.Covariance = Covariance.WithScale(scale);
        return copy;

        double ValueOf(InitialStateGroup group, Parameter parameter) => values[layout.PlaceOf(group.Name, parameter)];

        Component FixComponent(Component part) =>
            part.Start is { } start
                ? part.WithPriors(part.Parameters.Select(parameter => Prior.Fixed(ValueOf(start, parameter))))
                    .WithSpread(FixSpread(start))
                : part;

        InitialSpread FixSpread(InitialStateGroup start) =>
            HasFactors
                ? InitialSpread.OfScales(
                    start.Parameters.Select(own => Prior.Fixed(ValueOf(start, own))),
                    "An initial scale"
                )
            : start.Spread.IsScale
                ? InitialSpread.OfVariances(
                    start.Parameters.Select(own => ValueOf(start, own) / scale),
                    "An initial variance"
                )
            : start.Spread;
    }

    /// <summary>Something that it says which has a meaning only beside a full Σ.</summary>
    private string? StatedInPapersTerms() =>
        Components.IsEmpty ? "raw matrices"
        : InitialStates.All.Any() ? "initial states"
        : Components.Select(part => part.Spread).Append(Spread).Any(spread => spread is { IsScale: false })
            ? "an initial variance"
        : null;

    /// <summary>Raw matrices are written for a step that the user had in mind, which on numeric times is 1.</summary>
    private TimeStep StepFor(CountTable? counts) =>
        counts is null || (Components.IsEmpty && !counts.Rows[0].Occasion.Time.IsCalendar)
            ? 1.0
            : DefaultStep.For(counts);
}
