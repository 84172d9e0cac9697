using PureHDF;
using PureHDF.VOL.Native;

namespace Fenrir.IO;

/// <summary>Reads BIOM 2, which is HDF5, from its matrix by observation.</summary>
internal sealed class BiomHdf5(string path, int fileLength)
{
    // Deflate packs no tighter than this, so a larger declared size is damage.
    private const int BestPacking = 1100;

    /// <summary>Each chunk takes at least this much of the file, for its entry in the index.</summary>
    private const int LeastBytesOfChunk = 8;

    private double declaredBytes;

    public static BiomTable Read(string path, byte[] bytes, bool withMetadata, bool withTaxonomy)
    {
        using var file = H5File.Open(new Hdf5Stream(bytes));
        RefuseOtherFormats(path, file);
        var reader = new BiomHdf5(path, bytes.Length);
        BiomTable table = reader.Read(file, withMetadata);
        return withTaxonomy ? table with { Taxonomy = reader.Taxonomy(file, table.Features.Length) } : table;
    }

    private static void RefuseOtherFormats(string path, NativeFile file)
    {
        if (file.LinkExists("observation") || file.LinkExists("sample"))
        {
            return;
        }

        throw file.LinkExists("obs") && file.LinkExists("var")
            ? ForeignFormats.Refusal(path, "an AnnData .h5ad file", ForeignFormats.FromAnnData)
            : ForeignFormats.Refusal(path, "HDF5 of a kind other than BIOM");
    }

    private static bool HoldsNumbers(IH5Dataset dataset) =>
        dataset.Type.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint;

    private static bool HoldsText(IH5Dataset dataset) =>
        dataset.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;

    private BiomTable Read(NativeFile file, bool withMetadata)
    {
        IH5Dataset Dataset(string name) =>
            file.LinkExists(name) ? file.Dataset(name) : throw new InvalidDataException($"It has no '{name}'.");
        string[] features = Texts(Dataset("observation/ids"));
        string[] samples = Texts(Dataset("sample/ids"));
        double[] starts = Numbers(Dataset("observation/matrix/indptr"));
        double[] columns = Numbers(Dataset("observation/matrix/indices"));
        double[] values = Numbers(Dataset("observation/matrix/data"));
        bool sizesAgree =
            starts.Length == features.Length + 1
            && starts[0] == 0
            && starts[^1] == values.Length
            && columns.Length == values.Length;
        if (features.Length > 0 && !sizesAgree)
        {
            throw new InvalidDataException("The sizes of its ids, indptr, indices and data disagree.");
        }

        List<BiomCell> cells = new(values.Length);
        for (int feature = 0; feature < features.Length; feature++)
        {
            if (!(starts[feature] <= starts[feature + 1] && starts[feature + 1] <= values.Length))
            {
                throw new InvalidDataException("Its indptr is out of order.");
            }

            for (int i = (int)starts[feature]; i < starts[feature + 1]; i++)
            {
                cells.Add(new BiomCell(feature, (int)columns[i], values[i]));
            }
        }

        return new BiomTable(path, features, samples, withMetadata ? Metadata(file, samples.Length) : [], cells);
    }

    private Dictionary<string, string?[]> Metadata(NativeFile file, int samples)
    {
        Dictionary<string, string?[]> metadata = [];
        if (file.LinkExists("sample/metadata") && file.Get("sample/metadata") is IH5Group group)
        {
            foreach (IH5Dataset key in group.Children().OfType<IH5Dataset>())
            {
                bool onePerSample = key.Space.Dimensions is [ulong length] && length == (ulong)samples;
                if (onePerSample && (HoldsText(key) || HoldsNumbers(key)))
                {
                    metadata[key.Name] = Texts(key);
                }
            }
        }

        return metadata;
    }

