using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>The table that `track` writes. Each line is flushed, since a reader may be waiting for it.</summary>
internal static class TrackOutput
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

    public static void WriteHeader(CsvWriter csv, IEnumerable<string> categories)
    {
        IEnumerable<string> estimates = categories.SelectMany(category => Suffixes.Select(suffix => category + suffix));
        csv.Header(["series", "time", "surprise", "p", "logProbability", "nextTime", .. estimates, "stale"]);
        csv.Flush();
    }

    public static void WriteRow(CsvWriter csv, TrackerReport report)
    {
        csv.Field(CsvWriter.Label(report.Occasion));
        csv.Numbers(report.Score.Surprise, report.Score.PValue, report.Score.LogProbability);
        csv.Field(CsvWriter.Label(report.NextTime.ToString()));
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
        csv.Flush();
    }
}
