namespace Fenrir;

/// <summary>A value for all series, and others that replace it for named ones.</summary>
internal sealed record BySeries<T>(T? Shared, ImmutableSortedDictionary<string, T> Named)
    where T : class
{
    public static BySeries<T> Empty { get; } =
        new(null, ImmutableSortedDictionary.Create<string, T>(StringComparer.Ordinal));

    public IEnumerable<T> All => Shared is null ? Named.Values : Named.Values.Prepend(Shared);

    public T? For(string series) => Named.TryGetValue(series, out T? value) ? value : Shared;

    public BySeries<T> With(string? series, T value) =>
        series is null ? this with { Shared = value } : this with { Named = Named.SetItem(series, value) };
}
