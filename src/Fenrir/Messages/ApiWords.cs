namespace Fenrir;

/// <summary>Settings as a caller of the library knows them.</summary>
internal static class ApiWords
{
    public static string For(Setting setting, string? value = null)
    {
        string name = setting switch
        {
            Setting.ExactMethod => "Model.Sample",
            Setting.SimulateLike => "Model.SimulateLike",
            Setting.Top => "TableOptions.Top",
            Setting.Where => "CountTable.Where",
            _ => setting.ToString(),
        };
        return value is null ? name : $"{name} = {value}";
    }
}
