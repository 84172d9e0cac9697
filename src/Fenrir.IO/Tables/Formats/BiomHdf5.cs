using System.Numerics;
using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace Fenrir.IO;

/// <summary>Reads BIOM 2, which is HDF5, from its matrix by observation.</summary>
internal sealed class BiomHdf5(Content content, NativeFile file)
{
    /// <summary>Deflate packs no tighter than this, so a larger declared size is damage.</summary>
    private const int BestPacking = 1100;

    private double declaredBytes;

    public static Biom Read(Content content, TableOptions options)
    {
        using var file = H5File.Open(new Bounded(content.Bytes()));
        if (file.LinkExists("obs") && file.LinkExists("var"))
        {
            const string Export = "a = anndata.read_h5ad(FILE); a.obs.join(a.to_df()).to_csv(\"counts.csv\")";
            throw Signatures.NotRead(content.File, "an AnnData .h5ad file", $"In Python: {Export}");
        }

        return new BiomHdf5(content, file).Read(options);
    }

    private static bool HoldsNumbers(IH5Dataset dataset) =>
        dataset.Type.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint;

    private static bool IsSigned(IH5Dataset dataset) => dataset.Type.FixedPoint.IsSigned;

    private static bool HoldsCells(IH5Dataset dataset) =>
        HoldsNumbers(dataset) || dataset.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;

    private static double[] Widen<T>(IH5Dataset dataset)
        where T : INumberBase<T> => Array.ConvertAll(dataset.Read<T[]>(), double.CreateChecked);

    private Biom Read(TableOptions options)
    {
        string[] features = Texts(Dataset("observation/ids"));
        string[] samples = Texts(Dataset("sample/ids"));
        double[] starts = Numbers(Dataset("observation/matrix/indptr"));
        double[] columns = Numbers(Dataset("observation/matrix/indices"));
        double[] values = Numbers(Dataset("observation/matrix/data"));
        bool agree = starts is [0, .., var end] && end == values.Length && columns.Length == values.Length;
        bool Falls(int feature) => !(starts[feature] <= starts[feature + 1]);
        bool rise = starts.Length == features.Length + 1 && !Places.UpTo(features.Length).Any(Falls);
        if (features is not [] && !(agree && rise))
        {
            throw new InvalidDataException("Its ids, indptr, indices and data disagree.");
        }

        // biom-format cannot put a slash in the name of a dataset.
        var metadata = Keys("sample", samples.Length)
            .Where(key => key.Space.Dimensions.Length == 1 && options.RoleNames.Length > 0)
            .ToDictionary(key => key.Name.Replace("@@SLASH@@", "/"), Cells);
        return new(features, samples, metadata, ForEach, options.Rank is null ? null : Lineages(features.Length));

        void ForEach(Action<int, int, double> take)
        {
            for (int feature = 0; feature < features.Length; feature++)
            {
                for (int i = (int)starts[feature]; i < starts[feature + 1]; i++)
                {
                    take(feature, (int)columns[i], values[i]);
                }
            }
        }
    }

    /// <summary>The taxonomy has a row for each observation: a list of its ranks, or one text.</summary>
    private string[]? Lineages(int features) =>
        Keys("observation", features).FirstOrDefault(key => Same(key.Name, "taxonomy")) is { } taxonomy
        && Texts(taxonomy) is [_, ..] ranks
            ? ranks.Chunk(ranks.Length / features).Map(parts => string.Join(';', parts))
            : null;

    private string[] Texts(IH5Dataset dataset) => Cells(dataset).Map(cell => cell.Text);

    private IH5Dataset Dataset(string name) =>
        file.LinkExists(name) ? file.Dataset(name) : throw new InvalidDataException($"It has no '{name}'.");

    /// <summary>The metadata that has a row for each sample, or for each observation.</summary>
    private IEnumerable<IH5Dataset> Keys(string axis, int length)
    {
        var group = file.LinkExists($"{axis}/metadata") ? file.Get($"{axis}/metadata") as IH5Group : null;
        bool Fits(IH5Dataset key) => key.Space.Dimensions is [var rows, ..] && rows == (ulong)length;
        return group?.Children().OfType<IH5Dataset>().Where(key => Fits(key) && HoldsCells(key)) ?? [];
    }

    private Cell[] Cells(IH5Dataset dataset) =>
        HoldsNumbers(dataset) ? Numbers(dataset).Map(number => new Cell(number))
        : IsEmpty(dataset) ? []
        : dataset.Read<string?[]>().Map(text => Cell.Of(text?.Trim()));

    private double[] Numbers(IH5Dataset dataset) =>
        (dataset.Type.Class, dataset.Type.Size) switch
        {
            _ when IsEmpty(dataset) => [],
            (H5DataTypeClass.FloatingPoint, 8) => dataset.Read<double[]>(),
            (H5DataTypeClass.FloatingPoint, 4) => Widen<float>(dataset),
            (H5DataTypeClass.FixedPoint, 8) => Widen<long>(dataset),
            (H5DataTypeClass.FixedPoint, 4) => IsSigned(dataset) ? Widen<int>(dataset) : Widen<uint>(dataset),
            (H5DataTypeClass.FixedPoint, 2) => IsSigned(dataset) ? Widen<short>(dataset) : Widen<ushort>(dataset),
            (H5DataTypeClass.FixedPoint, 1) => IsSigned(dataset) ? Widen<sbyte>(dataset) : Widen<byte>(dataset),
            _ => throw new InvalidDataException($"Its '{dataset.Name}' does not hold numbers."),
        };

    /// <summary>Whether it has no elements, once the sizes that it declares are known to be safe to allocate.</summary>
    private bool IsEmpty(IH5Dataset dataset)
    {
        static double Product(ulong[] sizes) => sizes.Aggregate(1.0, (product, size) => product * size);
        double length = Product(dataset.Space.Dimensions);
        double chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked ? Product(dataset.Layout.Chunks) : 1;
        double size = Math.Max(length, chunk) * Math.Max(1, (uint)dataset.Type.Size);
        TableLimits.CheckBytes(content.File, declaredBytes += Math.Max(size, sizeof(double) * length));

        // Virtual storage would read other files.
        bool isOwn = dataset.Layout.Class != H5DataLayoutClass.VirtualStorage;
        return isOwn && chunk > 0 && size <= (double)BestPacking * content.Extent.Bytes
            ? length == 0
            : throw new InvalidDataException($"Its '{dataset.Name}' does not lie within the file.");
    }

    /// <summary>Fails a reader that damage has led in a circle, where it would hang or overflow its stack.</summary>
    private sealed class Bounded(byte[] bytes) : MemoryStream(bytes, writable: false)
    {
        /// <summary>A sound file is read a few times over at most, and a small one's headers more often.</summary>
        private long budget = (1 << 20) + (32L * bytes.Length);

        public override int Read(byte[] buffer, int offset, int count)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            int read = base.Read(buffer, offset, count);
            return (budget -= count + 1) >= 0 ? read : throw new InvalidDataException("It runs in a circle.");
        }
    }
}
