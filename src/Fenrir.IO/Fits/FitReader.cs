using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>
/// Reads a saved fit of any format. Every size is checked against the file's length before memory is taken for it.
/// </summary>
internal sealed class FitReader(ContainerReader file, long budgetBytes, CancellationToken cancellation) : IDisposable
{
    /// <summary>Ours to free until the whole file has been read and checked.</summary>
    private DrawStore? store;

    /// <summary>A whole file must end with the fit, and a stream need not.</summary>
    public (FitRecord Fit, SourceColumns? Columns) Read(bool isWholeFile)
    {
        (FitRecord, SourceColumns?) result = file.Read(
            (header, _, length, read) =>
                (ReadFit(header, length, read), header.Find("columns")?.Build(SourceColumns.Read))
        );
        if (isWholeFile)
        {
            file.RequireEnd();
        }

        store = null;
        return result;
    }

    public void Dispose() => store?.Dispose();

    private static CountRow ReadRow(JsonPlace sample, int categories, ByteSource read)
    {
        long[] counts = new long[categories];
        read(MemoryMarshal.AsBytes(counts.AsSpan()));
        int[] unasked = Array.ConvertAll(sample.Find("unasked")?.Items() ?? [], place => place.Integer());
        return counts.AsSpan().ContainsAnyExceptInRange(0, CountRow.LargestTotal)
            ? throw sample.Refuse(
                "The saved fit is damaged: a count is out of range. Restore it from a copy, or make it again."
            )
            : new CountRow(OccasionJson.Read(sample), [.. counts]).WithUnasked(unasked);
    }

    private static Design ReadDesign(JsonPlace header, CountTable counts)
    {
        // Format 1 has neither key.
        Replicates order = header.Find("replicates")?.OneOf<Replicates>() ?? Replicates.AsGiven;
        bool stepIsDefault = header.Find("stepIsDefault")?.Flag() ?? false;
        Model model = ModelReader.Read(header["model"]);
        return Design.Of(stepIsDefault ? model.WithStepAsDefault() : model, counts, order);
    }

    private FitRecord ReadFit(JsonPlace header, long length, ByteSource read)
    {
        string[] categories = header["categories"].Texts();
        JsonPlace[] samples = header["samples"].Items();
        long drawBytes = length - ((long)sizeof(long) * samples.Length * categories.Length);
        RequireSound(drawBytes >= 0);
        CountRow[] rows = Array.ConvertAll(samples, sample => ReadRow(sample, categories.Length, read));
        var counts = new CountTable(categories, rows, MessageJson.Read(header))
        {
            FileName = header.Find("file")?.Text(),
            AllCategories = [.. header.Find("allCategories")?.Texts() ?? categories],
        };
        Design design = ReadDesign(header, counts);
        IEngine engine = Families.EngineFor(design);

        ChainReport[] chains = Array.ConvertAll(header["chains"].Items(), ChainJson.Read);
        long draws = (long)chains.Length * header["drawsPerChain"].Integer();
        RequireSound(draws is >= 1 and <= int.MaxValue && drawBytes == (Int128)draws * FitWriter.DrawBytes(engine));
        store = new DrawStore((int)draws, engine.DrawWidth, budgetBytes);
        double[] parameters = new double[draws * design.Space.Parameters.Count];
        var fit = new FitRecord(
            engine,
            MethodJson.Read(header),
            header["seed"].Long(),
            header["warmup"].Integer(),
            chains,
            parameters,
            new KeptDraws(store)
        )
        {
            BudgetBytes = budgetBytes,
            StatedModel = header.Find("statedModel") is { } stated ? ModelReader.Read(stated) : null,

            // Format 3 has "convergence", by a weaker rule, so its draws are judged again.
            KnownConvergence = header.Find("mixing") is { } saved ? ConvergenceJson.Read(saved, design) : null,
        };
        for (int draw = 0; draw < draws; draw++)
        {
            cancellation.ThrowIfCancellationRequested();
            read(MemoryMarshal.AsBytes(fit.ParametersOf(draw)));
            read(MemoryMarshal.AsBytes(store.RoomFor(draw)));
        }

        return fit;
    }

    private void RequireSound(bool sizesAgree)
    {
        if (!sizesAgree)
        {
            throw file.Misdescribed();
        }
    }
}
