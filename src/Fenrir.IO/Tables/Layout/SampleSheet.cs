using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>A table with a row for each sample id, which gives the sample's time, series and covariates.</summary>
internal sealed partial class SampleSheet
{
    private readonly int idColumn;
    private readonly Dictionary<string, int> exact = [];
    private readonly ILookup<string, int> alike;

    private SampleSheet(Grid sheet, TableOptions options)
    {
        // An unnamed first column may be no more than R's row numbers, so a column named as ids comes before it.
        bool HasIds(int column) =>
            ColumnNames.IsSampleId(sheet.Columns[column])
            && (
                column == 0
                || (
                    !options.OccasionNames.Contains(sheet.Columns[column])
                    && RowGroups.Distinct(sheet, sheet.AllRows, column).Count == sheet.RowCount
                )
            );
        Grid = sheet;
        idColumn = sheet.AllColumns.FirstOrDefault(HasIds);
        alike = sheet.AllRows.ToLookup(row => Loosely(Id(row)));
        if (sheet.AllRows.FirstThat(row => Id(row) == "" || !exact.TryAdd(Id(row), row)) is { } bad)
        {
            const string Remedy = "Give each sample one row, with its id in the first column.";
            throw TableCodes.BadLayout.Refuse(
                $"The sample id {CellText.Quote(Id(bad))} is empty or repeated.",
                Remedy,
                sheet.Place(bad, idColumn)
            );
        }
    }

    public Grid Grid { get; }

    public int Count => Grid.RowCount;

    public static SampleSheet Read(string path, Reading reading)
    {
        Reading ofSheet = reading with { Options = reading.Options with { Sheet = null, Separator = null } };
        return new(
            Framing.Descriptions(Content.Of(path, "sample sheet"), reading.Options.OccasionNames, ofSheet),
            reading.Options
        );
    }

    public bool Knows(string id) => exact.ContainsKey(id.Trim()) || alike.Contains(Loosely(id));

    /// <summary>Whether a condition is about this sheet rather than the table.</summary>
    public bool Answers(string condition, Grid table) =>
        Grid.Has(TableOptions.ColumnOf(condition)) || !table.Has(TableOptions.ColumnOf(condition));

    /// <summary>The table's column that holds most of this sheet's ids, and how many it holds.</summary>
    public (int Column, int Matches) FindIds(Grid table, TableOptions options)
    {
        // Counts could match numbered ids by chance, so a column of numbers needs the name of ids.
        bool MayHoldIds(int column) =>
            table.Columns[column] is var name
            && table.RowCount > 0
            && !CellText.Same(name, options.Category ?? "\0")
            && (
                column == 0
                || (
                    !table.IsTurned
                    && (
                        ColumnNames.IsSampleId(name)
                        || name == Grid.Columns[idColumn]
                        || !table.Numeral(0, column).IsAmount
                    )
                )
            );
        return table
            .AllColumns.Where(MayHoldIds)
            .Select(column =>
                (
                    Column: column,
                    Matches: RowGroups
                        .Distinct(table, table.AllRows, column)
                        .Count(row => Knows(table.Text(row, column)))
                )
            )
            .DefaultIfEmpty()
            .MaxBy(found => (found.Matches, found.Matches > 0 && ColumnNames.IsSampleId(table.Columns[found.Column])));
    }

    public InputException NoIdsIn(Grid table) =>
        TableCodes.BadLayout.Refuse(
            $"It has none of the sample ids of {Grid.Source.Name}, such as {CellText.Quote(Id(0))}. "
                + $"Its columns are {CellText.List(table.Columns, most: 4)}.",
            words => $"Check {words(Setting.Samples)}, and that the sheet's first column holds the ids.",
            table.Source.Name
        );

    /// <summary>The table's rows that the sheet describes and the conditions keep.</summary>
    public Samples Join(Grid table, int[] rows, Reading reading, int? ids = null)
    {
        int column = ids ?? FindIds(table, reading.Options).Column;
        Dictionary<int, int> tableRowOf = Match(table, rows, column, reading);
        string[] unknown = [.. rows.Except(tableRowOf.Values).Select(row => table.Text(row, column))];
        string[] uncounted = [.. Grid.AllRows.Except(tableRowOf.Keys).Select(Id).Except(reading.Options.Ignore)];
        if (unknown.Length > 0 && uncounted.Length > 0)
        {
            string text =
                tableRowOf.Count == 0
                    ? throw NoIdsIn(table)
                    : $"{CellText.List(unknown, 3)} would be left out, with no row in {Grid.Source.Name}, "
                        + $"while its {CellText.List(uncounted, 3)} have no counts.";
            reading.Suspect(
                TableCodes.UnmatchedIds,
                text,
                _ => "If they are the same samples, spell their ids alike.",
                table.Source.Name
            );
        }

        reading.List(TableCodes.LeftOut, $"Left out, since {Grid.Source.Name} has no row for them", unknown);
        reading.List(
            TableCodes.LeftOut,
            $"In {Grid.Source.Name}, but with no counts in {table.Source.Name}",
            uncounted
        );

        // The table's order numbers the samples, and orders replicates.
        var columns = OccasionColumns.Of(Grid, reading);
        string[] conditions = [.. reading.Options.Where.Where(condition => Answers(condition, table))];
        IEnumerable<int> joined = RowFilter.Apply(
            Grid,
            [.. tableRowOf.Keys.OrderBy(row => tableRowOf[row])],
            conditions,
            reading
        );
        Samples samples = columns.Read(WithSeries([.. joined], columns, reading), reading);
        return samples with { Rows = Array.ConvertAll(samples.Rows, row => tableRowOf[row]) };
    }