    /// <summary>The taxonomy has a row for each observation: a list of its ranks, or one text.</summary>
    private string[]? Taxonomy(NativeFile file, int features)
    {
        IH5Dataset? taxonomy = file.LinkExists("observation/metadata")
            ? file.Group("observation/metadata")
                .Children()
                .OfType<IH5Dataset>()
                .FirstOrDefault(key => CellText.Same(key.Name, "taxonomy"))
            : null;
        if (taxonomy is null || !HoldsText(taxonomy) || taxonomy.Space.Dimensions.FirstOrDefault() != (ulong)features)
        {
            return null;
        }

        int parts = CheckedLength(taxonomy, mostDimensions: 2);
        return parts == 0
            ? null
            : [.. taxonomy.Read<string?[]>().Chunk(parts / features).Select(ranks => string.Join(';', ranks))];
    }

    private string[] Texts(IH5Dataset dataset)
    {
        if (HoldsNumbers(dataset))
        {
            return Array.ConvertAll(Numbers(dataset), number => Wording.Show(number, "R"));
        }

        return CheckedLength(dataset) == 0 ? [] : Array.ConvertAll(dataset.Read<string?[]>(), text => text ?? "");
    }

    private double[] Numbers(IH5Dataset dataset)
    {
        if (CheckedLength(dataset) == 0)
        {
            return [];
        }

        bool signed = dataset.Type.Class == H5DataTypeClass.FixedPoint && dataset.Type.FixedPoint.IsSigned;
        return (dataset.Type.Class, dataset.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => dataset.Read<double[]>(),
            (H5DataTypeClass.FloatingPoint, 4) => Widen<float>(dataset),
            (H5DataTypeClass.FixedPoint, 8) => signed ? Widen<long>(dataset) : Widen<ulong>(dataset),
            (H5DataTypeClass.FixedPoint, 4) => signed ? Widen<int>(dataset) : Widen<uint>(dataset),
            (H5DataTypeClass.FixedPoint, 2) => signed ? Widen<short>(dataset) : Widen<ushort>(dataset),
            (H5DataTypeClass.FixedPoint, 1) => signed ? Widen<sbyte>(dataset) : Widen<byte>(dataset),
            _ => throw new InvalidDataException($"Its '{dataset.Name}' does not hold numbers."),
        };
    }

    private static double[] Widen<T>(IH5Dataset dataset)
        where T : System.Numerics.INumberBase<T> => Array.ConvertAll(dataset.Read<T[]>(), double.CreateChecked);

    /// <summary>
    /// The number of elements, once the sizes that the file declares are known to be safe to allocate.
    /// </summary>
    private int CheckedLength(IH5Dataset dataset, int mostDimensions = 1)
    {
        ulong[] dimensions = dataset.Space.Dimensions;
        if (
            dimensions.Length == 0
            || dimensions.Length > mostDimensions
            || dataset.Layout.Class == H5DataLayoutClass.VirtualStorage
        )
        {
            throw new InvalidDataException($"Its '{dataset.Name}' is not a plain list.");
        }

        static double Product(ulong[] sizes) => sizes.Aggregate(1.0, (product, size) => product * size);
        double length = Product(dimensions);
        bool chunked = dataset.Layout.Class == H5DataLayoutClass.Chunked;
        double chunk = chunked ? Product(dataset.Layout.Chunks) : 1;
        double size = Math.Max(length, chunk) * Math.Max(1, (uint)dataset.Type.Size);
        declaredBytes += Math.Max(size, sizeof(double) * length);
        if (declaredBytes > TableLimits.Bytes)
        {
            throw TableLimits.TooManyBytes(path);
        }

        bool dataFit = chunk > 0 && size <= (double)BestPacking * fileLength;
        bool indexFits = !chunked || length / chunk <= fileLength / LeastBytesOfChunk;
        if (!dataFit || !indexFits)
        {
            throw new InvalidDataException($"Its '{dataset.Name}' is declared larger than the file could hold.");
        }

        return (int)length;
    }
}
