using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Fenrir.IO;

/// <summary>Brings text in any encoding to UTF-8 with no byte-order mark.</summary>
internal static class TextDecoder
{
    private const string Mend = "Save it as UTF-8, or name its encoding with --encoding (TableOptions.Encoding).";

    public static ArraySegment<byte> ToUtf8(string source, byte[] bytes, TableRequest request)
    {
        Encoding? named = request.Options.Encoding is { } name ? Named(name) : null;
        Encoding? unicode = WideUnicode(bytes);
        byte[] utf8 =
            unicode is not null ? Convert(source, bytes, unicode)
            : Utf8.IsValid(bytes) ? bytes
            : named is not null ? Convert(source, bytes, named)
            : FromWestern(source, bytes, request);
        if (Array.IndexOf(utf8, (byte)0) is >= 0 and int nul)
        {
            throw NotText(source, utf8, nul);
        }

        int start = utf8 is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        return new(utf8, start, utf8.Length - start);
    }

    /// <summary>UTF-16 or UTF-32, known by a byte-order mark or by the zero halves of ASCII letters.</summary>
    public static Encoding? WideUnicode(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(
                bigEndian: false,
                byteOrderMark: false,
                throwOnInvalidCharacters: true
            ),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(
                bigEndian: true,
                byteOrderMark: false,
                throwOnInvalidCharacters: true
            ),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => new UnicodeEncoding(
                bigEndian: false,
                byteOrderMark: false,
                throwOnInvalidBytes: true
            ),
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => new UnicodeEncoding(
                bigEndian: true,
                byteOrderMark: false,
                throwOnInvalidBytes: true
            ),
            _ => null,
        };

    private static Encoding Named(string name)
    {
        try
        {
            string known = name.StartsWith("cp125", StringComparison.OrdinalIgnoreCase) ? "windows-" + name[2..] : name;
            return CodePagesEncodingProvider.Instance.GetEncoding(
                known,
                EncoderFallback.ExceptionFallback,
                DecoderFallback.ExceptionFallback
            ) ?? Encoding.GetEncoding(known, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"--encoding (TableOptions.Encoding) is '{name}', which is unknown. Give a name such as windows-1252, windows-1251, gbk or shift_jis.",
                error
            );
        }
    }

    private static byte[] Convert(string source, byte[] bytes, Encoding encoding)
    {
        try
        {
            return Encoding.Convert(encoding, Encoding.UTF8, bytes);
        }
        catch (ArgumentException error)
        {
            throw new InputException($"{source} is not valid {encoding.WebName} text. {Mend}", error);
        }
    }

    // Western text has its accents one or two at a time. Longer runs are another script, and UTF-8 among them is a mixture.
    private static byte[] FromWestern(string source, byte[] bytes, TableRequest request)
    {
        if (Array.IndexOf(bytes, (byte)0) is >= 0 and int nul)
        {
            throw NotText(source, bytes, nul);
        }

        int firstInvalid = -1;
        bool western = true;
        for (int i = 0, run = 0, length; i < bytes.Length; i += length)
        {
            bool valid = Rune.DecodeFromUtf8(bytes.AsSpan(i), out _, out length) == OperationStatus.Done;
            run = valid ? 0 : run + length;
            western &= valid ? length == 1 : run <= 2;
            firstInvalid = firstInvalid < 0 && !valid ? i : firstInvalid;
        }

        int line = LineOf(bytes, firstInvalid);
        if (!western)
        {
            throw new InputException(
                $"{source}, line {line}: the text is not UTF-8, and its encoding cannot be told. {Mend}"
            );
        }

        request.Notes.Add(
            $"{source} is not UTF-8 (line {line}), so it was read as Windows-1252. If names look wrong, give --encoding (TableOptions.Encoding)."
        );
        return Convert(source, bytes, Named("windows-1252"));
    }

    private static InputException NotText(string source, byte[] bytes, int nul) =>
        new(
            $"{source}, line {LineOf(bytes, nul)}: there is a NUL byte, so the file is damaged or is not text. Give CSV, TSV, .xlsx, BIOM or .qza, plain or gzipped."
        );

    private static int LineOf(byte[] bytes, int position) =>
        1 + Math.Max(bytes.AsSpan(0, position).Count((byte)'\n'), bytes.AsSpan(0, position).Count((byte)'\r'));
}
