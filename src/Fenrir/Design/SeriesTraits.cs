namespace Fenrir;

/// <summary>
/// The covariates of shared components that never change within a series, such as a trial's arm. A series keeps them at
/// any time that is asked for, so they need not be given again.
/// </summary>
internal sealed class SeriesTraits
{
    private readonly Dictionary<string, Covariates> bySeries;

    /// <summary>The labels of each covariate that says which series share their states.</summary>
    private readonly Dictionary<string, string[]> groups;

    public SeriesTraits(Model model, CountTable counts)
    {
        IGrouping<string, Occasion>[] series = [.. counts.Rows.Select(row => row.Occasion).GroupBy(at => at.Series)];
        bySeries = series.ToDictionary(own => own.Key, own => own.First().Covariates);
        groups = model.GroupingCovariates.ToDictionary(name => name, name => LabelsOf(name, counts));
        foreach (Occasion at in counts.Rows.Select(row => row.Occasion))
        {
            CheckGroups(at);
        }

        IEnumerable<string> sharedEffects = model
            .Components.OfType<RegressionComponent>()
            .Where(part => part.Sharing is not null && series.Length > 1)
            .Select(part => part.Name);
        bool IsConstant(string name) => series.All(own => own.DistinctBy(at => at.Covariates.Find(name)).Count() == 1);
        Names = [.. groups.Keys.Union(sharedEffects.Where(IsConstant))];
    }

    public ImmutableArray<string> Names { get; }

    /// <summary>The occasion with any of its series' traits that it lacks.</summary>
    public Occasion Complete(Occasion at)
    {
        Covariates covariates = at.Covariates;
        Covariates own = bySeries.GetValueOrDefault(at.Series, Covariates.None);
        foreach (string name in Names)
        {
            if (covariates.Find(name) is null && own.Find(name) is { } value)
            {
                covariates = covariates.With(name, value);
            }
        }

        Occasion whole = covariates == at.Covariates ? at : new Occasion(at.Time, at.Series, covariates);
        CheckGroups(whole);
        return whole;
    }

    public void RequireKnownGroups(Occasion at)
    {
        foreach ((string name, string[] labels) in groups)
        {
            Wording.IndexOf(new Sharing(name).LabelOf(at), labels, $"value of '{name}'");
        }
    }

    private static string[] LabelsOf(string name, CountTable counts) =>
        [.. counts.Rows.Select(row => new Sharing(name).LabelOf(row.Occasion)).Distinct()];

    private void CheckGroups(Occasion at)
    {
        RequireKnownGroups(at);
        foreach (string name in groups.Keys)
        {
            string label = new Sharing(name).LabelOf(at);

            if (bySeries.TryGetValue(at.Series, out Covariates? first) && first.Find(name) != label)
            {
                throw new InputException(
                    $"Covariate '{name}' is '{label}' in {at}, but '{first.Find(name)}' at that series' start. States "
                        + "can be shared only by a covariate that stays the same within a series. For one that "
                        + "changes, use a shared regression on it."
                );
            }
        }
    }
}
