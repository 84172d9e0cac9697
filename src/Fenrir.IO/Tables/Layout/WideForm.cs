using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>Reads a table with a cell for each sample and category, either way round.</summary>
internal sealed partial class WideForm(SampleTable table, Reading reading)
{
    // What becomes of a column, as its note says it.
    private const string AsCounts = "";
    private const string AsIds = "Set aside as the samples' ids";
    private const string AsText = "Set aside, since they hold text and not counts";
    private const string AsEmpty = "Set aside, since they have no values";
    private const string AsUnfitted = "Set aside, since the fit has no such categories";

    private readonly Grid grid = table.Grid;
    private readonly TableOptions options = reading.Options;

    public TableLayout Read()
    {
        Column first = grid.Columns[0];
        table.RequireIgnored(grid.IsTurned ? grid.Turn().Names : []);
        int[] rows = table.Rows().Filter(row => !grid.IsTurned || !options.Ignore.Contains(first.Text(row)));
        int[] annotations = rows.Filter(row => grid.IsTurned && IsAnnotation(row));
        reading.List(SetAside, AsText, annotations.Map(first.Text));
        Sample[] samples = table.Read(rows.Filter(row => Array.BinarySearch(annotations, row) < 0));

        // Ids that are numbers could pass for counts.
        Column[] ids = (grid.IsTurned ? first : table.Ids) is { } own ? [own] : [];
        Column[] unnamed = grid.Unnamed(table.Columns.Options with { Ignore = table.IgnoredAmong(grid.Names) });

        // A few new rows do not show what a column holds, but the fit does.
        bool IsFitted(Column column) => reading.Precedent?.Categories.Contains(column.Name) == true;
        var columns = unnamed.Except(ids).ToLookup(column => IsFitted(column) ? AsCounts : FateOf(column, samples));
        foreach (IGrouping<string, Column> aside in columns.Where(fate => fate.Key != AsCounts))
        {
            string[] names = aside.Map(column => column.Name == "" ? $"(column {column.Index + 1})" : column.Name);
            reading.List(aside.Key == AsUnfitted ? NotInFit : SetAside, aside.Key, names);
        }

        Column[] counts = [.. columns[AsCounts]];
        Column[] unused = [.. columns[AsIds], .. columns[AsText]];
        string form = $"a wide table with a sample in each {(grid.IsTurned ? "column" : "row")}";
        Annotation Beside(int row) => new(first.Text(row), counts.Map(column => column.Text(row)));
        SampleCounts read = ReadCounts(samples, counts);
        return new(form, table, read, unused) { CountColumns = counts, Annotations = annotations.Map(Beside) };
    }

    [GeneratedRegex(@"^[\[(]?[-+.0-9eE]+(?:[ ,;|]+[-+.0-9eE]+)+[\])]?$")]
    private static partial Regex NumberList();

    /// <summary>Beside samples in columns there is often one of taxonomy. One number makes it a sample.</summary>
    private bool IsAnnotation(int row)
    {
        (string name, IEnumerable<Column> cells) = (grid.Columns[0].Text(row), grid.Columns.Skip(1));
        bool HasText(Column column) => !column.IsMissing(row) && !options.OccasionNames.Contains(column.Name);
        bool hasNumbers = cells.Any(column => column.Numeral(row).IsAmount);
        bool IsOfText() => name == "" || ColumnNames.IsFeatureId(name) || cells.Any(HasText);
        return ColumnNames.IsTaxonNumber(name) || (!hasNumbers && IsOfText());
    }

    private string FateOf(Column column, Sample[] samples)
    {
        // A pair of coordinates is a list too, but it has no name of amounts.
        bool IsList(Sample sample) =>
            !column.Numeral(sample.Row).IsAmount && NumberList().IsMatch(column.Text(sample.Row));
        if (ColumnNames.IsAmount(column.Name) && Array.Find(samples, IsList) is { } packed)
        {
            const string Text = "Several amounts are packed into one cell, as Freyja writes them.";
            Remedy remedy = $"To have them read, give each category a column, or a row of a long table.";
            reading.Suspect(PackedCells, column.Place(packed.Row), Text, remedy);
        }

        bool IsValue(Sample sample) => column.Numeral(sample.Row).IsAmount || IsBound(column.Text(sample.Row));
        IEnumerable<Sample> filled = samples.Where(sample => !column.IsMissing(sample.Row));
        return !filled.Any() ? AsEmpty
            : column.Index == 0 && (ColumnNames.IsId(column.Name) || 2 * filled.Count(IsValue) < filled.Count()) ? AsIds
            : !filled.Any(IsValue) ? AsText
            : IsNew(column.Name) && ColumnNames.MayDescribe(column.Name) ? AsUnfitted
            : AsCounts;
    }

    /// <summary>Whether new rows have a column that their fit has no place for.</summary>
    private bool IsNew(string name) =>
        reading.Precedent is { Columns.Options.Top: 0, TakesNewCategories: false } fit
        && !fit.Categories.Contains(name);

    private SampleCounts ReadCounts(Sample[] samples, Column[] columns)
    {
        HashSet<string> seen = [""];
        if (Array.Find(columns, column => !seen.Add(column.Name)) is { } odd)
        {
            string text = odd.Name == "" ? "The category has no name." : $"The category {odd} is repeated.";
            Remedy remedy = $"Give each its own name or, for a long table, {Setting.Category} and {Setting.Count}.";
            throw BadLayout.At(odd.Place(Grid.HeaderRow), text, remedy);
        }

        // In a column that a fit of counts has no place for, what is no count is no fault.
        bool[] isSpare = columns.Map(column => options.Total is null && IsNew(column.Name));
        var values = new Values(grid, samples, reading);
        List<Counted> counted = [];
        Array.ForEach(samples, Check);
        SampleCounts counts = table.Counts(samples, columns.Map(column => column.Name), Read);
        return values.Finish(counts with { HasFixedColumns = !grid.IsTurned });

        void Check(Sample sample)
        {
            for (int category = 0; category < columns.Length; category++)
            {
                // Once a sample has a count, only the cells that are not plain numbers can say more.
                if (!isSpare[category] && !(values.HasCount(sample) && columns[category].Code(sample.Row) >= 0))
                {
                    values.Read(sample.Slot, category, columns[category], sample.Row);
                }
            }
        }

        List<Counted> Read(Sample sample)
        {
            counted.Clear();
            for (int category = 0; category < columns.Length; category++)
            {
                double value = isSpare[category]
                    ? values.Numbers.Number(columns[category], sample.Row, isCount: true)
                    : values.Numbers.Value(columns[category], sample.Row);
                if (value > 0 && (!isSpare[category] || Numbers.IsCount(value)))
                {
                    counted.Add(new(category, value));
                }
            }

            return counted;
        }
    }
}
