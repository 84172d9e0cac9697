namespace Fenrir.IO;

/// <summary>Searches among the numbers of rows, columns or samples.</summary>
internal static class Places
{
    public static IEnumerable<int> UpTo(int count) => Enumerable.Range(0, count);

    /// <summary>The first that passes a test, or null. The framework would give 0, which is a place too.</summary>
    public static int? FirstThat(this IEnumerable<int> places, Func<int, bool> test) =>
        places.FirstOrDefault(test, -1) is >= 0 and int found ? found : null;

    public static int[] Filter(this IEnumerable<int> places, Func<int, bool> test) => [.. places.Where(test)];
}
