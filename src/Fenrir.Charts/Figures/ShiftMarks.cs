namespace Fenrir.Charts;

/// <summary>Marks the times of level shifts.</summary>
internal static class ShiftMarks
{
    /// <summary>More lines than this would hide the data.</summary>
    private const int MostMarks = 24;

    /// <summary>
    /// Marks those that touch the series, within the times drawn: a line outside would stretch the axis.
    /// </summary>
    public static void Draw(Figure figure, FitView fit, Panel panel, string[] series, Period drawn)
    {
        IEnumerable<(string Name, TimePoint Time)> shifts =
            from effect in fit.Findings.AllEffects
            where effect.Start >= drawn.First && effect.Start <= drawn.Last
            where effect.Series == "" || series.Contains(effect.Series)
            select (effect.Name, effect.Start!.Value);
        foreach ((string name, TimePoint time) in shifts.Distinct().Take(MostMarks))
        {
            panel.Mark(time);
            figure.Note($"The dotted line {Words.At(time)} marks {Words.Quote(name)}.");
        }
    }
}
