using System.Text.RegularExpressions;

namespace Fenrir.IO;

/// <summary>Looks up the ids of a sample sheet, as they are written or as R would have repaired them.</summary>
internal sealed partial class SampleIds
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

    /// <summary>
    /// The sheet's row for an id that R has repaired on either side, or that is its report's file name.
    /// </summary>
    public int Repaired(string id)
    {
        int row = id.Length == 0 ? Absent : repaired.GetValueOrDefault(id, Exact(Repair(id)));
        return row == Absent && FileEnding().Match(id) is { Success: true } ending ? Exact(id[..ending.Index]) : row;
    }

    public int Matches(IEnumerable<string> ids) =>
        ids.Distinct().Count(id => Exact(id) != Absent || Repaired(id) != Absent);

    /// <summary>
    /// The scripts that join profiles name each column after its file, as in S1.bracken or S1_profile.
    /// </summary>
    [GeneratedRegex("[._](?:bracken|kraken2?|k2|kreport2?|report|profile|metaphlan[0-9]?|mpa|tsv|txt)(?:[._]|$)")]
    private static partial Regex FileEnding();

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
