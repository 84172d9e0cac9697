using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>A table with a row for each sample id, which gives the sample's time, series and covariates.</summary>
internal sealed partial class SampleSheet
{
    private readonly Column ids;
    private readonly Dictionary<string, int> exact = [];

    public SampleSheet(Grid sheet, TableOptions options)
    {
        // An unnamed first column may be no more than R's row numbers, so a column named as ids comes before it.
        bool IsKey(Column column) => !options.OccasionNames.Contains(column.Name) && column.IsKey;
        bool HasIds(Column column) => ColumnNames.IsSampleId(column.Name) && (column.Index == 0 || IsKey(column));
        Grid = sheet;
        ids = sheet.Columns.FirstOrDefault(HasIds, sheet.Columns[0]);
        if (sheet.Rows.FirstThat(row => Id(row) == "" || !exact.TryAdd(Id(row), row)) is { } bad)
        {
            string text = $"The sample id {Quote(Id(bad))} is empty or repeated.";
            throw BadLayout.At(ids.Place(bad), text, $"Give each sample one row, with its id in the first column.");
        }
    }

    public Grid Grid { get; }

    private ILookup<string, string> Alike => field ??= exact.Keys.ToLookup(Loosely);

    public bool Knows(string id) => exact.ContainsKey(id.Trim()) || Alike.Contains(Loosely(id));

    /// <summary>The table's column that holds most of this sheet's ids, and how many it holds.</summary>
    public (Column Column, int Matches) FindIds(Grid table, TableOptions options)
    {
        // Counts could match numbered ids by chance, so a column of numbers needs the name of ids.
        bool IsNamed(Column column) => ColumnNames.IsSampleId(column.Name);
        bool MayHoldIds(Column column) => IsNamed(column) || column.Name == ids.Name || !column.Numeral(0).IsAmount;
        Column? categories = table.Find(options.Category);
        int Matches(Column column) => column == categories ? 0 : column.Distinct.Count(row => Knows(column.Text(row)));
        Column[] others = table.IsTurned || table.RowCount == 0 ? [] : table.Columns[1..].Filter(MayHoldIds);
        Column best = others.Prepend(table.Columns[0]).OrderBy(column => IsNamed(column) ? 0 : 1).MaxBy(Matches)!;
        return (best, Matches(best));
    }

    public InputException NoIdsIn(Grid table) =>
        BadLayout.At(
            table.Source.Name,
            $"It has none of the sample ids of {Grid.Source.Name}, such as {Quote(Id(0))}. "
                + $"Its columns are {Listed(table.Names, most: 4)}.",
            $"Check {Setting.Samples}, and that the sheet's first column holds the ids."
        );

    /// <summary>For each row of the sheet, that of some rows of the table which has its id in a column.</summary>
    public Dictionary<int, int> Join(Grid table, Column column, int[] rows, Reading reading)
    {
        (string counts, string sheet) = (table.Source.Name, Grid.Source.Name);
        Dictionary<int, int> tableRowOf = Match(column, rows, reading);
        HashSet<int> matched = [.. tableRowOf.Values];
        string[] unknown = rows.Map(column.Text, row => !matched.Contains(row));
        string[] uncounted = [.. Grid.Rows.Map(Id, row => !tableRowOf.ContainsKey(row)).Except(reading.Options.Ignore)];
        if (unknown.Length > 0 && uncounted.Length > 0)
        {
            string text = $"{sheet} has no row for {Listed(unknown, 3)}, and its {Listed(uncounted, 3)} lack counts.";
            Remedy remedy = $"If they are the same samples, spell their ids alike.";
            reading.Suspect(UnmatchedIds, counts, matched.Count > 0 ? text : throw NoIdsIn(table), remedy);
        }

        reading.List(LeftOut, $"Left out, since {sheet} has no row for them", unknown);
        reading.List(LeftOut, $"In {sheet}, but with no counts in {counts}", uncounted);

        return tableRowOf;
    }

    /// <summary>
    /// An id without what other programs change: letter case, the zeros that a spreadsheet drops, the ending of a
    /// report's file, as in S1.bracken, and what R's make.names repairs, as in X1.a for 1-a.
    /// </summary>
    private static string Loosely(string id)
    {
        string repaired = new(id.Trim().Map(letter => char.IsLetterOrDigit(letter) || letter == '_' ? letter : '.'));
        return Altered().Replace(repaired, "").ToUpperInvariant();
    }

    [GeneratedRegex(
        "^X?0*(?=[0-9])|^X(?=[_.])"
            + "|[._](?:bracken|kraken2?|k2|kreport2?|report|profile|metaphlan[0-9]?|mpa|tsv|txt)(?:[._].*)?$"
    )]
    private static partial Regex Altered();

    private string Id(int row) => ids.Text(row).Trim();

    /// <summary>Blanks and mock communities have no time. One with a time and no series may be a merged cell.</summary>
    public int[] WithSeries(int[] rows, OccasionColumns columns, Reading reading)
    {
        foreach (Column column in columns.Series)
        {
            bool Lacks(int row) => column[row].IsEmpty && (columns.Time is null || columns.Time[row] is not null);
            if (rows.FirstThat(row => Lacks(row) && column[row] != Cell.Withheld) is { } first)
            {
                string text = $"{Listed(rows.Map(Id, Lacks), 3)} would be left out, since they have no series.";
                reading.Suspect(MissingSeries, column.Place(first), text, OccasionColumns.FillIn);
            }

            reading.List(LeftOut, $"Left out, since they have no {column}", rows.Map(Id, Lacks));
            rows = rows.Filter(row => !Lacks(row));
        }

        return rows;
    }

    /// <summary>The table's row for each row of the sheet that has one.</summary>
    private Dictionary<int, int> Match(Column column, int[] rows, Reading reading)
    {
        string IdOf(int row) => column.Text(row).Trim();
        Dictionary<int, int> tableRowOf = [];
        bool IsRepeated(int row) => exact.TryGetValue(IdOf(row), out int own) && !tableRowOf.TryAdd(own, row);
        if (rows.FirstThat(IsRepeated) is { } again)
        {
            Remedy remedy = $"Give each sample its own id, or for a long table give {Setting.Category}.";
            throw BadLayout.At(column.Place(again), $"The sample id {Quote(IdOf(again))} is repeated.", remedy);
        }

        HashSet<int> taken = [.. tableRowOf.Keys];
        List<string> joined = [];
        foreach (int row in rows.Filter(row => !exact.ContainsKey(IdOf(row))))
        {
            string[] matches = Alike[Loosely(IdOf(row))].Filter(id => !taken.Contains(exact[id]));
            if (matches.Length > 1 || (matches is [string only] && !tableRowOf.TryAdd(exact[only], row)))
            {
                string text = $"{Quote(IdOf(row))} is not in {Grid.Source.Name}, and several ids are nearly alike.";
                throw BadLayout.At(column.Place(row), text, $"Spell each id in the same way in both files.");
            }

            joined.AddRange(matches.Select(id => $"{Quote(IdOf(row))} to {Quote(id)}"));
        }

        string many = $"Joined {Count(joined.Count, "sample id")} that the sheet spells otherwise";
        reading.Say(ReadAs, joined is [string first, ..] ? $"{many}, such as {first}." : null);
        return tableRowOf;
    }
}
