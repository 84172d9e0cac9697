namespace Fenrir.IO;

/// <summary>
/// Goes through rows, columns and samples. These are compiled ahead, while LINQ over numbers is compiled in each run,
/// which takes longer than reading a small file.
/// </summary>
internal static class Places
{
    public static IEnumerable<int> UpTo(int count) => Enumerable.Range(0, count);

    /// <summary>The first that passes a test, or null. The framework would give 0, which is a place too.</summary>
    public static int? FirstThat(this IEnumerable<int> places, Func<int, bool> test) =>
        places.FirstOrDefault(test, -1) is >= 0 and int found ? found : null;

    public static T[] Filter<T>(this IEnumerable<T> items, Func<T, bool> test) => items.Map(item => item, test);

    public static TNew[] Map<T, TNew>(this T[] items, Converter<T, TNew> change) => Array.ConvertAll(items, change);

    public static TNew[] Map<T, TNew>(this IEnumerable<T> items, Func<T, TNew> change, Func<T, bool>? test = null)
    {
        List<TNew> results = [];
        foreach (T item in items)
        {
            if (test?.Invoke(item) != false)
            {
                results.Add(change(item));
            }
        }

        return [.. results];
    }
}
