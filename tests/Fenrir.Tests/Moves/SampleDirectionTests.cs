using Fenrir.Kernels;

namespace Fenrir.Tests;

public class SampleDirectionTests
{
    private const int Categories = 19;
    private const int Slots = 24;
    private const int Factors = 5;

    [Fact]
    public void The_velocity_is_the_gradient_of_the_kinetic_energy_and_allocates_nothing()
    {
        var random = new RandomSource(1);
        Matrix[] mixtures =
        [
            .. Enumerable.Range(0, Slots).Select(slot => slot % 4 == 0 ? null : Normals(slot % 4, Factors)),
        ];
        Matrix factors = Normals(Factors, Categories);
        Matrix scales = Normals(Categories, Slots);
        var directions = new SampleCorrection(factors, scales, mixtures);
        double[] p = Normals(Categories, Slots).Flat.ToArray();
        directions.Draw(ref random, Normals(Categories, Slots).Flat, keep: 0);

        double[] velocity = new double[p.Length];
        directions.Drift(p, 1, velocity);

        // The energy is quadratic, so a central difference is exact at any step.
        IEnumerable<double> slopes = Enumerable.Range(0, p.Length).Select(i => (Energy(i, 1) - Energy(i, -1)) / 2);
        Expect.Close(slopes, velocity, 1e-9);
        Expect.NoAllocation(() => directions.Drift(p, 1, velocity));

        double Energy(int cell, double step) => directions.Kinetic([.. p.Select((x, i) => i == cell ? x + step : x)]);

        Matrix Normals(int rows, int columns)
        {
            var matrix = new Matrix(rows, columns);
            for (int row = 0; row < rows; row++)
            {
                Variates.Normal(ref random, matrix.Row(row));
            }

            return matrix;
        }
    }
}
