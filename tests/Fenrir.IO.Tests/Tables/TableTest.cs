using System.IO.Compression;
using System.Text;
using System.Text.Json;

namespace Fenrir.IO.Tests.Tables;

/// <summary>Writes small files and reads them back as the CSV that inspect would print.</summary>
public abstract class TableTest : IDisposable
{
    /// <summary>The table that counts.xlsx and many spellings in the tests hold.</summary>
    protected const string Ponds =
        "series,time,Café,b\nBern,2024-02-02,8,0\nZürich,2024-01-05,1200,3\nZürich,2024-01-19,15,12345\n";

    private int files;

    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string Fixture(string name) => Repository.File("tests/Fenrir.IO.Tests/Fixtures/Tables/" + name);

    protected static string Case(string name) => Fixture("cases/" + name);

    protected static long[] Cells(CountTable table) => [.. table.Rows.SelectMany(row => row.Counts)];

    protected static string Times(CountTable table) => string.Join(' ', table.Rows.Select(row => row.Occasion.Time));

    protected static void AssertNoWarning(CountTable table) =>
        Assert.DoesNotContain(table.Messages, message => message.Severity > Severity.Note);

    protected static string Csv(CountTable table)
    {
        using var bytes = new MemoryStream();
        CountFile.WriteTo(table, bytes);
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    /// <summary>A message as the tool prints it, with its severity, its flags and its code.</summary>
    protected static string Shown(Message message) =>
        message
            .In((setting, value) => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName($"{setting}")} {value}".TrimEnd())
            .Labelled()
            .Replace("-column", "");

    protected static void AssertNote(CountTable table, params string[] parts) =>
        Assert.Contains(table.Messages.Select(Shown), note =>
            parts.All(part => note.Contains(part, StringComparison.Ordinal))
        );

    protected static void AssertRefused(Func<object> read, params string[] parts)
    {
        string message = Shown(Assert.Throws<InputException>(read).Refusal);
        Assert.All(parts, part =>
            Assert.True(message.Contains(part, StringComparison.Ordinal), $"No {part} in {message}")
        );
    }

    /// <summary>The table is refused with a code, and is read once that code is accepted.</summary>
    protected static CountTable AssertSuspected(string path, TableOptions options, string code, params string[] parts)
    {
        AssertRefused(() => CountFile.Read(path, options: options), [$"[{code}]", $"--accept {code}", .. parts]);
        CountTable table = CountFile.Read(path, options: options with { Accept = [.. options.Accept, code] });
        AssertNote(table, "note: ", $"[{code}]");
        return table;
    }

    protected static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    protected static byte[] Zip(IEnumerable<(string Name, byte[] Bytes)> parts)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in parts)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2024, 1, 1);
                using Stream stream = entry.Open();
                stream.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    protected static (string Name, byte[] Bytes)[] WorkbookParts()
    {
        using ZipArchive zip = ZipFile.OpenRead(Fixture("counts.xlsx"));
        return [.. zip.Entries.Select(entry => (entry.FullName, Packing.Entry("counts.xlsx", entry).Bytes()))];
    }

    protected static byte[] Artifact(string type) =>
        Zip([
            ("1f/provenance/metadata.yaml", "type: SampleData[Sequences]\n"u8.ToArray()),
            ("1f/metadata.yaml", Encoding.UTF8.GetBytes($"uuid: 1f\ntype: {type}\nformat: BIOMV210DirFmt\n")),
            ("1f/data/feature-table.biom", File.ReadAllBytes(Fixture("counts.biom"))),
        ]);

    protected string Save(string text) => Save(Encoding.UTF8.GetBytes(text));

    protected string Save(byte[] bytes)
    {
        string path = Folder[$"table{++files}"];
        File.WriteAllBytes(path, bytes);
        return path;
    }

    protected CountTable Read(string text, string time = null, string series = null, TableOptions options = null) =>
        CountFile.Read(Save(text), time, series, options);
}
