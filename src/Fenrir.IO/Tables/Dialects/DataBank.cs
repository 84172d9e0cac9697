namespace Fenrir.IO;

/// <summary>The World Bank's DataBank, which heads a year "2019 [YR2019]".</summary>
internal static class DataBank
{
    private const string Code = " [YR";

    public static bool IsHeader(Row row) =>
        row.Count > 1 && row.Text(row.Count - 1).Contains(Code, StringComparison.Ordinal);

    public static Frame Reshape(Frame frame, Reading reading) =>
        frame with
        {
            Header = Row.Of(frame.Header.Line, frame.Header.Texts().Select(name => name.Split(Code)[0])),
        };
}
