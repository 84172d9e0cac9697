namespace Fenrir.Charts;

/// <summary>A fit on one page: what it found, its charts, whether to trust it, and what was fitted.</summary>
public static class Report
{
    private const string Title = "Fenrir report";

    /// <summary>
    /// Writes one HTML file, under 15 MB, that needs no network. The file is replaced whole or not at all.
    /// </summary>
    /// <param name="posterior">The fit.</param>
    /// <param name="path">The file to write, such as report.html.</param>
    /// <param name="forecast">
    /// A prediction from that fit. Without one the report makes a short forecast, if that is cheap and needs no
    /// covariates.
    /// </param>
    /// <param name="cancellation">Stops the work, leaving any earlier file as it was.</param>
    public static void Write(
        Posterior posterior,
        string path,
        Prediction? forecast = null,
        CancellationToken cancellation = default
    ) => WriteWith(new ReportOptions(), posterior, path, forecast, cancellation);

    /// <summary>As <see cref="Write"/>, with the settings in its warnings named in a front end's own words.</summary>
    public static void WriteIn(
        SettingWords words,
        Posterior posterior,
        string path,
        Prediction? forecast = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(words);
        WriteWith(new ReportOptions { SettingWords = words }, posterior, path, forecast, cancellation);
    }

    /// <summary>As <see cref="Write"/>, in chosen coordinates, at a chosen false-sign rate, and so on.</summary>
    public static void WriteWith(
        ReportOptions options,
        Posterior posterior,
        string path,
        Prediction? forecast = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(options);
        var page = new Page(path, Title);
        var fit = new FitView(posterior, cancellation, options.Coordinates);
        var input = new InputNotes(posterior.Counts.Notes);
        string maker = $"Made by Fenrir.Native {typeof(Report).Assembly.GetName().Version!.ToString(3)}";
        page.Element("h1", Title);
        page.Element("p", input.Name is null ? $"{maker}." : $"{maker} from {input.Name}.", "note");
        VerdictSection.Write(page, fit, options.SettingWords);
        FindingsSection.Write(page, fit, options, input.Remarks);
        ChartSections.Write(page, fit, forecast);
        CheckSection.Write(page, fit);
        FittedSection.Write(page, fit, input.HowRead);
        cancellation.ThrowIfCancellationRequested();
        page.Save();
    }
}
