namespace Fenrir.IO;

internal enum Format
{
    Text,
    Json,
    Hdf5,
    Parquet,
    Zip,
    Gzip,
    Xz,
    Zstd,
    Bzip2,
    Rds,
    Rda,
}

/// <summary>Tells a file's format from its first bytes.</summary>
internal static class Signatures
{
    public const string WhatIsRead = "Give CSV, TSV, .xlsx, Parquet, BIOM or .qza, plain or compressed once.";

    /// <summary>What may stand around the brace of JSON: a byte-order mark, white space and zero bytes.</summary>
    private static ReadOnlySpan<byte> Padding =>
        [0xEF, 0xBB, 0xBF, 0xFE, 0xFF, 0, (byte)' ', (byte)'\t', (byte)'\r', (byte)'\n'];

    public static Format FormatOf(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0x1F, 0x8B, ..] => Format.Gzip,
            [0xFD, (byte)'7', (byte)'z', (byte)'X', ..] => Format.Xz,

            // Parallel zstd starts with a frame to be skipped.
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [0x50, 0x2A, 0x4D, 0x18, ..] => Format.Zstd,
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31 or 0x17, ..] => Format.Bzip2,
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => Format.Zip,
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => Format.Hdf5,

            // Text may start with the four letters too, but no letter follows them here.
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..] => Format.Parquet,
            [(byte)'X', (byte)'\n', 0, ..] => Format.Rds,
            [(byte)'R', (byte)'D', (byte)'X', _, (byte)'\n', ..] => Format.Rda,

            // A column's name could start with the brace alone.
            _ when start.TrimStart(Padding) is [(byte)'{', .. var rest]
                    && rest.TrimStart(Padding) is [] or [(byte)'"' or (byte)'}' or (byte)'/', ..] => Format.Json,
            _ => Format.Text,
        };

    public static InputException NotRead(string file, string what, string remedy = WhatIsRead) =>
        BadFile.Refuse($"It is {what}, which is not read.", remedy, file);
}
