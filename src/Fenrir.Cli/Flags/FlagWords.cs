using System.Text.Json;

namespace Fenrir.Cli;

/// <summary>Settings as the command line knows them.</summary>
internal static class FlagWords
{
    public static string For(Setting setting, string? value = null)
    {
        string flag = setting switch
        {
            Setting.MemoryMegabytes => "--memory",
            Setting.ExactMethod => "--method exact",
            Setting.FullCovariance => "--covariance full",
            Setting.SimulateLike => "--like",
            Setting.SeriesColumn => "--series",
            Setting.WhereColumn => "--where",
            _ => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(setting.ToString()),
        };
        return value is null ? flag : $"{flag} {value}";
    }
}