    /// <summary>
    /// An id without what other programs change: letter case, the zeros that a spreadsheet drops, the ending of a
    /// report's file, as in S1.bracken, and what R's make.names repairs, as in X1.a for 1-a.
    /// </summary>
    private static string Loosely(string id) =>
        Altered().Replace(Repaired().Replace(id.Trim(), "."), "").ToUpperInvariant();

    [GeneratedRegex(@"[^\w.]")]
    private static partial Regex Repaired();

    [GeneratedRegex(
        "^X?0*(?=[0-9])|^X(?=[_.])"
            + "|[._](?:bracken|kraken2?|k2|kreport2?|report|profile|metaphlan[0-9]?|mpa|tsv|txt)(?:[._].*)?$"
    )]
    private static partial Regex Altered();

    private string Id(int row) => Grid.Text(row, idColumn).Trim();

    /// <summary>
    /// Blanks and mock communities have no time. A sample that has one and no series may be a merged cell.
    /// </summary>
    private int[] WithSeries(int[] rows, OccasionColumns columns, Reading reading)
    {
        foreach (int column in columns.Series)
        {
            int[] lacking = Array.FindAll(rows, row =>
                Grid[row, column].IsEmpty && columns.Time?.IsMissing(row) != true
            );
            if (lacking.FirstThat(row => Grid[row, column] != Cell.Withheld) is { } first)
            {
                string text = $"{CellText.List(lacking.Select(Id), 3)} would be left out, since they have no series.";
                reading.Suspect(
                    TableCodes.MissingSeries,
                    text,
                    _ => "Fill in every cell of the column, merged cells too.",
                    Grid.Place(first, column)
                );
            }

            reading.List(
                TableCodes.LeftOut,
                $"Left out, since they have no '{Grid.Columns[column]}'",
                lacking.Select(Id)
            );
            rows = [.. rows.Except(lacking)];
        }

        return rows;
    }

    /// <summary>The table's row for each row of the sheet that has one.</summary>
    private Dictionary<int, int> Match(Grid table, int[] rows, int column, Reading reading)
    {
        string IdOf(int row) => table.Text(row, column).Trim();
        InputException Refusal(int row, string fault, Phrase remedy) =>
            TableCodes.BadLayout.Refuse(
                $"The sample id {CellText.Quote(IdOf(row))} {fault}.",
                remedy,
                table.Place(row, column)
            );

        Dictionary<int, int> tableRowOf = [];
        foreach (
            int row in rows.Where(row => exact.TryGetValue(IdOf(row), out int own) && !tableRowOf.TryAdd(own, row))
        )
        {
            throw Refusal(row, "is repeated", words =>
                $"Give each sample its own id, or for a long table give {words(Setting.Category)}."
            );
        }

        HashSet<int> taken = [.. tableRowOf.Keys];
        List<string> joined = [];
        foreach (int row in rows.Where(row => !exact.ContainsKey(IdOf(row))))
        {
            int[] matches = [.. alike[Loosely(IdOf(row))].Where(own => !taken.Contains(own))];
            if (matches.Length > 1 || (matches is [int only] && !tableRowOf.TryAdd(only, row)))
            {
                throw Refusal(row, $"is not in {Grid.Source.Name}, and several ids are spelled nearly alike", _ =>
                    "Spell each id in the same way in both files."
                );
            }

            joined.AddRange(matches.Select(own => $"{CellText.Quote(IdOf(row))} to {CellText.Quote(Id(own))}"));
        }

        if (joined.Count > 0)
        {
            reading.Say(
                TableCodes.ReadAs,
                $"Joined {Wording.Count(joined.Count, "sample id")} that the sheet spells otherwise, "
                    + $"such as {joined[0]}."
            );
        }

        return tableRowOf;
    }
}
