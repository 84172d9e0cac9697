namespace Fenrir;

/// <summary>
/// A draw that is being read. If it lies in a file, that stays mapped until the lease is disposed of.
/// </summary>
internal readonly ref struct DrawLease
{
    private readonly MappedFloats? file;

    public DrawLease(ReadOnlySpan<float> values, MappedFloats? file = null)
    {
        file?.Hold();
        this.file = file;
        Values = values;
    }

    public ReadOnlySpan<float> Values { get; }

    public void Dispose() => file?.Release();
}
