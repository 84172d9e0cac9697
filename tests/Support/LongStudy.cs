namespace Fenrir.Testing;

/// <summary>Tests that take minutes, and so run only in .ci/release.</summary>
internal static class LongStudy
{
    public static bool IsWanted { get; } = Environment.GetEnvironmentVariable("FENRIR_LONG_STUDIES") is { Length: > 0 };

    public static void SkipUnlessWanted(bool isLong = true) =>
        Skip.If(isLong && !IsWanted, "It is a long study; set FENRIR_LONG_STUDIES=1 to run it.");
}
