namespace Fenrir;

/// <summary>Settings as a caller of the library knows them.</summary>
internal static class ApiWords
{
    public static string For(Setting setting, string? value = null)
    {
        string name = setting switch
        {
            Setting.ExactMethod => "Model.Sample",
            Setting.FullCovariance => "Model.WithFullCovariance",
            Setting.SimulateLike => "Model.SimulateLike",
            Setting.Compare => "Model.Comparing",
            Setting.Top => "TableOptions.Top",
            Setting.Where => "CountTable.Where",
            Setting.Out => "the path",
            Setting.Each => "the column of the groups",
            Setting.SeriesColumn => "TableOptions.Series",
            Setting.Covariate => "TableOptions.Covariates",
            Setting.WhereColumn => "TableOptions.Where",
            >= Setting.Time and <= Setting.Accept => $"TableOptions.{setting}",
            _ => setting.ToString(),
        };
        return value is null ? name : $"{name} = {value}";
    }
}
