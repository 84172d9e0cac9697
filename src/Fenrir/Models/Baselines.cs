namespace Fenrir;

/// <summary>
/// Gives a model the constant that several series have in common. Without it each series' start is drawn about even
/// shares, so what the starts share is taken for noise, or for the effect of whatever differs between the series.
/// </summary>
internal static class Baselines
{
    private const string Name = "baseline";

    public static Model AddedTo(Model model, CountTable counts)
    {
        if (
            (counts.Series.Length < 2 && !model.HasFactors)
            || model.Components.IsEmpty
            || model.InitialStates.All.Any()
        )
        {
            return model;
        }

        Component? ownLevel = model.Components.FirstOrDefault(part => part is { IsLevel: true, Sharing: null });
        bool startsAreOpen =
            ownLevel is { Spread: null }
            && model.Spread is null
            && model.LearnsAnything
            && !model.Components.Any(part => part is { IsLevel: true, Sharing: not null });
        IEnumerable<Sharing> ofEffects = model
            .Components.Where(part => ComparesSeries(part, counts))
            .Select(part => part.Sharing)
            .OfType<Sharing>();

        List<Component> components = [.. model.Components];
        foreach (Sharing sharing in startsAreOpen || model.HasFactors ? ofEffects.Prepend(Sharing.ByAll) : ofEffects)
        {
            if (!components.Exists(part => part.IsLevel && part.Sharing == sharing))
            {
                Component baseline = Component.Level(0.0, UnusedName(sharing, components)).AsPartOf(ownLevel?.Name);
                components.Add(sharing.Covariate is { } group ? baseline.SharedBy(group) : baseline.Shared());
            }
        }

        return model.WithComponents(components);
    }

    private static bool ComparesSeries(Component part, CountTable counts)
    {
        if (part is not RegressionComponent)
        {
            return part is Intervention { Series.IsEmpty: false };
        }

        HashSet<string?>[] values =
        [
            .. counts
                .Rows.GroupBy(row => row.Occasion.Series, row => row.Occasion.Covariates.Find(part.Name))
                .Select(own => own.ToHashSet()),
        ];
        return !Array.TrueForAll(values, values[0].SetEquals);
    }

    public static string UnusedName(Sharing sharing, List<Component> components)
    {
        string name = sharing.Covariate is { } group ? $"{group}.{Name}" : Name;
        while (components.Exists(part => part.Name == name || part.StateNames.Contains(name)))
        {
            name = $"common.{name}";
        }

        return name;
    }
}
