using System.Buffers;
using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>Snapshots of trackers in one versioned file, which needs no fit beside it.</summary>
public static partial class TrackerFile
{
    private static readonly Container Format = new("FENRTRK\n", TrackerJson.Version, "tracker file", TakesParts: true);

    /// <summary>Saves snapshots, beside the target and then over it.</summary>
    public static void Save(IEnumerable<TrackerSnapshot> snapshots, string path) =>
        AtomicFile.Write(path, stream => WriteTo(snapshots, stream));

    /// <summary>
    /// Reads the snapshots back, or those of a <see cref="TrackerCheckpoint"/>. A truncated, damaged or newer file is
    /// refused.
    /// </summary>
    public static ImmutableArray<TrackerSnapshot> Load(string path) => Read(path, default);

    /// <summary>Writes what <see cref="Save"/> would to a stream, which need not seek and is left open.</summary>
    public static void WriteTo(IEnumerable<TrackerSnapshot> snapshots, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(snapshots);
        var groups = snapshots
            .Select(snapshot => snapshot.Filter)
            .GroupBy(filter => filter.Common, (_, same) => (same.First(), same.Select(filter => filter.State)));
        WriteGroups(stream, groups);
    }

    /// <summary>Reads snapshots from a stream, which need not seek and is left open just after them.</summary>
    public static ImmutableArray<TrackerSnapshot> ReadFrom(Stream stream) =>
        Read(new ContainerReader(Format, Streams.ToRead(stream), Streams.Name), default);

    internal static ImmutableArray<TrackerSnapshot> Read(string path, CancellationToken cancellation)
    {
        using FileStream file = InputFile.Open(path, Format.What);
        var reader = new ContainerReader(Format, file, path);
        ImmutableArray<TrackerSnapshot> snapshots = Read(reader, cancellation);
        reader.RequireEnd();
        return snapshots;
    }

    /// <summary>Each group is what the trackers of one fit have in common, and then their states.</summary>
    internal static void WriteGroups(
        Stream stream,
        IEnumerable<(IFrozenFilter Any, IEnumerable<FilterState> States)> groups
    )
    {
        var numbers = new ArrayBufferWriter<double>();
        byte[] header = Container.Header(json => json.Objects("groups", groups, group =>
            {
                TrackerJson.WriteCommon(json, numbers, group.Any);
                TrackerJson.WriteTrackers(json, numbers, group.States);
            }));
        Write(Streams.ToWrite(stream), header, numbers, isPart: false);
    }

    /// <summary>Writes later states of the last group's fit, and the series that are no longer followed.</summary>
    /// <param name="stream">Where the file ends.</param>
    /// <param name="numbers">Empty room, which the numbers fill as the states are written.</param>
    /// <param name="states">The states.</param>
    /// <param name="forgotten">It is read after them.</param>
    internal static void WritePart(
        Stream stream,
        ArrayBufferWriter<double> numbers,
        IEnumerable<FilterState> states,
        IEnumerable<string> forgotten
    )
    {
        byte[] header = Container.Header(json =>
        {
            TrackerJson.WriteTrackers(json, numbers, states);
            json.Texts("forgotten", forgotten);
        });
        Write(stream, header, numbers, isPart: true);
    }

    private static void Write(Stream stream, byte[] header, ArrayBufferWriter<double> numbers, bool isPart)
    {
        // A span of bytes ends at 2 GB.
        const int MostAtOnce = 1 << 20;
        Format.Write(stream, header, (long)sizeof(double) * numbers.WrittenCount, WriteNumbers, isPart);

        void WriteNumbers(ByteSink write)
        {
            for (ReadOnlySpan<double> left = numbers.WrittenSpan; !left.IsEmpty; )
            {
                int length = Math.Min(left.Length, MostAtOnce);
                write(MemoryMarshal.AsBytes(left[..length]));
                left = left[length..];
            }
        }
    }

    private static ImmutableArray<TrackerSnapshot> Read(ContainerReader file, CancellationToken cancellation)
    {
        FilterReader? readFilter = null;
        TrackerSnapshot[] first = file.Read(ReadGroups);
        if (file.Parts == 0)
        {
            return [.. first];
        }

        Dictionary<string, TrackerSnapshot> latest = [];
        Array.ForEach(first, snapshot => latest[snapshot.Series] = snapshot);
        for (int part = 0; part < file.Parts; part++)
        {
            cancellation.ThrowIfCancellationRequested();
            (TrackerSnapshot[] changed, string[] forgotten) = file.Read(ReadPart);
            Array.ForEach(forgotten, series => latest.Remove(series));
            Array.ForEach(changed, snapshot => latest[snapshot.Series] = snapshot);
        }

        return [.. latest.Values.OrderBy(snapshot => snapshot.Series, StringComparer.Ordinal)];

        TrackerSnapshot[] ReadGroups(JsonPlace header, int version, long length, ByteSource source)
        {
            Func<long, double[]> next = ArraysOf(file, length, source);
            try
            {
                return [.. header["groups"].Items().SelectMany(ReadGroup)];
            }
            catch (ArithmeticException)
            {
                throw file.Damaged("its covariance is not positive definite");
            }

            TrackerSnapshot[] ReadGroup(JsonPlace group)
            {
                readFilter = TrackerJson.ReadCommon(group, next, version);
                return TrackerJson.ReadTrackers(group, next, readFilter);
            }
        }

        (TrackerSnapshot[], string[]) ReadPart(JsonPlace header, int version, long length, ByteSource source) =>
            (
                TrackerJson.ReadTrackers(
                    header,
                    ArraysOf(file, length, source),
                    readFilter ?? throw file.Misdescribed()
                ),
                header["forgotten"].Texts()
            );
    }

    /// <summary>Checks each array against the bytes left, so that a wrong header cannot ask for huge ones.</summary>
    private static Func<long, double[]> ArraysOf(ContainerReader file, long bytesLeft, ByteSource source) =>
        count =>
        {
            bytesLeft -= sizeof(double) * count;
            double[] array = bytesLeft >= 0 ? new double[count] : throw file.Misdescribed();
            source(MemoryMarshal.AsBytes(array.AsSpan()));
            return array;
        };
}
