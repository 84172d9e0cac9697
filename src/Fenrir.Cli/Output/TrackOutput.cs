using System.Text;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The table that `track` writes. </summary>
internal sealed class TrackOutput : IDisposable
{
    private static readonly string[] Suffixes =
    [
        "",
        ".q2.5",
        ".q97.5",
        ".clr",
        ".clr.sd",
        ".next",
        ".next.q2.5",
        ".next.q97.5",
    ];

    private readonly CsvWriter csv;

    /// <summary>Writes the header at once.</summary>
    public TrackOutput(Stream stream, IEnumerable<string> categories)
    {
        csv = new CsvWriter(stream);
        IEnumerable<string> estimates = categories.SelectMany(category => Suffixes.Select(suffix => category + suffix));
        csv.Header(["series", "time", "surprise", "p", "logProbability", "nextTime", .. estimates, "stale"]);
        csv.Flush();
    }

    public void Flush() => csv.Flush();

    public void Dispose() => csv.Dispose();

    public void Write(TrackerReport report)
    {
        csv.Field(CsvWriter.Label(report.Occasion));
        csv.Numbers(report.Score.Surprise, report.Score.PValue, report.Score.LogProbability);
        csv.Field(Encoding.UTF8.GetBytes(report.NextTime.ToString()));
        for (int d = 0; d < report.Filtered.Length; d++)
        {
            CategoryEstimate now = report.Filtered[d];
            csv.Numbers(now.Proportion, now.Lower, now.Upper, now.Clr, now.ClrSd);
            if (report.Next.IsEmpty)
            {
                csv.Field(",,"u8);
            }
            else
            {
                csv.Numbers(report.Next[d].Proportion, report.Next[d].Lower, report.Next[d].Upper);
            }
        }

        csv.Field(report.Stale ? "true"u8 : "false"u8);
        csv.EndRow();
    }
}
