namespace Fenrir.IO;

/// <content>Streams, and the awaitable forms.</content>
public static partial class CountFile
{
    /// <summary>As <see cref="Read"/>, from the rest of a stream, which need not seek and is left open.</summary>
    public static CountTable ReadFrom(
        Stream stream,
        string? time = null,
        string? series = null,
        TableOptions? options = null
    ) => ReadContent(() => Content.Of(Streams.Name, Streams.ToRead(stream)), ReadingOf(time, series, options));

    /// <summary>As <see cref="Read"/>, on a thread of its own.</summary>
    public static Task<CountTable> ReadAsync(
        string path,
        string? time = null,
        string? series = null,
        TableOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        LongCall
            .RunAsync(
                token => ReadContent(() => Content.Of(path, "table"), ReadingOf(time, series, options), token),
                cancellation
            )
            .WaitAsync(cancellation);

    /// <summary>As <see cref="ReadFrom"/>, by the stream's asynchronous methods.</summary>
    public static Task<CountTable> ReadFromAsync(
        Stream stream,
        string? time = null,
        string? series = null,
        TableOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        Streams
            .ReadAsync(
                stream,
                awaited =>
                    ReadContent(
                        () => Content.Of(Streams.Name, awaited),
                        ReadingOf(time, series, options),
                        cancellation
                    ),
                cancellation
            )
            .WaitAsync(cancellation);

    /// <summary>As <see cref="WriteTo"/>, by the stream's asynchronous methods.</summary>
    public static Task WriteToAsync(CountTable table, Stream stream, CancellationToken cancellation = default) =>
        Streams.WriteAsync(stream, awaited => WriteTo(table, awaited), cancellation);

    /// <summary>
    /// Its checks of the whole table do not look at the token, so the awaitable forms do not wait for them.
    /// </summary>
    private static CountTable ReadContent(
        Func<Content> open,
        Reading reading,
        CancellationToken cancellation = default
    ) => TableReader.Read(open, reading with { Cancellation = cancellation }).Table;

    private static Reading ReadingOf(string? time, string? series, TableOptions? options)
    {
        options ??= new();
        options = options with
        {
            Time = time ?? options.Time,
            Series = series is null ? options.Series : [series, .. options.Series],
        };
        return new(OptionCheck.Checked(options));
    }
}
