using System.Buffers.Binary;
using System.Text;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace Fenrir.IO.Tests.Tables;

public sealed class DamageTests : TableTest
{
    private const string Seed = "(19830201,104729)";

    /// <summary>Far more than these small files need, and far less than a believed false size would take.</summary>
    private const int MostAllocated = 1 << 26;

    private static readonly Gen<int> Bytes = Gen.OneOf(
        Gen.Choose(0, 255),
        Gen.Elements(0, 0x7F, 0xFF, '"', ',', '\n', '\t', '#', '-', '9')
    );

    private static readonly Gen<Wound> OneWound =
        from kind in Gen.Choose(0, 9)
        from position in Gen.Choose(0, 1 << 20)
        from value in Bytes
        select new Wound(kind, position, (byte)value);

    private static readonly Gen<Wound[]> Wounds = Gen.Choose(1, 4).SelectMany(count => OneWound.ArrayOf(count));

    [Property(Replay = Seed, MaxTest = 500)]
    public Property Wide_text_survives() =>
        Survives("Title\nsite,date,a,\"b, c\"\nx,1/5/24 9:00,1,2\nx,1/19/24,\"1,200\",0\nTotal,,1201,2\n", path =>
            CountFile.Read(path, "date", "site")
        );

    [Property(Replay = Seed, MaxTest = 300)]
    public Property Turned_text_survives() =>
        Survives(
            "# Constructed from biom file\n#OTU ID\ts1\ts2\ttaxonomy\na\t1.0\t2.0\tk; p\nb\t3.0\t0.0\tk; q\n",
            path => CountFile.Read(path)
        );

    [Property(Replay = Seed, MaxTest = 300)]
    public Property Long_text_survives()
    {
        var options = new TableOptions
        {
            Category = "c",
            Count = "n",
            Top = 2,
        };
        return Survives("t;c;n\n1,5;a;2\n1,5;b;3\n2;a;4\n", path => CountFile.Read(path, "t", options: options));
    }

    [Property(Replay = Seed, MaxTest = 300)]
    public Property Mothur_survives() =>
        Survives("label\tGroup\tnumOtus\ta\tb\n0.03\tA\t2\t1\t2\t\n0.03\tB\t2\t3\t4\t\n", path => CountFile.Read(path));

    [Property(Replay = Seed, MaxTest = 300)]
    public Property A_sample_sheet_survives()
    {
        string counts = Save(",s1,X2\na,1,2\nb,3,4\n");
        return Survives("#SampleID\tday\n#q2:types\tnumeric\ns1\t1\n2\t2\n", path =>
            CountFile.Read(counts, "day", options: new() { Samples = path })
        );
    }

    [Property(Replay = Seed, MaxTest = 300)]
    public Property Json_survives() => Survives(BiomTests.Sparse, path => CountFile.Read(path, "day"));

    /// <summary>
    /// The library allocates what a damaged header declares, before it finds that the file is too short.
    /// </summary>
    [Property(Replay = Seed, MaxTest = 1500)]
    public Property Hdf5_survives() =>
        Survives(
            File.ReadAllBytes(Fixture("counts.biom")),
            path => CountFile.Read(path, "day"),
            mostAllocated: long.MaxValue
        );

    [Property(Replay = Seed, MaxTest = 200)]
    public Property Gzip_survives() =>
        Survives(Gzip(Encoding.Unicode.GetBytes("\uFEFF" + Ponds)), path => CountFile.Read(path));

    [Property(Replay = Seed, MaxTest = 200)]
    public Property An_artifact_survives() =>
        Survives(Artifact("FeatureTable[Frequency]"), path => CountFile.Read(path));

    [Property(Replay = Seed, MaxTest = 200)]
    public Property A_workbook_survives() =>
        Survives(File.ReadAllBytes(Fixture("counts.xlsx")), path => CountFile.Read(path, "date"));

