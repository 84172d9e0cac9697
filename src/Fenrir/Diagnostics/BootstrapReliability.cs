namespace Fenrir;

internal static class BootstrapReliability
{
    public static string? Warning(Problem problem) => problem.Samples < 0 ? "" : null;
}
