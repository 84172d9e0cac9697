using Fenrir.IO;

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
        Message[] messages =
        [
            .. posterior
                .Diagnose(cancellation)
                .Messages.Select(message => message.In(options.SettingWords ?? ApiWords.For)),
        ];
        string[] Texts(Func<Message, bool> which) => [.. messages.Where(which).Select(message => $"{message}")];
        static bool SaysWhatWasRead(Message message) => message.Code == TableCodes.TableRead.Code;
        string maker = $"Made by Fenrir.Native {typeof(Report).Assembly.GetName().Version!.ToString(3)}";
        page.Element("h1", Title);
        page.Element("p", posterior.Counts.FileName is { } file ? $"{maker} from {file}." : $"{maker}.", "note");
        VerdictSection.Write(page, fit, Texts(message => message.Severity > Severity.Note));
        FindingsSection.Write(
            page,
            fit,
            options,
            Texts(message => message.Severity == Severity.Note && !SaysWhatWasRead(message))
        );
        ChartSections.Write(page, fit, forecast);
        CheckSection.Write(page, fit);
        FittedSection.Write(page, fit, Texts(SaysWhatWasRead).FirstOrDefault());
        cancellation.ThrowIfCancellationRequested();
        page.Save();
    }
}
