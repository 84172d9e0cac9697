namespace Fenrir;

/// <content>
/// A caller's function of each draw. It may be called on several threads, and more than once for a draw. The arrays
/// that it is given are filled again for the next call, so it must copy any that it keeps.
/// </content>
public sealed partial class Draws
{
    /// <summary>Writes a number for each name.</summary>
    internal delegate void Formula<in TAt, in TValues>(TAt at, TValues values, double[] results);

    /// <summary>One number from the columns of each row and draw.</summary>
    /// <param name="name">The name of the result's one column.</param>
    /// <param name="function">
    /// Takes a value for each column, in an array that is used again, and must give a finite number.
    /// </param>
    public Draws Map(string name, Func<double[], double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return OfEachRow([name], (_, values, results) => results[0] = function(values));
    }

    /// <summary>Several numbers from the columns of each row and draw.</summary>
    /// <param name="names">The names of the result's columns.</param>
    /// <param name="function">
    /// Takes a value for each column, in an array that is used again, and must give a finite number for each name.
    /// </param>
    public Draws MapMany(IEnumerable<string> names, Func<double[], double[]> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return OfEachRow(names, (_, values, results) => CopyResults(function(values), results));
    }

    /// <summary>As <see cref="Map"/>, for a function that also takes the row's series, time and covariates.</summary>
    public Draws MapAt(string name, Func<Occasion, double[], double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        RequireOccasions();
        return OfEachRow([name], (at, values, results) => results[0] = function(at!, values));
    }

    /// <summary>As <see cref="MapAt"/>, with a number for each of several names.</summary>
    public Draws MapAtMany(IEnumerable<string> names, Func<Occasion, double[], double[]> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        RequireOccasions();
        return OfEachRow(names, (at, values, results) => CopyResults(function(at!, values), results));
    }

    /// <summary>
    /// One number from the whole path of each series and draw, such as a peak or its time. The result has a row for
    /// each series, at its last time. <see cref="Select"/> the columns that are needed first, to save time and memory.
    /// </summary>
    /// <param name="name">The name of the result's one column.</param>
    /// <param name="function">
    /// Takes the series' occasions in order of time, and the columns at each, in arrays that are used again.
    /// </param>
    public Draws MapPath(string name, Func<Occasion[], double[][], double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return OfEachPath([name], (times, path, results) => results[0] = function(times, path));
    }

    /// <summary>As <see cref="MapPath"/>, with a number for each of several names.</summary>
    public Draws MapPathMany(IEnumerable<string> names, Func<Occasion[], double[][], double[]> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return OfEachPath(names, (times, path, results) => CopyResults(function(times, path), results));
    }

    private static void CopyResults(double[]? given, double[] results)
    {
        if (given?.Length != results.Length)
        {
            throw new InputException(
                $"The function gave {Wording.Count(given?.Length ?? 0, "number")} for "
                    + $"{Wording.Count(results.Length, "name")}. Give one for each."
            );
        }

        given.CopyTo(results, 0);
    }

    [MethodImpl(Jit.Inline)]
    private static void CopyDraw(MatrixSpan rows, int draw, double[] values)
    {
        for (int column = 0; column < values.Length; column++)
        {
            values[column] = rows[column, draw];
        }
    }

    private Draws OfEachRow(IEnumerable<string> names, Formula<Occasion?, double[]> formula)
    {
        RequireTable();
        ImmutableArray<string> columns = CheckedNames(names);
        DrawSource mapped = Derived(ReadMapped, other => other.OfEachRow(columns, formula));
        return new Draws(shape, Occasions, columns, mapped with { Scale = DrawScale.Other });

        [MethodImpl(Jit.Hot)]
        void ReadMapped(int row, Matrix target)
        {
            using BorrowedMatrix given = Read(row);
            Occasion? at = Occasions.IsEmpty ? null : Occasions[row];
            MatrixSpan rows = given.Values.Span;
            double[] values = new double[Columns.Length];
            double[] results = new double[columns.Length];
            for (int draw = 0; draw < Count; draw++)
            {
                CopyDraw(rows, draw, values);
                formula(at, values, results);
                Keep(results, columns, row, draw, target);
            }
        }
    }

    /// <summary>Each thread holds so many bytes of paths: by default its share of the usual memory for draws.</summary>
    internal Draws OfEachPath(IEnumerable<string> names, Formula<Occasion[], double[][]> formula, long? bytes = null)
    {
        long room = bytes ?? (((long)DrawStore.DefaultBudgetMegabytes << 20) / shape.Threads);
        RequireOccasions();
        RowContrasts.RequireOneRowAtATime(Occasions);
        ImmutableArray<string> columns = CheckedNames(names);
        int[][] series = [.. Rows.BySeries(Occasions).Values];
        DrawSource paths = source with { Read = ReadPath, Conditions = [], Scale = DrawScale.Other, Elsewhere = null };
        return new Draws(shape, [.. series.Select(rows => Occasions[rows[^1]])], columns, paths);

        // Rows are read across all draws, so a path too large to hold for all of them is read once for each block.
        void ReadPath(int index, Matrix target)
        {
            int[] rows = series[index];
            int width = Columns.Length;
            int block = (int)Math.Clamp(room / sizeof(double) / rows.Length / width, 1, Count);
            using var held = new BorrowedMatrix(block, rows.Length * width);
            Occasion[] occasions = Array.ConvertAll(rows, row => Occasions[row]);
            var times = new Occasion[rows.Length];
            double[][] buffers = Array.ConvertAll(rows, _ => new double[width]);
            double[][] path = new double[rows.Length][];
            double[] results = new double[columns.Length];
            for (int first = 0; first < Count; first += block)
            {
                int size = Math.Min(block, Count - first);
                ReadBlock(rows, first, held.Values.RowRange(0, size));
                for (int draw = 0; draw < size; draw++)
                {
                    for (int step = 0; step < rows.Length; step++)
                    {
                        held.Values.Row(draw).Slice(step * width, width).CopyTo(buffers[step]);
                    }

                    // The function may have sorted what it was last given.
                    occasions.CopyTo(times, 0);
                    buffers.CopyTo(path, 0);
                    formula(times, path, results);
                    Keep(results, columns, rows[^1], first + draw, target);
                }
            }
        }
    }

    /// <summary>Fills a row for each of some draws with the columns of some rows, one after another.</summary>
    private void ReadBlock(int[] rows, int firstDraw, MatrixSpan target)
    {
        int width = Columns.Length;
        for (int step = 0; step < rows.Length; step++)
        {
            using BorrowedMatrix given = Read(rows[step]);
            Matrix.Transpose(
                given.Values.Span.Block(0, firstDraw, width, target.Rows),
                target.Block(0, step * width, target.Rows, width)
            );
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Keep(double[] results, ImmutableArray<string> names, int row, int draw, Matrix target)
    {
        for (int column = 0; column < results.Length; column++)
        {
            target[column, draw] = double.IsFinite(results[column])
                ? results[column]
                : throw NotFinite(names[column], results[column], row, draw);
        }
    }

    private InputException NotFinite(string name, double value, int row, int draw)
    {
        string place = Occasions.IsEmpty ? "" : $" in {Occasions[row]}";
        return new InputException(
            $"'{name}' is {Wording.Show(value)} in draw {draw + 1}{place}. The function must give finite numbers: "
                + "look for a division by 0, or the log of a number that is not positive."
        );
    }

    private void RequireOccasions()
    {
        if (Occasions.IsEmpty)
        {
            throw new InputException("These draws have no series or times. Map their columns alone.");
        }
    }
}
