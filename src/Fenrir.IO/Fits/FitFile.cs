using System.Runtime.InteropServices;
using System.Text.Json;

namespace Fenrir.IO;

/// <summary>The columns that a fit's table was read by, so that new rows can be read the same way.</summary>
internal sealed record SourceColumns(
    string Time,
    string[] Series,
    string[] Ignore,
    bool PooledOther,
    string? DateOrder,
    string? DecimalMark
)
{
    /// <summary>The columns that <see cref="CountFile.Write"/> gives.</summary>
    public static SourceColumns Of(CountTable counts) =>
        new("time", counts.Series.Length > 1 ? ["series"] : [], [], false, null, null);
}

/// <summary>
/// Saved fits: the data, the model and the draws in one versioned file, which every later release opens.
/// </summary>
public static class FitFile
{
    /// <summary>The saved fit's name in a folder of results.</summary>
    internal const string NameInFolder = "fit.fenrir";

    private static readonly Container Format = new("FENRFIT\n", 1, "saved fit");

    /// <summary>Saves a fit, beside the target and then over it.</summary>
    public static void Save(Posterior posterior, string path)
    {
        ArgumentNullException.ThrowIfNull(posterior);
        AtomicFile.Write(path, stream => Write(stream, posterior.Fit, null, default));
    }

    /// <summary>
    /// Opens a saved fit, given the file or the folder that the tool wrote it in. A truncated, damaged or newer one is
    /// refused.
    /// </summary>
    public static Posterior Load(string path) =>
        Read(path, Environment.ProcessorCount, DrawStore.DefaultBudgetMegabytes).Posterior;

    internal static (Posterior Posterior, SourceColumns Columns) Read(string path, int threads, int memoryMegabytes)
    {
        if (Directory.Exists(path) && !File.Exists(path = Path.Combine(path, NameInFolder)))
        {
            throw new InputException(
                $"{path}: There is no saved fit in that folder. "
                    + "Give the --out folder of a fit that was run without --no-save."
            );
        }

        (FitRecord fit, SourceColumns? columns) = Format.Read(path, (header, length, read) =>
            (
                ReadFit(header, length, read, (long)memoryMegabytes << 20)
                    ?? throw Format.Damaged(path, "its header does not describe its contents"),
                ReadColumns(header.Find("columns"))
            )
        );
        return (new Posterior(fit with { Threads = threads }), columns ?? SourceColumns.Of(fit.Problem.Counts));
    }

    internal static void Write(Stream stream, FitRecord fit, SourceColumns? columns, CancellationToken cancellation)
    {
        CountTable counts = fit.Problem.Counts;
        long length =
            (8L * counts.Rows.Length * counts.Categories.Length)
            + (8L * fit.Parameters.Length)
            + (4L * fit.Draws * fit.Problem.Samples * fit.Problem.Ratios);
        Format.Write(
            stream,
            json => WriteHeader(json, fit, columns),
            length,
            write =>
            {
                foreach (CountRow row in counts.Rows)
                {
                    write(MemoryMarshal.AsBytes(row.Counts.AsSpan()));
                }

                DirichletBootstrap? workspace = null;
                for (int draw = 0; draw < fit.Draws; draw++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    write(MemoryMarshal.AsBytes(fit.ParametersOf(draw)));
                    using DrawLease ratios = fit.Ratios.Read(fit, draw, ref workspace);
                    write(MemoryMarshal.AsBytes(ratios.Values));
                }
            }
        );
    }

