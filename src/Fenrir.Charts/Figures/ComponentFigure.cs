namespace Fenrir.Charts;

/// <summary>Each component's part of the signal.</summary>
internal static class ComponentFigure
{
    private const int UsualCategories = 3;
    private const int MostCategories = 6;
    private const int MostComponents = 8;
    private const int PointBudget = 10_000;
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
                "The model is made of raw matrices, so it has no components to chart. Chart its Trajectories, or build it with Model.Of."
            );
        }

        var figure = new Figure(
            "Components",
            "Down a column, the parts add up to a category's centred log-ratio, each in its 95% credible band; a rise of 0.1 is about 10% against the geometric mean of all categories."
        );
        Choice shown = fit.Overlaid(series, File);
        Choice columns = fit.Categories(categories, UsualCategories, MostCategories, File);
        Choice parts = Choice.Leading(
            [.. posterior.ComponentNames],
            MostComponents,
            "components that come first in the model",
            File
        );
        Array.ForEach([columns.Note, shown.Note, parts.Note], figure.Note);
        figure.NameLegend("series");

        int lines = parts.Names.Length * shown.Names.Length;
        double affordable = ReadBudget / lines / posterior.DrawCount / posterior.Categories.Length;
        int allowance = (int)
            Math.Clamp(affordable, LeastTimes, Thinning.Allowance(PointBudget, lines * columns.Names.Length));
        figure.Note(
            shown.Names.Any(name => fit.Rows(name).Length > allowance)
                ? $"Lines are thinned for display to {Words.Show(allowance)} times, so a quick cycle looks ragged."
                : null
        );

        var grid = new PanelGrid(figure, parts.Names.Length * columns.Names.Length, columns.Names.Length);
        int[] indices = [.. columns.Names.Select(name => posterior.Categories.IndexOf(name))];
        foreach (string part in parts.Names)
        {
            string label = Words.Shorten(part, grid.HeadingLength / 3);
            Panel[] panels =
            [
                .. columns.Names.Select(name =>
                    grid.Add(
                        $"<b>{Words.Literal(label)}</b> {Words.Label(name, grid.HeadingLength - label.Length - 1)}",
                        fit.IsCalendar
                    )
                ),
            ];
            Draws draws = posterior.Contribution(part);
            foreach ((int colour, string name) in shown.Names.Index())
            {
                BandPoint[][] points =
                [
                    .. Thinning
                        .Scattered(fit.Rows(name), allowance)
                        .Select(row => Read(draws, row, indices, fit.Cancellation)),
                ];
                foreach ((int column, Panel panel) in panels.Index())
                {
                    Pen pen = fit.Pen(columns.Names[column], name, colour) with
                    {
                        Format = ".3~r",
                        InLegend = column == 0 && part == parts.Names[0],
                    };
                    panel.Band([.. points.Select(row => row[column])], pen);
                }
            }
        }

        return figure;
    }

    private static BandPoint[] Read(Draws draws, int row, int[] columns, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        double[,] all = draws.Row(row);
        return Array.ConvertAll(columns, column =>
        {
            double[] values = Quantity.Column(all, column);
            Array.Sort(values);
            return new BandPoint(
                draws.Occasions[row].Time,
                values.Average(),
                Quantile(values, 0.025),
                Quantile(values, 0.975)
            );
        });
    }

    private static double Quantile(double[] sorted, double probability)
    {
        double position = probability * (sorted.Length - 1);
        return double.Lerp(sorted[(int)position], sorted[(int)Math.Ceiling(position)], position % 1);
    }
}
