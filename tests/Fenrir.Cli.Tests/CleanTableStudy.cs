using System.Globalization;
using System.Text.Json;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace Fenrir.Cli.Tests;

/// <summary>
/// Sound tables of many shapes, made without the library, are fitted with no flag, refusal or warning.
/// </summary>
public class CleanTableStudy(ITestOutputHelper output) : ToolFixture
{
    private const int Tables = 100;

    [SkippableFact]
    public void None_is_refused_and_at_most_one_in_twenty_draws_a_warning()
    {
        LongStudy.SkipUnlessWanted();
        string[][] warnings = [.. Enumerable.Range(0, Tables).AsParallel().AsOrdered().Select(WarningsOf)];
        string[] lines = [.. warnings.SelectMany((own, seed) => own.Select(warning => $"{seed}: {warning}"))];

        output.WriteLine(
            string.Join('\n', lines.Prepend($"{warnings.Count(own => own.Length > 0)} of {Tables} warned"))
        );
        Assert.InRange(warnings.Count(own => own.Length > 0), 0, Tables / 20);
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static IEnumerable<string> Rows(Random random, bool hasArms)
    {
        int categories = Pick(random, 2, 3, 4, 6, 10, 15, 25);
        int series = hasArms ? Pick(random, 6, 12, 20) : Pick(random, 1, 1, 2, 3, 8);
        int times = series == 1 ? Pick(random, 8, 20, 60, 150) : Pick(random, 4, 10, 25);
        int depth = Pick(random, 50, 500, 5000, 50_000);
        int days = Pick(random, 0, 1, 7);
        double wander = Pick(random, 0, 0.05, 0.2);
        double noise = Pick(random, 0.05, 0.2, 0.5);
        double[] Jittered(double[] logits, double sd) =>
            Array.ConvertAll(logits, logit => Normal.Sample(random, logit, sd));

        double[] common = Jittered(new double[categories], Pick(random, 0.5, 1.5));
        IEnumerable<string> names = Enumerable.Range(1, categories).Select(d => $"taxon{d}");
        yield return $"subject,time,{(hasArms ? "arm," : "")}{string.Join(',', names)}";
        for (int subject = 0; subject < series; subject++)
        {
            double[] level = Jittered(common, 0.5);
            for (int time = 1; time <= times; time++)
            {
                level = Jittered(level, wander);
                int[] counts = Multinomial.Sample(
                    random,
                    Array.ConvertAll(Jittered(level, noise), Math.Exp),
                    random.Next(depth / 2, 2 * depth)
                );
                string when =
                    days == 0
                        ? $"{time}"
                        : new DateOnly(2023, 1, 2).AddDays(days * time).ToString("O", CultureInfo.InvariantCulture);
                if (time < 3 || random.NextDouble() > 0.1)
                {
                    yield return $"s{subject},{when},{(hasArms ? $"arm{subject % 2}," : "")}{string.Join(',', counts)}";
                }
            }
        }
    }

    private string[] WarningsOf(int seed)
    {
        bool hasArms = seed % 4 == 0;
        File.WriteAllLines(Folder[$"{seed}.csv"], Rows(new Random(seed), hasArms));
        string arms = hasArms ? " --covariate arm" : "";
        Succeed(
            $"fit ~/{seed}.csv --time time --series subject{arms} --threads 1 --no-report --no-save --out ~/{seed}"
        );

        JsonElement warnings = RunRecord($"{seed}").GetProperty("warnings");
        return [.. warnings.EnumerateArray().Select(warning => warning.GetString())];
    }
}
