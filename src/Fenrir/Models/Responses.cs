namespace Fenrir;

/// <summary>
/// Gives each series its own response beside a shared effect that changes within several. Without it every sample
/// would count as new evidence of the common effect, though series that respond differently each give only one piece.
/// </summary>
internal static class Responses
{
    public static Model AddedTo(Model model, CountTable counts)
    {
        Component[] responses =
        [
            .. from part in model.Components
            where part is { AdmitsResponses: true, DeclinesResponses: false }
            where !model.Components.OfType<ResponseComponent>().Any(response => response.EffectName == part.Name)
            where ChangesWithinSeveral(part, counts)
            select Component.Response(part.Name),
        ];

        // A model that is fixed stays so, since densities and independent draws need that.
        return responses.Length == 0 || !model.LearnsAnything
            ? model
            : model.WithComponents([.. model.Components, .. responses]);
    }

    private static bool ChangesWithinSeveral(Component effect, CountTable counts)
    {
        string? ValueAt(Occasion at) =>
            effect is Intervention shift
                ? $"{shift.Touches(at.Series) && at.Time >= shift.Time}"
                : at.Covariates.Find(effect.Name);

        return counts
                .Rows.Where(row => row.Total > 0)
                .GroupBy(row => row.Occasion.Series, row => ValueAt(row.Occasion))
                .Count(own => own.Distinct().Count() > 1) > 1;
    }
}
