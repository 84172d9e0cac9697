using System.Collections.Immutable;

namespace Fenrir.IO;

/// <content>The awaitable forms.</content>
public static partial class FitFile
{
    /// <summary>As <see cref="Save"/>, on a thread of its own.</summary>
    public static Task SaveAsync(Posterior posterior, string path, CancellationToken cancellation = default) =>
        LongCall.RunAsync(token => AtomicFile.Write(path, stream => WriteTo(posterior, stream, token)), cancellation);

    /// <summary>As <see cref="Open"/>, on a thread of its own.</summary>
    public static Task<Posterior> OpenAsync(
        string path,
        LoadOptions? options = null,
        CancellationToken cancellation = default
    ) => LongCall.RunAsync(token => Open(path, options, token), cancellation);

    /// <summary>As <see cref="WriteTo"/>, by the stream's asynchronous methods.</summary>
    public static Task WriteToAsync(Posterior posterior, Stream stream, CancellationToken cancellation = default) =>
        Streams.WriteAsync(stream, awaited => WriteTo(posterior, awaited, cancellation), cancellation);

    /// <summary>As <see cref="ReadFrom"/>, by the stream's asynchronous methods.</summary>
    public static Task<Posterior> ReadFromAsync(
        Stream stream,
        LoadOptions? options = null,
        CancellationToken cancellation = default
    ) => Streams.ReadAsync(stream, awaited => ReadFrom(awaited, options, cancellation), cancellation);
}

/// <content>The awaitable forms.</content>
public static partial class TrackerFile
{
    /// <summary>As <see cref="WriteTo"/>, by the stream's asynchronous methods.</summary>
    public static Task WriteToAsync(
        IEnumerable<TrackerSnapshot> snapshots,
        Stream stream,
        CancellationToken cancellation = default
    ) => Streams.WriteAsync(stream, awaited => WriteTo(snapshots, awaited), cancellation);

    /// <summary>As <see cref="ReadFrom"/>, by the stream's asynchronous methods.</summary>
    public static Task<ImmutableArray<TrackerSnapshot>> ReadFromAsync(
        Stream stream,
        CancellationToken cancellation = default
    ) => Streams.ReadAsync(stream, ReadFrom, cancellation);
}

/// <content>The awaitable forms.</content>
public static partial class ModelFile
{
    /// <summary>As <see cref="WriteTo"/>, by the stream's asynchronous methods.</summary>
    public static Task WriteToAsync(Model model, Stream stream, CancellationToken cancellation = default) =>
        Streams.WriteAsync(stream, awaited => WriteTo(model, awaited), cancellation);

    /// <summary>As <see cref="ReadFrom"/>, by the stream's asynchronous methods.</summary>
    public static Task<Model> ReadFromAsync(Stream stream, CancellationToken cancellation = default) =>
        Streams.ReadAsync(stream, ReadFrom, cancellation);
}
