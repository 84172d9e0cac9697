namespace Fenrir;

/// <summary>The labels of the covariate that a model compares, and how the series have them.</summary>
internal sealed class GroupLabels
{
    /// <summary>Every pair of groups is compared, so the results grow with the square of their number.</summary>
    public const int MostGroups = 20;

    private readonly string covariate;

    public GroupLabels(Compared compared, CountTable counts)
    {
        covariate = compared.Covariate;
        Occasion[] samples = [.. counts.Rows.Where(row => row.Total > 0).Select(row => row.Occasion)];
        RequireLabels(samples);
        BySeries = [.. samples.GroupBy(at => at.Series).Select(own => own.ToArray())];
        Switching = Array.FindAll(BySeries, own => own.DistinctBy(LabelOf).Count() > 1);

        string[] labels = InOrder([.. samples.Select(LabelOf).Distinct()]);
        RequireComparable(labels);
        string[] first =
        [
            .. Switching.SelectMany(own => own.Where(at => at.Time == own[0].Time)).Select(LabelOf).Distinct(),
        ];
        string against = compared.Against ?? (first is [string only] ? only : labels[0]);
        Wording.IndexOf(against, labels, $"label of '{covariate}'");
        All = [against, .. labels.Except([against])];
    }

    /// <summary>The one that the others are measured against comes first.</summary>
    public ImmutableArray<string> All { get; }

    /// <summary>Each series' samples that have counts.</summary>
    public Occasion[][] BySeries { get; }

    /// <summary>Those of the series whose label changes.</summary>
    public Occasion[][] Switching { get; }

    public string LabelOf(Occasion at) => at.Covariates[covariate];

    private static string[] InOrder(string[] labels) =>
        Array.TrueForAll(labels, label => Covariates.IsNumber(label, out _))
            ? [.. labels.OrderBy(Covariates.ParseNumber)]
            : [.. labels.Order(NaturalOrder.Instance)];

    private void RequireLabels(Occasion[] samples)
    {
        Occasion[] unlabelled = Array.FindAll(samples, at => at.Covariates.Find(covariate) is null);
        if (unlabelled.Length == samples.Length)
        {
            throw new InputException(words =>
                $"No sample has a value of '{covariate}' to compare. Read that column, with {words(Setting.Covariate)}."
            );
        }

        if (unlabelled.Length > 0)
        {
            throw new InputException(words =>
                $"'{covariate}' has no label for {Wording.Count(unlabelled.Length, "sample")}, the first in "
                + $"{unlabelled[0]}. Fill those in, or keep only the labelled samples, with {words(Setting.Where)}."
            );
        }
    }

    private void RequireComparable(string[] labels)
    {
        if (labels.Length == 1)
        {
            throw Codes.UnseenEffect.Refuse(
                $"Every sample has the label '{labels[0]}', so there is nothing to compare.",
                "Check the column, and any choice of rows.",
                covariate
            );
        }

        if (labels.Length > MostGroups)
        {
            throw new InputException(words =>
                $"'{covariate}' has {labels.Length} different values, and at most {MostGroups} groups can be compared. "
                + $"Pool them, or for the effect of a number use {words(Setting.Covariate)} alone."
            );
        }
    }
}