    [Property(Replay = Seed, MaxTest = 200)]
    public Property A_worksheet_inside_a_sound_archive_survives() =>
        Survives(WorkbookParts().Single(part => IsSheet(part.Name)).Bytes, path =>
            CountFile.Read(Save(WithSheet(_ => File.ReadAllBytes(path))), "date")
        );

    [Fact]
    public void Gzip_cut_short_anywhere_is_refused()
    {
        byte[] packed = Gzip(Encoding.UTF8.GetBytes(Ponds));
        Assert.All(Enumerable.Range(2, packed.Length - 2), length =>
            AssertRefused(() => CountFile.Read(Save(packed[..length])), "table")
        );
    }

    [Fact]
    public void Gzip_past_the_limit_is_refused_without_being_kept()
    {
        byte[] member = Gzip(new byte[1 << 24]);
        string path = Save([.. Enumerable.Repeat(member, 65).SelectMany(bytes => bytes)]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(() => CountFile.Read(path), "1 GiB");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostAllocated);
    }

    [Fact]
    public void Declared_sizes_past_the_limits_are_refused()
    {
        AssertRefused(() => CountFile.Read(Fixture("oversized.biom")), "1 GiB");

        const int SizeInDirectoryEntry = 24;
        byte[] artifact = Artifact("FeatureTable[Frequency]");
        BinaryPrimitives.WriteInt32LittleEndian(
            artifact.AsSpan(artifact.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + SizeInDirectoryEntry),
            int.MaxValue
        );
        AssertRefused(() => CountFile.Read(Save(artifact)), "1 GiB");

        const string LastCell = "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row></sheetData>";
        byte[] FarCell(byte[] sheet) =>
            Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(sheet).Replace("</sheetData>", LastCell));
        AssertRefused(() => CountFile.Read(Save(WithSheet(FarCell))), "250,000,000 cells");
    }

    [Fact]
    public void Long_lines_and_deep_json_are_refused()
    {
        AssertRefused(() => Read("a,b\n" + new string('1', TableLimits.LineLength + 1)), "line 2", "--category");
        AssertRefused(() => Read("{\"rows\":" + new string('[', 100_000)), "depth of 64");
    }

    private static bool IsSheet(string name) => name.EndsWith("sheet1.xml", StringComparison.Ordinal);

    private static byte[] WithSheet(Func<byte[], byte[]> change) =>
        Zip(WorkbookParts().Select(part => IsSheet(part.Name) ? (part.Name, change(part.Bytes)) : part));

    private Property Survives(string sound, Func<string, CountTable> read) =>
        Survives(Encoding.UTF8.GetBytes(sound), read);

    /// <summary>The sound file is read, and each damaged one is read or refused by name, in little memory.</summary>
    private Property Survives(byte[] sound, Func<string, CountTable> read, long mostAllocated = MostAllocated)
    {
        Assert.NotEmpty(read(Save(sound)).Rows);
        return Prop.ForAll(Wounds.ToArbitrary(), wounds =>
        {
            string path = Save(wounds.Aggregate(sound, (bytes, wound) => wound.Apply(bytes)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                Assert.NotEmpty(read(path).Rows);
            }
            catch (InputException refusal)
            {
                Assert.Contains("table", refusal.Message, StringComparison.Ordinal);
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, mostAllocated);
        });
    }

    private sealed record Wound(int Kind, int Position, byte Value)
    {
        public byte[] Apply(byte[] bytes)
        {
            int at = Position % Math.Max(1, bytes.Length);

            // Most of an HDF5 file is padding, so most wounds move on to bytes that are in use.
            if (Kind > 4)
            {
                at += Math.Max(0, bytes.AsSpan(at).IndexOfAnyExcept((byte)0)) + (Position % 5);
            }

            // The file is cut short, or a byte is dropped, inserted or replaced.
            return Kind switch
            {
                _ when at >= bytes.Length => bytes,
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[(at + 1)..]],
                2 => [.. bytes[..at], Value, .. bytes[at..]],
                _ => [.. bytes[..at], Value, .. bytes[(at + 1)..]],
            };
        }
    }
}
