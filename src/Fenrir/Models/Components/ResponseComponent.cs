namespace Fenrir;

/// <summary>
/// How far each series' own response to a shared regression or level shift departs from the common effect: a random
/// slope.
/// </summary>
internal sealed class ResponseComponent(string effectName) : Component(effectName + Suffix)
{
    private const string Suffix = ".own";

    public string EffectName => effectName;

    /// <summary>The shared component, resolved. Null until this one is.</summary>
    public Component? Effect { get; private set; }

    internal override string[] StateNames =>
        Effect is null ? [Name] : Array.ConvertAll(Effect.StateNames, state => state + Suffix);

    internal override double[] UsualInitialVariances => Effect!.UsualInitialVariances;

    internal override void Observe(in Moment at, Span<double> f) => Effect!.Observe(at, f);

    private protected override Component FitTo(Resolution context)
    {
        Component effect = context.Model.Components.FirstOrDefault(part =>
            part.Name == effectName && part.AdmitsResponses
        )
            ?? throw new InputException(
                $"The model has a response to '{effectName}', but no shared regression or level shift of that name. "
                    + "Add one, or leave the response out."
            );
        var copy = (ResponseComponent)Copy();
        copy.Effect = effect.Resolve(context);
        return copy;
    }

    private protected override string Detail() => " (each series' own response)";
}
