namespace Fenrir.Cli;

/// <summary>What the user should know of a table and a model, before the work begins.</summary>
internal static class InputWarnings
{
    public static void SayNotes(this Terminal terminal, CountTable counts) => terminal.Say(counts.Messages);

    /// <summary>A warning for each covariate of the table that no component of the model uses.</summary>
    public static IEnumerable<string> UnusedCovariates(Model model, CountTable counts)
    {
        // A column answers to its name in any letter case.
        IEnumerable<string> unused = counts
            .Rows.SelectMany(row => row.Occasion.Covariates.Names)
            .Except(model.CovariateNames, StringComparer.OrdinalIgnoreCase);
        return unused.Select(name =>
            $"The model does not use the covariate '{name}', so it has no effect on the results. "
            + $$"""Add { "kind": "regression", "covariate": "{{name}}" } to the components of a --model file, """
            + "or name the column with --ignore instead of --covariate. Keep it as it is for a contrast of its groups."
        );
    }
}
