namespace Fenrir.Charts;

/// <summary>A fit on one page: whether to trust it, what was fitted, and its charts.</summary>
public static class Report
{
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
    ) => WritePage(null, posterior, path, forecast, cancellation);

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
        WritePage(words, posterior, path, forecast, cancellation);
    }

    private static void WritePage(
        SettingWords? words,
        Posterior posterior,
        string path,
        Prediction? forecast,
        CancellationToken cancellation
    )
    {
        var page = new Page(path, "Fenrir report");
        var fit = new FitView(posterior, cancellation);
        page.Element("h1", "Fenrir report");
        VerdictSection.Write(page, fit, words);
        FittedSection.Write(page, fit);
        ChartSections.Write(page, fit, forecast);
        cancellation.ThrowIfCancellationRequested();
        page.Save();
    }
}
