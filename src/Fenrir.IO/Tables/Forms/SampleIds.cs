namespace Fenrir.IO;

/// <summary>Looks up the ids of a sample sheet, as they are written or as R would have repaired them.</summary>
internal sealed class SampleIds
{
    public const int Absent = -1;
    public const int Ambiguous = -2;

    private readonly Dictionary<string, int> exact = [];
    private readonly Dictionary<string, int> repaired = [];

    public SampleIds(Grid sheet, int column)
    {
        for (int row = 0; row < sheet.RowCount; row++)
        {
            string id = sheet[row, column].Trim().ToString();
            if (id.Length == 0 || !exact.TryAdd(id, row))
            {
                string fault = id.Length == 0 ? "is empty" : $"{CellText.Quote(id)} is repeated";
                throw new InputException(
                    $"{sheet.Place(row, column)}: the sample id {fault}. "
                        + "Give each sample one row, with its id in the first column."
                );
            }

            string name = Repair(id);
            repaired[name] = repaired.ContainsKey(name) ? Ambiguous : row;
        }
    }

    public int Exact(string id) => exact.GetValueOrDefault(id.Trim(), Absent);

    /// <summary>The sheet's row for an id, where R has repaired either side's spelling.</summary>
    public int Repaired(string id) => id.Length == 0 ? Absent : repaired.GetValueOrDefault(id, Exact(Repair(id)));

    public int Matches(Grid grid, int column) =>
        Enumerable
            .Range(0, grid.RowCount)
            .Select(row => grid[row, column].ToString())
            .Distinct()
            .Count(id => Exact(id) != Absent || Repaired(id) != Absent);

    // R's make.names: 1-a becomes X1.a.
    private static string Repair(string id)
    {
        string name = string.Concat(
            id.Select(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' ? letter : '.')
        );
        bool startsWell = char.IsLetter(id[0]) || id is ['.'] or ['.', < '0' or > '9', ..];
        return startsWell ? name : "X" + name;
    }
}
