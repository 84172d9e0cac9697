using System.Text;

namespace Fenrir.IO;

/// <summary>Gathers cells into rows, reusing its buffers.</summary>
internal sealed class GridRowBuilder
{
    private readonly StringBuilder text = new();
    private readonly List<int> ends = [];

    public void Add(ReadOnlySpan<char> cell) => ends.Add(text.Append(cell).Length);

    public GridRow Finish(int line, bool startsWithHash)
    {
        var row = new GridRow(line, text.ToString(), [.. ends], startsWithHash);
        text.Clear();
        ends.Clear();
        return row;
    }
}
