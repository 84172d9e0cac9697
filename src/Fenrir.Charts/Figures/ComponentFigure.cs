namespace Fenrir.Charts;

/// <summary>Each component's part of the signal.</summary>
internal static class ComponentFigure
{
    private const int UsualCategories = 3;
    private const int MostCategories = 6;
    private const int MostComponents = 8;

    /// <summary>The points in the whole figure, which keeps a report small and quick to draw.</summary>
    private const int PointBudget = 10_000;

    /// <summary>Fewer times than this show no shape, so they are read whatever they cost.</summary>
    private const int LeastTimes = 12;

    /// <summary>A row of draws is read for all categories at once, so a wide fit can afford few times.</summary>
    private const double ReadBudget = 5e7;

    private const string File = "components.csv";

    public static Figure Of(FitView fit, IEnumerable<string>? categories = null, IEnumerable<string>? series = null)
    {
        Posterior posterior = fit.Posterior;
        if (posterior.ComponentNames.IsEmpty)
        {
            throw new InputException(
                "The model is made of raw matrices, so it has no components to chart. "
                    + "Chart its Trajectories, or build it with Model.Of."
            );
        }

        var figure = new Figure("Components", Guide(fit));
        Choice shown = fit.Overlaid(series, File);
        Choice columns = fit.LogRatios(categories, UsualCategories, MostCategories, File);
        Choice parts = Choice.Leading(
            [.. posterior.ComponentNames],
            MostComponents,
            "components that come first in the model",
            File
        );
        figure.Note(columns.Note);
        figure.Note(shown.Note);
        figure.Note(parts.Note);
        figure.NameLegend("series");

        int allowance = Allowance(posterior, parts.Names.Length * shown.Names.Length, columns.Names.Length);
        if (shown.Names.Any(name => fit.Rows(name).Length > allowance))
        {
            figure.Note(
                $"Lines are thinned for display to {Words.Show(allowance)} times, so a quick cycle looks ragged."
            );
        }

        var grid = new PanelGrid(figure, parts.Names.Length * columns.Names.Length, columns.Names.Length);
        int[] indices = [.. columns.Names.Select(name => fit.CoordinateNames.IndexOf(name))];
        HashSet<string> inLegend = [];
        foreach (string part in parts.Names)
        {
            Panel[] panels =
            [
                .. columns.Names.Select(name => grid.Add(letters => Heading(part, name, letters), fit.IsCalendar)),
            ];
            Array.ForEach(panels, panel =>
                ShiftMarks.Draw(figure, fit, panel, shown.Names, Period.Of(fit, shown.Names))
            );
            Draws draws = posterior.Contribution(part, fit.Coordinates);
            HashSet<BandPoint> drawn = [];
            foreach ((int colour, string name) in shown.Names.Index())
            {
                int[] rows = Thinning.Scattered(fit.Rows(name), allowance);
                BandPoint[][] points = [.. rows.Select(row => Read(draws, row, indices, fit.Cancellation))];
                if (points.All(row => drawn.Contains(row[0])))
                {
                    figure.Note("A part that is the same in several series is drawn once, in the first one's colour.");
                    continue;
                }

                drawn.UnionWith(points.Select(row => row[0]));
                foreach ((int column, Panel panel) in panels.Index())
                {
                    Pen pen = fit.Pen(columns.Names[column], name, colour) with
                    {
                        Format = Pen.PlainFormat,
                        InLegend = inLegend.Add(name),
                    };
                    panel.Band([.. points.Select(row => row[column])], pen);
                }
            }
        }

        return figure;
    }

    private static string Guide(FitView fit) =>
        $"The parts add up to a category's log-ratio against {fit.Against}, and each is in its 95% credible band."
        + (fit.Coordinates == Coordinates.Ilr ? "" : " A rise of 0.1 is about 10%.");

    /// <summary>The times that each line may have, within both budgets.</summary>
    private static int Allowance(Posterior posterior, int linesInColumn, int columns)
    {
        double readable = ReadBudget / linesInColumn / posterior.DrawCount / posterior.CountedCategories.Length;
        int drawable = Thinning.Allowance(PointBudget, linesInColumn * columns);
        return (int)Math.Clamp(readable, LeastTimes, drawable);
    }

    /// <summary>The component may take a third of the room, and the category has the rest.</summary>
    private static string Heading(string component, string category, int letters)
    {
        string label = Words.Shorten(component, letters / 3);
        return $"<b>{Words.Literal(label)}</b> {Words.Label(category, letters - label.Length - 1)}";
    }

    private static BandPoint[] Read(Draws draws, int row, int[] columns, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return
        [
            .. from part in draws.EstimatesOf(row, columns)
            select new BandPoint(part.Time, part.Mean, part.Lower, part.Upper),
        ];
    }
}
