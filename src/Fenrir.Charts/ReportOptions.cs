namespace Fenrir.Charts;

/// <summary>How a report states its results. None of it changes the fit.</summary>
public class ReportOptions
{
    /// <summary>Those of effects, growth, components and correlations. CLR by default.</summary>
    public Coordinates Coordinates { get; init; } = Coordinates.Clr;

    /// <summary>The share of the categories listed as changed that may be wrong. 0.05 by default.</summary>
    public double FalseSignRate { get; init; } = 0.05;

    /// <summary>The time over which growth is given. By default a week, or 1 where times are plain numbers.</summary>
    public TimeStep? GrowthPer { get; init; }

    /// <summary>A front end's own words for the settings that warnings name. By default the library's.</summary>
    public SettingWords? SettingWords { get; init; }

    internal static ReportOptions Of(ResultView view, SettingWords? words = null) =>
        new()
        {
            Coordinates = view.Coordinates,
            FalseSignRate = view.FalseSignRate,
            GrowthPer = view.GrowthPer,
            SettingWords = words,
        };
}
