namespace Fenrir.IO;

/// <summary>Results as CSV. Each file is written beside its target and then over it.</summary>
public static class ResultFile
{
    /// <summary>Writes a summary: by series, time and category, or for parameters by name.</summary>
    public static void WriteSummary(Summary summary, string path)
    {
        ArgumentNullException.ThrowIfNull(summary);
        AtomicFile.Write(path, stream =>
        {
            if (summary.Occasions.IsEmpty)
            {
                ResultTables.WriteParameters(stream, summary);
            }
            else
            {
                ResultTables.WriteByOccasion(stream, null, [("", summary)], withCovariates: true);
            }
        });
    }

    /// <summary>Writes effects as the tool's effects.csv has them.</summary>
    public static void WriteEffects(IEnumerable<Effect> effects, string path)
    {
        ArgumentNullException.ThrowIfNull(effects);
        AtomicFile.Write(path, stream => EffectTables.WriteEffects(stream, effects));
    }

    /// <summary>
    /// Writes draws with a row for each, as R's posterior package reads them: .chain, .iteration and .draw, then a
    /// column for each quantity, called name[series,time,category], name[category,category] or by the parameter's own
    /// name.
    /// </summary>
    public static void WriteDraws(Draws draws, string path, string name = "value")
    {
        ArgumentNullException.ThrowIfNull(draws);
        AtomicFile.Write(path, stream => DrawTable.Write(stream, [new DrawColumns(name, draws)], default));
    }
}
