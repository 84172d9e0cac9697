namespace Fenrir.IO.Tests.Tables;

/// <summary>Tables with nothing wrong with them must draw no refusal and no warning.</summary>
public sealed class SoundTableTests : TableTest
{
    [Theory]
    [InlineData("seatbelts.csv", "month", "", "law", "petrol_price")]
    [InlineData("trial.csv", "week", "subject", "arm")]
    [InlineData("variants.csv", "date", "place")]
    public void The_shipped_samples(string file, string time, string series, params string[] covariates) =>
        AssertNoWarning(
            CountFile.Read(
                Repository.File("samples/data/" + file),
                time,
                series == "" ? null : series,
                new() { Covariates = covariates }
            )
        );

    [Fact]
    public void Random_walks_of_varied_shapes_both_wide_and_long()
    {
        var random = new Random(20240531);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        for (int table = 0; table < 200; table++)
        {
            (int width, int depth, int replicates) = (Any(2, 3, 5, 20, 60), Any(3, 20, 300, 50_000), Any(1, 1, 2));
            (int steps, int subjects, double drift) = (Any(3, 6, 12, 30), Any(1, 2, 3, 6), Any(0, 0.1, 0.5));
            bool isFixed = Any(true, false);
            List<(string Occasion, int[] Counts)> samples = [];
            for (int subject = 0; subject < subjects; subject++)
            {
                double[] logs = [.. Enumerable.Range(0, width).Select(_ => 4 * random.NextDouble())];
                for (int step = 0; step < steps * replicates; step++)
                {
                    logs =
                        step % replicates > 0
                            ? logs
                            : Array.ConvertAll(logs, log => log + (3.5 * drift * (random.NextDouble() - 0.5)));
                    int[] counts = Multinomial(random, logs, isFixed ? depth : random.Next(depth / 2, 2 * depth));
                    samples.Add(
                        ($"s{subject},{new DateTime(2023, 12, 1).AddDays(7 * (step / replicates)):yyyy-MM-dd}", counts)
                    );
                }
            }

            string header = string.Join(',', Enumerable.Range(0, width).Select(d => $"c{d}"));
            CountTable wide = Read(
                string.Join(
                    '\n',
                    samples
                        .Select(sample => $"{sample.Occasion},{string.Join(',', sample.Counts)}")
                        .Prepend($"who,t,{header}")
                ),
                "t",
                "who"
            );
            IEnumerable<string> rows = samples.SelectMany(
                (sample, id) => sample.Counts.Select((count, d) => $"x{id},{sample.Occasion},c{d},{count}")
            );
            CountTable tall = Read(
                string.Join('\n', rows.Prepend("sample,who,t,c,n")),
                "t",
                "who",
                new() { Category = "c", Count = "n" }
            );
            Assert.Equal(samples.SelectMany(sample => sample.Counts).Select(count => (long)count), Cells(wide));
            Assert.Equal(Csv(wide), Csv(tall));
            Assert.All([wide, tall], AssertNoWarning);
        }
    }

    private static int[] Multinomial(Random random, double[] logs, int depth)
    {
        double[] weights = Array.ConvertAll(logs, Math.Exp);
        int[] counts = new int[logs.Length];
        for (int d = 0; d < counts.Length; d++)
        {
            // The normal approximation is close enough for the deep samples, and quick.
            double share = Math.Min(1, weights[d] / weights[d..].Sum());
            counts[d] =
                depth < 100
                    ? MathNet.Numerics.Distributions.Binomial.Sample(random, share, depth)
                    : (int)
                        Math.Clamp(
                            Math.Round(
                                MathNet.Numerics.Distributions.Normal.Sample(
                                    random,
                                    depth * share,
                                    Math.Sqrt(depth * share * (1 - share))
                                )
                            ),
                            0,
                            depth
                        );
            depth -= counts[d];
        }

        return counts;
    }
}
