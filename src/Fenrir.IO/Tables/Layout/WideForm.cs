using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>Reads a table with a cell for each sample and category, either way round.</summary>
internal static partial class WideForm
{
    private enum Holds
    {
        Counts,
        Ids,
        Text,
        Nothing,
        NoCategory,
    }

    public static TableLayout Read(Grid file, SampleSheet? sheet, Reading reading)
    {
        Grid grid = Orientation.SamplesInRows(file, sheet, reading.Options);
        TableLayout.RequireIgnored(grid, sheet, grid.IsTurned ? file.Columns : [], reading);
        int[] rows =
        [
            .. RowFilter
                .OfTable(grid, sheet, reading)
                .Where(row => !grid.IsTurned || !reading.Options.Ignore.Contains(grid.Text(row, 0))),
        ];
        int[] annotations = grid.IsTurned ? Array.FindAll(rows, row => IsAnnotation(grid, row, reading.Options)) : [];
        reading.List(
            TableCodes.SetAside,
            "Set aside, since they hold text and not counts",
            annotations.Select(row => grid.Text(row, 0))
        );
        var samples = Samples.Of(grid, [.. rows.Except(annotations)], sheet, reading);

        // Ids that are numbers could pass for counts.
        int ids = grid.IsTurned ? 0 : sheet?.FindIds(grid, reading.Options).Column ?? -1;
        int[] unnamed = grid.Unnamed(
            samples.Settled with
            {
                Ignore = TableLayout.IgnoredAmong(grid.Columns, reading.Options),
            }
        );
        ILookup<Holds, int> columns = unnamed
            .Where(column => column != ids)
            .ToLookup(column => Sort(grid, samples.Rows, column, reading));
        string Shown(int column) => grid.Columns[column] is [_, ..] name ? name : $"(column {column + 1})";
        reading.List(TableCodes.SetAside, "Set aside as the samples' ids", columns[Holds.Ids].Select(Shown));
        reading.List(
            TableCodes.SetAside,
            "Set aside, since they hold text and not counts",
            columns[Holds.Text].Select(Shown)
        );
        reading.List(TableCodes.SetAside, "Set aside, since they have no values", columns[Holds.Nothing].Select(Shown));
        reading.List(
            TableCodes.NotInFit,
            "Set aside, since the fit has no such categories",
            columns[Holds.NoCategory].Select(Shown)
        );

        int[] counts = [.. columns[Holds.Counts]];
        string form = $"a wide table with a sample in each {(grid.IsTurned ? "column" : "row")}";
        return new(
            form,
            grid,
            samples,
            ReadCounts(grid, samples, counts, reading),
            [.. columns[Holds.Ids], .. columns[Holds.Text]]
        )
        {
            CountColumns = counts,
            Annotations = Array.ConvertAll(annotations, Beside),
        };

        Annotation Beside(int row) => new(grid.Text(row, 0), category => grid.Text(row, counts[category]));
    }

    /// <summary>Beside samples in columns there is often one of taxonomy. One number makes it a sample.</summary>
    private static bool IsAnnotation(Grid grid, int row, TableOptions options)
    {
        string name = grid.Text(row, 0);
        IEnumerable<int> cells = grid.AllColumns.Skip(1);
        return ColumnNames.IsTaxonNumber(name)
            || (
                !cells.Any(column => grid.Numeral(row, column).IsAmount)
                && (
                    name == ""
                    || ColumnNames.IsFeatureId(name)
                    || cells.Any(column =>
                        !grid.IsMissing(row, column) && !options.OccasionNames.Contains(grid.Columns[column])
                    )
                )
            );
    }