    private static void WriteHeader(Utf8JsonWriter json, FitRecord fit, SourceColumns? columns)
    {
        json.WriteString(
            "arrays",
            "int64 counts[samples][categories]; then for each chain and each of its draws, float64 "
                + "parameters[parameters] "
                + "and float32 offsets[samples with counts][categories - 1], where eta = offsets + ln((count + "
                + "0.5) / (last category's count + 0.5))"
        );
        json.WriteString("method", ModelWriter.Key(fit.Settings.Method));
        json.WriteNumber("seed", fit.Seed);
        json.WriteNumber("warmup", fit.Warmup);
        json.WriteNumber(
            "tuning",
            fit.Settings is BootstrapSettings bootstrap
                ? bootstrap.PseudoCount
                : ((ExactSettings)fit.Settings).TargetAcceptance
        );
        json.WriteNumber("drawsPerChain", fit.DrawsPerChain);
        json.Objects("chains", fit.Chains, chain => ChainJson.Write(json, chain));
        json.Object("model", () => ModelWriter.Write(json, fit.Problem.Space.Model));
        json.Texts("parameters", fit.Problem.Space.Parameters.Names);
        json.Texts("categories", fit.Problem.Counts.Categories);
        json.Texts("notes", fit.Problem.Counts.Notes);
        if (columns is not null)
        {
            json.Object("columns", () =>
            {
                json.WriteString("time", columns.Time);
                json.Texts("series", columns.Series);
                json.Texts("ignore", columns.Ignore);
                json.Optional("dateOrder", columns.DateOrder);
                json.Optional("decimalMark", columns.DecimalMark);
                json.WriteBoolean("pooledOther", columns.PooledOther);
            });
        }

        json.Objects("samples", fit.Problem.Counts.Rows, row => OccasionJson.Write(json, row.Occasion));
    }

    private static SourceColumns? ReadColumns(JsonPlace? columns) =>
        columns is { } at
            ? new(
                at["time"].Text(),
                at["series"].Texts(),
                at["ignore"].Texts(),
                at["pooledOther"].Flag(),
                at.Find("dateOrder")?.Text(),
                at.Find("decimalMark")?.Text()
            )
            : null;

    /// <summary>
    /// Null if the header's sizes disagree with the arrays' length, which is checked before memory is taken for them.
    /// </summary>
    private static FitRecord? ReadFit(JsonPlace header, long length, ByteSource read, long budget)
    {
        string[] categories = header["categories"].Texts();
        JsonPlace[] samples = header["samples"].Items();
        length -= 8L * samples.Length * categories.Length;
        if (length < 0)
        {
            return null;
        }

        CountRow[] rows = Array.ConvertAll(samples, sample =>
        {
            long[] counts = new long[categories.Length];
            read(MemoryMarshal.AsBytes(counts.AsSpan()));
            return counts.AsSpan().ContainsAnyExceptInRange(0, CountRow.LargestTotal)
                ? throw sample.Refuse(
                    "The saved fit is damaged: a count is out of range. Restore it from a copy, or make it again."
                )
                : new CountRow(OccasionJson.Read(sample), [.. counts]);
        });
        Problem problem = Problem.Of(
            ModelReader.Read(header["model"]),
            new CountTable(categories, rows, header["notes"].Texts())
        );
        ChainReport[] chains = Array.ConvertAll(header["chains"].Items(), ChainJson.Read);
        long draws = (long)chains.Length * header["drawsPerChain"].Integer();
        long width = (long)problem.Samples * problem.Ratios;
        if (
            draws is < 1 or > int.MaxValue
            || length != (Int128)draws * ((8 * problem.Space.Parameters.Count) + (4 * width))
        )
        {
            return null;
        }

        FitMethod method = ChainJson.ReadEnum<FitMethod>(header["method"]);
        double tuning = header["tuning"].Number();
        var store = new DrawStore((int)draws, width, budget);
        var fit = new FitRecord(
            problem,
            method == FitMethod.Exact
                ? new ExactSettings(tuning)
                : new BootstrapSettings(method == FitMethod.PlainBootstrap, tuning, false),
            header["seed"].Long(),
            header["warmup"].Integer(),
            chains,
            new double[draws * problem.Space.Parameters.Count],
            new RatioDraws(store)
        )
        {
            BudgetBytes = budget,
        };
        for (int draw = 0; draw < draws; draw++)
        {
            read(MemoryMarshal.AsBytes(fit.ParametersOf(draw)));
            read(MemoryMarshal.AsBytes(store.RoomFor(draw)));
        }

        return fit;
    }
}
