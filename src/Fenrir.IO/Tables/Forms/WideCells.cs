namespace Fenrir.IO;

/// <summary>
/// The values of a wide table, which are checked once and then read from its grid whenever they are wanted.
/// </summary>
internal sealed class WideCells(Grid grid, Samples samples, int[] columns, TableRequest request)
{
    private readonly NumberReader numbers = new(grid, request);

    public SampleCounts ToCounts()
    {
        string[] categories = Array.ConvertAll(columns, column => grid.Columns[column]);
        string form = $"a wide table with a sample in each {(grid.IsTurned ? "column" : "row")}";
        var missing = new MissingCounts(grid, samples.Rows.Length);
        ColumnProfile[] profiles = Check(categories, missing);
        var counts = new SampleCounts(grid.Source.Name, form, samples, categories, Read)
        {
            HasFixedColumns = !grid.IsTurned,
            Unasked = missing.Check(request),
        };
        double depth = profiles.Sum(profile => profile.Total) / samples.Rows.Length;

        // Shares are too steady, and too small, to be judged as counts are.
        for (int category = 0; category < columns.Length && request.Total is null; category++)
        {
            if (profiles[category].Oddity(depth) is { } oddity)
            {
                counts.Oddities[categories[category]] = oddity;
            }
        }

        return counts;
    }

    private ColumnProfile[] Check(string[] categories, MissingCounts missing)
    {
        int[] rows = samples.Rows;
        ColumnProfile[] profiles = Array.ConvertAll(columns, _ => new ColumnProfile());

        string orCovariate = request.Fit is null ? " or --covariate" : "";
        string mend = grid.IsTurned
            ? $" If the column is not a sample, name it with {WideForm.IgnoreOption}."
            : $" If the column is not a category, name it with {WideForm.IgnoreOption}{orCovariate}.";

        // Cells are visited in the file's order, which is that of memory.
        (int lines, int fields) = grid.IsTurned ? (columns.Length, rows.Length) : (rows.Length, columns.Length);
        for (int line = 0; line < lines; line++)
        {
            for (int field = 0; field < fields; field++)
            {
                int sample = grid.IsTurned ? field : line;
                int category = grid.IsTurned ? line : field;
                double value = numbers.Value(rows[sample], columns[category], mend);
                missing.See(sample, categories[category], value, rows[sample], columns[category]);
                profiles[category].Add((long)value);
            }
        }

        return profiles;
    }

    private void Read(int sample, List<Counted> values)
    {
        int row = samples.Rows[sample];
        for (int category = 0; category < columns.Length; category++)
        {
            if (numbers.Value(row, columns[category]) is > 0 and double value)
            {
                values.Add(new Counted(category, value));
            }
        }
    }
}