    private static Holds Sort(Grid grid, int[] rows, int column, Reading reading)
    {
        // A few new rows do not show what a column holds, but the fit does.
        string name = grid.Columns[column];
        if (reading.Precedent?.Categories.Contains(name) == true)
        {
            return Holds.Counts;
        }

        bool IsValue(int row) => grid.Numeral(row, column).IsAmount || CellText.IsBound(grid.Text(row, column));
        IEnumerable<int> filled = rows.Where(row => !grid.IsMissing(row, column));
        bool hasValues = filled.Any(IsValue);
        if (!hasValues || ColumnNames.IsAmount(name))
        {
            SuspectLists(grid, filled, column, reading);
        }

        return !filled.Any() ? Holds.Nothing
            : column == 0 && (ColumnNames.IsId(name) || 2 * filled.Count(IsValue) < filled.Count()) ? Holds.Ids
            : !hasValues ? Holds.Text
            : IsNew(name, reading) && ColumnNames.MayDescribe(name) ? Holds.NoCategory
            : Holds.Counts;
    }

    /// <summary>Whether new rows have a column that their fit has no place for.</summary>
    private static bool IsNew(string name, Reading reading) =>
        reading.Precedent is { Columns.Options.Top: 0 } fit && !fit.Categories.Contains(name);

    /// <summary>A pair of coordinates is a list too, but it has no name of amounts.</summary>
    private static void SuspectLists(Grid grid, IEnumerable<int> rows, int column, Reading reading)
    {
        bool IsList(int row) => !grid.Numeral(row, column).IsAmount && NumberList().IsMatch(grid.Text(row, column));
        if (ColumnNames.IsAmount(grid.Columns[column]) && rows.FirstThat(IsList) is { } first)
        {
            const string Text =
                "Several amounts are packed into one cell, as Freyja writes them, so they would not be read.";
            reading.Suspect(
                TableCodes.PackedCells,
                Text,
                _ => "Give each category a column, or a row of a long table.",
                grid.Place(first, column)
            );
        }
    }

    private static SampleCounts ReadCounts(Grid grid, Samples samples, int[] columns, Reading reading)
    {
        string[] categories = Array.ConvertAll(columns, column => grid.Columns[column]);
        HashSet<string> seen = [""];
        if (Array.FindIndex(categories, name => !seen.Add(name)) is >= 0 and int odd)
        {
            throw TableCodes.BadLayout.Refuse(
                "The category "
                    + $"{(categories[odd] == "" ? "has no name" : $"{CellText.Quote(categories[odd])} is repeated")}.",
                words =>
                    "Give each its own name or, if the table is long, "
                    + $"give {words(Setting.Category)} and {words(Setting.Count)}.",
                grid.Place(Grid.HeaderRow, columns[odd])
            );
        }

        // In a column that a fit of counts has no place for, what is no count is no fault.
        bool[] isSpare = Array.ConvertAll(categories, name => reading.Options.Total is null && IsNew(name, reading));
        var values = new Values(grid, samples.Rows.Length, reading);
        int[] rows = samples.Rows;
        for (int sample = 0; sample < rows.Length; sample++)
        {
            for (int category = 0; category < columns.Length; category++)
            {
                // Once a sample has a count, only the cells that are not plain numbers can say more.
                if (!isSpare[category] && !(values.HasCount(sample) && grid.Code(rows[sample], columns[category]) >= 0))
                {
                    values.Read(sample, category, rows[sample], columns[category]);
                }
            }
        }

        return values.Finish(
            SampleCounts.Of(grid, samples, categories, Read) with
            {
                HasFixedColumns = !grid.IsTurned,
            }
        );

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Read(int sample, List<Counted> counted)
        {
            for (int category = 0; category < columns.Length; category++)
            {
                double value = isSpare[category]
                    ? values.Numbers.Number(rows[sample], columns[category], isCount: true)
                    : values.Numbers.Value(rows[sample], columns[category]);
                if (value > 0 && (!isSpare[category] || Numbers.IsCount(value)))
                {
                    counted.Add(new(category, value));
                }
            }
        }
    }

    [GeneratedRegex(@"^[\[(]?[-+.0-9eE]+(?:[ ,;|]+[-+.0-9eE]+)+[\])]?$")]
    private static partial Regex NumberList();
}
