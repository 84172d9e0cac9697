using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Fenrir.IO;

/// <summary>Brings text in any encoding to UTF-8 with no byte-order mark.</summary>
internal static class TextDecoder
{
    private const string Mend = "Save it as UTF-8, or name its encoding with --encoding (TableOptions.Encoding).";

    private const string IfWrong = "If names look wrong, give --encoding (TableOptions.Encoding).";
    private const string Western = "windows-1252";

    /// <summary>Western text has its accents one or two at a time. Longer runs are another script.</summary>
    private const int MostAccentsInARow = 2;

    public static ArraySegment<byte> ToUtf8(string source, byte[] bytes, TableRequest request)
    {
        byte[] utf8 = Decode(source, bytes, request);
        RequireText(source, utf8);
        ReadOnlySpan<byte> mark = Encoding.UTF8.Preamble;
        int start = utf8.AsSpan().StartsWith(mark) ? mark.Length : 0;
        return new(utf8, start, utf8.Length - start);
    }

    /// <summary>The same for one line of a stream, whose first bytes showed whether it is UTF-16 or UTF-32.</summary>
    public static byte[] LineToUtf8(string place, byte[] line, Encoding? wide, TableRequest request)
    {
        if (wide is not null)
        {
            return Convert(place, line, wide);
        }

        if (line.Contains((byte)0))
        {
            throw NotText(place);
        }

        if (Utf8.IsValid(line))
        {
            return line;
        }

        if (request.Options.Encoding is { } name)
        {
            return Convert(place, line, Named(name));
        }

        if (!SurveyAccents(line).Western)
        {
            throw Unknown(place);
        }

        request.Say(TableCodes.ReadAs, $"Lines that are not UTF-8 are read as Windows-1252. {IfWrong}");
        return Convert(place, line, Named(Western));
    }

    /// <summary>UTF-16 or UTF-32, known by a byte-order mark or by the zero halves of ASCII letters.</summary>
    public static Encoding? WideUnicode(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Utf32(bigEndian: false),
            [0, 0, 0xFE, 0xFF, ..] => Utf32(bigEndian: true),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Utf16(bigEndian: false),
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Utf16(bigEndian: true),
            _ => null,
        };

    private static UTF32Encoding Utf32(bool bigEndian) =>
        new(bigEndian, byteOrderMark: false, throwOnInvalidCharacters: true);

    private static UnicodeEncoding Utf16(bool bigEndian) =>
        new(bigEndian, byteOrderMark: false, throwOnInvalidBytes: true);

    private static byte[] Decode(string source, byte[] bytes, TableRequest request)
    {
        if (WideUnicode(bytes) is { } unicode)
        {
            return Convert(source, bytes, unicode);
        }

        if (Utf8.IsValid(bytes))
        {
            return bytes;
        }

        return request.Options.Encoding is { } name
            ? Convert(source, bytes, Named(name))
            : FromWestern(source, bytes, request);
    }

    public static Encoding Named(string name)
    {
        try
        {
            string known = name.StartsWith("cp125", StringComparison.OrdinalIgnoreCase) ? "windows-" + name[2..] : name;
            EncoderFallback strictOut = EncoderFallback.ExceptionFallback;
            DecoderFallback strictIn = DecoderFallback.ExceptionFallback;
            return CodePagesEncodingProvider.Instance.GetEncoding(known, strictOut, strictIn)
                ?? Encoding.GetEncoding(known, strictOut, strictIn);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"--encoding (TableOptions.Encoding) is '{name}', which is unknown. "
                    + "Give a name such as windows-1252, windows-1251, gbk or shift_jis.",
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

    private static byte[] FromWestern(string source, byte[] bytes, TableRequest request)
    {
        RequireText(source, bytes);
        (int firstInvalid, bool western) = SurveyAccents(bytes);
        int line = LineOf(bytes, firstInvalid);
        if (!western)
        {
            throw Unknown($"{source}, line {line}");
        }

        request.Say(
            TableCodes.ReadAs,
            $"{source} is not UTF-8 (line {line}), so it was read as Windows-1252. {IfWrong}"
        );
        return Convert(source, bytes, Named(Western));
    }

    private static InputException NotText(string place) =>
        new(
            $"{place}: there is a NUL byte, so this is neither text nor a format that is known. "
                + "Give CSV, TSV, .xlsx, Parquet, BIOM or .qza."
        );

    private static InputException Unknown(string place) =>
        new($"{place}: the text is not UTF-8, and its encoding cannot be told. {Mend}");

    /// <summary>The first byte that is not UTF-8, and whether all such bytes look like Western accents.</summary>
    private static (int FirstInvalid, bool Western) SurveyAccents(byte[] bytes)
    {
        int firstInvalid = -1;
        bool western = true;
        int run = 0;
        int position = 0;
        while (position < bytes.Length)
        {
            if (Rune.DecodeFromUtf8(bytes.AsSpan(position), out _, out int length) == OperationStatus.Done)
            {
                // A letter of UTF-8 beyond ASCII shows a mixture of encodings.
                western &= length == 1;
                run = 0;
            }
            else
            {
                run += length;
                western &= run <= MostAccentsInARow;
                firstInvalid = firstInvalid < 0 ? position : firstInvalid;
            }

            position += length;
        }

        return (firstInvalid, western);
    }

    private static void RequireText(string source, byte[] bytes)
    {
        int nul = Array.IndexOf(bytes, (byte)0);
        if (nul >= 0)
        {
            throw NotText($"{source}, line {LineOf(bytes, nul)}");
        }
    }

    private static int LineOf(byte[] bytes, int position) =>
        1 + Math.Max(bytes.AsSpan(0, position).Count((byte)'\n'), bytes.AsSpan(0, position).Count((byte)'\r'));
}
