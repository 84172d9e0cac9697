using System.Text;

namespace Fenrir.IO;

/// <summary>Joins the tables of groups, a buffer at a time, with the group as the first column.</summary>
internal static class JoinedTables
{
    private const string GroupColumn = "group";

    /// <summary>For a table's own column of that name, which tells of some series within a group.</summary>
    private const string OwnGroupColumn = "seriesGroup";

    /// <summary>Writes each table that some group has.</summary>
    public static void Write(StagedFolder staged, IReadOnlyList<GroupRecord> groups, CancellationToken cancellation)
    {
        foreach (string name in FitTables.All.Select(table => table.Name))
        {
            string PathOf(GroupRecord group) => Path.Combine(staged.WorkFolder, group.Folder!, name);
            GroupRecord[] having = groups.Filter(group => group.Folder is not null && File.Exists(PathOf(group)));
            if (having is [])
            {
                continue;
            }

            staged.Write(name, joined =>
            {
                IEnumerable<string> own = File.ReadLines(PathOf(having[0])).First().Split(',');
                own = own.Select(column => column == GroupColumn ? OwnGroupColumn : column);
                joined.Write(Encoding.UTF8.GetBytes($"{string.Join(',', own.Prepend(GroupColumn))}\n"));
                byte[] buffer = new byte[1 << 16];
                foreach (GroupRecord group in having)
                {
                    cancellation.ThrowIfCancellationRequested();
                    using FileStream table = File.OpenRead(PathOf(group));
                    CopyRows(table, joined, [.. CsvWriter.Label(group.Result.Name), (byte)','], buffer);
                }
            });
        }
    }

    /// <summary>Copies the rows under a header, each after a label. A line end within quotes ends no row.</summary>
    private static void CopyRows(Stream table, Stream joined, byte[] label, byte[] buffer)
    {
        bool isHeader = true;
        bool startsRow = false;
        bool isQuoted = false;
        while (table.Read(buffer) is > 0 and int length)
        {
            for (ReadOnlySpan<byte> rest = buffer.AsSpan(0, length); !rest.IsEmpty; )
            {
                int mark = rest.IndexOfAny((byte)'"', (byte)'\n');
                ReadOnlySpan<byte> piece = mark < 0 ? rest : rest[..(mark + 1)];
                joined.Write(startsRow ? label : []);
                joined.Write(isHeader ? [] : piece);
                isQuoted ^= piece[^1] == '"';
                startsRow = piece[^1] == '\n' && !isQuoted;
                isHeader &= !startsRow;
                rest = rest[piece.Length..];
            }
        }
    }
}
