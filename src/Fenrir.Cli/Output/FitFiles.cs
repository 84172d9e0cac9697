using System.Runtime.CompilerServices;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>Writes each file of a fit's folder.</summary>
internal sealed class FitFiles(StagedFolder staged, Posterior posterior, ResultView view, Terminal terminal)
{
    /// <summary>Past this many coordinates Σ has more entries than anyone reads.</summary>
    private const int MostInCovariance = 300;

    private readonly Coordinates coordinates = view.Coordinates;
    private readonly CancellationToken cancellation = terminal.Cancellation;

    /// <summary>What the writing of the files had to say.</summary>
    public List<Message> Messages { get; } = [];

    public void WriteDraws(SourceColumns columns) =>
        staged.Write(FitFile.NameInFolder, stream => FitFile.Write(stream, posterior, columns, cancellation));

    public void WriteParameters()
    {
        Summary parameters = posterior.Parameters().Summarize(cancellation);
        staged.Write("parameters.csv", stream => ResultTables.WriteParameters(stream, parameters));
    }

    /// <summary>Writes the states, the composition, the components and Σ.</summary>
    public FitSummaries WriteTables(Posterior shown, bool quiet)
    {
        IEnumerable<string>? inCovariance = CommonestIfTooMany();
        FitSummaries tables = terminal.WithProgress(quiet, progress =>
            shown.Summarize(coordinates, inCovariance, progress, cancellation)
        );
        WriteByOccasion("states.csv", "state", [.. shown.StateNames.Zip(tables.States)]);
        WriteByOccasion("composition.csv", null, [("", tables.Proportions)]);
        if (!tables.Contributions.IsEmpty)
        {
            WriteByOccasion("components.csv", "component", [.. shown.ComponentNames.Zip(tables.Contributions)]);
        }

        staged.Write("covariance.csv", stream =>
            ResultTables.WriteCovariance(stream, tables.Covariance, tables.Correlations)
        );
        if (posterior.Model.HasFactors)
        {
            staged.Write("residuals.csv", stream => ResultTables.WriteResiduals(stream, posterior.Residuals()));
        }

        return tables;
    }

    /// <summary>Writes the files that the model has anything for, and returns what is to be printed of them.</summary>
    public IEnumerable<string> WriteEffects(Posterior shown)
    {
        var findings = new FitFindings(shown, coordinates, cancellation);
        Effect[] effects = [.. findings.AllEffects];
        if (effects.Length > 0)
        {
            staged.Write("effects.csv", stream => EffectTables.WriteEffects(stream, effects));
            staged.Write("changes.csv", stream => EffectTables.WriteChanges(stream, effects, view.FalseSignRate));
        }

        Draws? growth = view.GrowthPer is { } per ? shown.Growth(per, coordinates) : null;
        if (growth is not null)
        {
            growth.Summarize(cancellation);
            staged.Write("growth.csv", stream => EffectTables.WriteSigned(stream, growth, "per", $"{view.GrowthPer}"));
        }

        return EffectSummary.Describe(findings, view);
    }

    /// <summary>Never inlined, so that the charting libraries load only when it runs.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void WriteReport()
    {
        var options = new Charts.ReportOptions
        {
            Coordinates = coordinates,
            FalseSignRate = view.FalseSignRate,
            GrowthPer = view.GrowthPer,
            SettingWords = FlagWords.For,
        };
        Charts.Report.WriteWith(options, posterior, staged.PathFor("report.html"), null, cancellation);
    }

    public void WriteRunRecord(IEnumerable<Message> messages, RunSeconds seconds) =>
        staged.Write(RunFile.Name, stream =>
            RunFile.Write(
                stream,
                posterior,
                coordinates,
                messages.Select(message => message.In(FlagWords.For)),
                seconds
            )
        );

    private void WriteByOccasion(string file, string? partColumn, (string Part, Summary Summary)[] parts) =>
        staged.Write(file, stream =>
            ResultTables.WriteByOccasion(stream, partColumn, parts, withCovariates: partColumn != "state")
        );

    /// <summary>The categories that covariance.csv is cut to, or null for all.</summary>
    private IEnumerable<string>? CommonestIfTooMany()
    {
        var all = coordinates.NamesFor(posterior.CountedCategories);
        if (all.Length <= MostInCovariance)
        {
            return null;
        }

        Messages.Add(
            ToolCodes.CovarianceCut.Say(
                $"covariance.csv holds the {FitFindings.KeptInCovariance} commonest of {all.Length} categories.",
                "The library's Posterior.Covariance gives any others."
            )
        );
        return new FitFindings(posterior, coordinates, cancellation)
            .CommonestFirst()
            .Take(FitFindings.KeptInCovariance);
    }
}
