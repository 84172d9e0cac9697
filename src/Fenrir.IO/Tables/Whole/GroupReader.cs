namespace Fenrir.IO;

/// <summary>A group of a file's rows, and what its fit must remember to read new rows in the same way.</summary>
internal sealed class FileGroup(string name, CountTable counts, SourceColumns columns) : CountGroup(name, counts)
{
    public SourceColumns Columns => columns;
}

/// <summary>
/// Reads a file's cells once, and then each group's rows as if a condition had kept only those. So a group has its own
/// categories, suspicions and refusals, whatever the others hold.
/// </summary>
internal sealed class GroupReader(string name, Reading reading)
{
    private readonly TableOptions options = reading.Options;

    public CountGroup[] Read(string path)
    {
        CountGroup[] groups = Read(path, []);
        if (
            options.Revised is { } revised
            && groups.OfType<FileGroup>().FirstOrDefault() is { Counts: { } counts } first
        )
        {
            // A group that only the revised rows have is read from those alone.
            var ofRevised = new GroupReader(
                name,
                new(options with { Revised = null })
                {
                    Precedent = new(counts.Rows[0].Occasion.Time.Kind, SetOf(counts.Categories), first.Columns),
                }
            );
            groups = [.. groups, .. ofRevised.Read(revised, [.. groups.Map(group => group.Name)])];
        }

        return groups is []
            ? throw BadLayout.At(Path.GetFileName(path), "No row names a group.", $"Check {Setting.Each}.")
            : [.. groups.OrderBy(group => group.Name, NaturalOrder.Instance)];
    }

    private CountGroup[] Read(string path, HashSet<string> known)
    {
        // A column with a condition on it has a role, and so is kept and is not taken for counts.
        Reading ofFile = reading with { Options = options with { Where = [.. options.Where, $"{name}="] } };
        TableFile file = TableFile.Read(Content.Of(path, "table"), ofFile);
        Grid table = TableLayout.GridOf(file, options);
        SampleSheet? sheet = file.Sheet is { } given && (given.Grid.Has(name) || !table.Has(name)) ? given : null;
        Grid grid = sheet?.Grid ?? table;
        Column column = grid.Require(name, Setting.Each);

        // What other groups lose to the sheet or the conditions is nothing to tell of a group.
        Reading untold = reading with { Messages = [] };
        IEnumerable<int> rows = sheet is null ? table.Rows : CountedRows(sheet, table, untold);
        bool IsOn(string condition, Func<string, bool> test) => test(TableOptions.ColumnOf(condition));
        string[] conditions = options.Where.Filter(condition => IsOn(condition, grid.Has));
        rows = RowFilter.Apply(grid, rows, conditions, untold);
        string[] others = options.Where.Filter(condition => IsOn(condition, other => grid.Find(other) != column));
        return Labelled(column, rows, known)
            .Map(own =>
                ReadOne(file, own.Key, [.. others, $"{column.Name}={own.Key}"], sheet is null ? [.. own] : null)
            );
    }

    /// <summary>A sheet may describe more samples than the table has.</summary>
    private static IEnumerable<int> CountedRows(SampleSheet sheet, Grid table, Reading reading)
    {
        Column ids = sheet.FindIds(table, reading.Options).Column;
        return sheet.Join(table, ids, ids.Distinct, reading).Keys.Order();
    }

    /// <summary>The rows of each label that is not yet known.</summary>
    private IGrouping<string, int>[] Labelled(Column column, IEnumerable<int> rows, HashSet<string> known)
    {
        IGrouping<string, int>[] groups = rows.GroupBy(column.Text).Filter(own => !known.Contains(own.Key));
        foreach (int row in groups.Map(own => own.First()).Filter(column.IsMissing))
        {
            (string text, Remedy remedy) = column[row].IsEmpty
                ? ("The rows that name no group would be left out.", OccasionColumns.FillIn)
                : (
                    $"{Quote(column.Text(row))} would be a group, though elsewhere it is a missing value.",
                    (Remedy)$"Name the group, or leave the rows out with {Setting.WhereColumn}."
                );
            reading.Suspect(MissingSeries, column.Place(row), text, remedy);
        }

        if (SeriesChecks.Twins(known.Concat(groups.Map(own => own.Key))) is { } pair)
        {
            string text = $"The groups {pair}, and would be fitted separately.";
            reading.Suspect(Lookalikes, column.Place(Grid.HeaderRow), text, SeriesChecks.SpellAlike);
        }

        return groups.Filter(own => !column[own.First()].IsEmpty);
    }

    private CountGroup ReadOne(TableFile file, string label, string[] conditions, int[]? rows)
    {
        Reading own = reading with
        {
            Options = options with { Where = conditions },
            Messages = [.. reading.Messages],
            Rows = rows,
            Precedent = null,
        };
        try
        {
            (CountTable counts, SourceColumns columns) = TableReader.Read(() => file, own);
            return new FileGroup(label, counts, columns);
        }
        catch (InputException refusal)
        {
            return new CountGroup(label, refusal);
        }
    }
}
