namespace Fenrir.Charts;

/// <summary>The composition of each of many groups, in one set of colours.</summary>
internal static class GroupsFigure
{
    public const int MostPanels = 60;

    public static Figure Of((string Name, GroupSketch Sketch)[] groups, bool areAll)
    {
        Figure figure = CompositionFigure.Empty();
        if (!areAll)
        {
            figure.Note($"These are the {groups.Length} groups with the most samples. All are in composition.csv.");
        }

        string[] layers =
        [
            .. groups
                .SelectMany(group => group.Sketch.Shares)
                .GroupBy(shares => shares.Key, shares => shares.Value.Average())
                .OrderByDescending(means => means.Sum())
                .Take(Palette.Areas.Length)
                .Select(means => means.Key),
        ];
        var grid = new PanelGrid(figure, groups.Length, PanelGrid.ColumnsFor(groups.Length));
        foreach ((int index, (string name, GroupSketch sketch)) in groups.Index())
        {
            string heading = sketch.Series is null ? name : $"{name}, series {sketch.Series}";
            Panel panel = grid.Add(letters => Words.Label(heading, letters), sketch.Times[0].IsCalendar, linked: false);
            double[] MeansOf(string category) =>
                sketch.Shares.GetValueOrDefault(category) ?? new double[sketch.Times.Length];
            CompositionFigure.Stack(figure, panel, sketch.Times, layers, MeansOf, "(any others)", inLegend: index == 0);
        }

        return figure;
    }
}
