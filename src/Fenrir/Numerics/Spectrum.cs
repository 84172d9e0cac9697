using MathNet.Numerics.LinearAlgebra;

namespace Fenrir;

/// <summary>The eigenvalues of a symmetric matrix in ascending order, with its eigenvectors as rows.</summary>
internal sealed record Spectrum(double[] Values, Matrix Vectors)
{
    /// <summary>Reads the upper triangle, and mirrors it.</summary>
    public static Spectrum Of(Matrix symmetric)
    {
        symmetric.Mirror();
        var evd = Matrix<double>.Build.DenseOfArray(Matrix.ToArray(symmetric.Span)).Evd(Symmetricity.Symmetric);
        var vectors = new Matrix(symmetric.Rows, symmetric.Rows);
        Matrix.Copy(
            new MatrixSpan(evd.EigenVectors.AsColumnMajorArray(), symmetric.Rows, symmetric.Rows),
            vectors.Span
        );
        return new([.. evd.EigenValues.Select(value => value.Real)], vectors);
    }

    /// <summary>The eigenvectors of the largest eigenvalues.</summary>
    public MatrixSpan Top(int count) => Vectors.Span.Block(Vectors.Rows - count, 0, count, Vectors.Rows);
}
