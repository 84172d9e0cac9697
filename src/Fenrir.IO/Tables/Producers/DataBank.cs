namespace Fenrir.IO;

/// <summary>The World Bank's DataBank, which heads a year "2019 [YR2019]".</summary>
internal static class DataBank
{
    private const string Code = " [YR";

    public static bool IsHeader(GridRow row) =>
        row.Count > 1 && row[row.Count - 1].Contains(Code, StringComparison.Ordinal);

    public static List<GridRow> Reshape(FileRows file, TableRequest request) =>
        [GridRow.Of(file.Header.Line, file.Header.Cells().Select(name => name.Split(Code)[0])), .. file.Lines.Skip(1)];
}
