namespace LiveMonitor;

/// <summary>Each can be given as a flag, such as --Servers 200.</summary>
internal sealed class Settings
{
    /// <summary>Where the fits and their checkpoints are kept.</summary>
    public string Folder { get; set; } = "live-monitor";

    public int Servers { get; set; } = 12;

    /// <summary>The length of the feed.</summary>
    public int Minutes { get; set; } = 90;

    /// <summary>How long the feed waits after each of its minutes.</summary>
    public TimeSpan MinuteTakes { get; set; }

    /// <summary>A fit takes the samples of so many of the latest minutes.</summary>
    public int FittedMinutes { get; set; } = 40;
}
