using System.Numerics;

namespace Fenrir.Kernels;

/// <summary>Logarithms of gamma variates, by Marsaglia and Tsang's rejection method.</summary>
/// <remarks>
/// With d = shape − ⅓ and y = normal / √(9d), the proposal is d (1 + y)³. It is accepted with probability
/// exp(3d (ln(1 + y) − y + y²/2 − y³/3)). That is at least 1 − ¾ d y⁴ / min(1, 1 + y), the squeeze, which accepts
/// nearly every proposal with no logarithm. So whole vectors take the squeeze, and the few lanes left go one by one.
/// The method needs a shape of 1 or more. A smaller shape a is drawn as a + 1 and has ln(uniform) / a added, so the
/// result is finite where the variate itself would underflow.
/// </remarks>
internal static unsafe class LogGammaSampler
{
    private const int Chunk = NormalSampler.Chunk;
    private const double Third = 1.0 / 3;
    private const double SqueezeFactor = 0.75;

    /// <summary>For the lanes past the end: valid, not below 1, and all but certain to pass the squeeze.</summary>
    private const double PaddingShape = 1e6;

    [MethodImpl(Jit.Hot)]
    public static void Fill<T>(ref RandomSource random, double* shapes, double* target, int length)
        where T : unmanaged, ILanes<T>
    {
        // The shapes are copied, since they need padding and the target may be their own memory.
        double* buffer = stackalloc double[(3 * Chunk) + AlignedBuffer.Slack];
        double* paddedShapes = AlignedBuffer.Align(buffer);
        double* draws = paddedShapes + Chunk;
        double* uniforms = draws + Chunk;
        for (; length > 0; length -= Chunk, shapes += Chunk, target += Chunk)
        {
            int count = Math.Min(Chunk, length);
            int padded = NormalSampler.WholeGroups(count);
            new Span<double>(shapes, count).CopyTo(new Span<double>(paddedShapes, count));
            new Span<double>(paddedShapes + count, padded - count).Fill(PaddingShape);

            NormalSampler.Fill<T>(ref random, draws, padded);
            random.FillUniform<T>(uniforms, padded);
            bool anyBelowOne = Squeeze<T>(paddedShapes, draws, uniforms, padded);
            SettleTheRest<T>(ref random, paddedShapes, draws, uniforms, count);
            Elementwise.Log(new Span<double>(draws, count), new Span<double>(target, count));
            if (anyBelowOne)
            {
                CorrectShapesBelowOne<T>(ref random, paddedShapes, scratch: uniforms, target, padded);
            }
        }
    }

    /// <summary>One gamma variate, not its logarithm, for a shape of 1 or more.</summary>
    [MethodImpl(Jit.Inline)]
    public static double NextGamma(ref RandomSource random, double shape) =>
        DrawUntilAccepted(ref random, shape - Third);

    /// <summary>Makes a proposal in every lane, and accepts those that pass the squeeze.</summary>
    /// <param name="shapes">The shapes, which are checked here.</param>
    /// <param name="draws">Normals on entry. On return, the gamma variate where accepted, and y elsewhere.</param>
    /// <param name="uniforms">Uniforms on entry. Those of accepted lanes become 0, which no uniform is.</param>
    /// <param name="count">A whole number of vectors.</param>
    /// <returns>Whether any shape is below 1.</returns>
    [MethodImpl(Jit.Hot)]
    private static bool Squeeze<T>(double* shapes, double* draws, double* uniforms, int count)
        where T : unmanaged, ILanes<T>
    {
        T one = T.Of(1);
        uint belowOneLanes = 0;
        uint validLanes = uint.MaxValue;
        for (int i = 0; i < count; i += T.Count)
        {
            T shape = T.Load(shapes + i);
            T d = T.IfLess(shape, one, shape + one, shape) - T.Of(Third);
            T y = T.Load(draws + i) / T.Sqrt(T.Of(9) * d);
            T root = one + y;
            T square = y * y;
            T uniform = T.Load(uniforms + i);

            // uniform < 1 − ¾ d y⁴ / min(1, 1 + y), multiplied out. It fails where 1 + y is negative, as it must.
            T loss = T.Of(SqueezeFactor) * d * square * square;
            T room = (one - uniform) * T.Min(one, root);
            T.Store(draws + i, T.IfLess(loss, room, d * root * root * root, y));
            T.Store(uniforms + i, T.IfLess(loss, room, default, uniform));

            belowOneLanes |= T.LessBits(shape, one);
            validLanes &= T.LessBits(default, shape) & T.LessBits(shape, T.Of(double.PositiveInfinity));
        }

        uint allLanes = (1u << T.Count) - 1;
        Check.That(validLanes == allLanes, "Every shape must be positive and finite.");
        return belowOneLanes != 0;
    }

    /// <summary>Gives the exact test to the lanes that the squeeze left, and draws again where it fails.</summary>
    [MethodImpl(Jit.Hot)]
    private static void SettleTheRest<T>(
        ref RandomSource random,
        double* shapes,
        double* draws,
        double* uniforms,
        int count
    )
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < count; i += T.Count)
        {
            // A bit for each lane whose uniform is still there. Each turn takes the lowest, and clears it.
            for (uint open = T.LessBits(default, T.Load(uniforms + i)); open != 0; open &= open - 1)
            {
                int at = i + BitOperations.TrailingZeroCount(open);
                if (at < count)
                {
                    double raisedShape = shapes[at] + (shapes[at] < 1 ? 1 : 0);
                    double d = raisedShape - Third;
                    double y = draws[at];
                    draws[at] = PassesExactTest(d, y, uniforms[at]) ? Proposal(d, y) : DrawUntilAccepted(ref random, d);
                }
            }
        }
    }

    /// <summary>
    /// Adds ln(uniform) / shape. Such shapes are usually few, so their logarithms are taken side by side.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void CorrectShapesBelowOne<T>(
        ref RandomSource random,
        double* shapes,
        double* scratch,
        double* target,
        int padded
    )
        where T : unmanaged, ILanes<T>
    {
        int* places = stackalloc int[Chunk];
        int count = 0;
        for (int i = 0; i < padded; i += NormalSampler.Group)
        {
            uint belowOne = 0;
            for (int j = 0; j < NormalSampler.Group; j += T.Count)
            {
                belowOne |= T.LessBits(T.Load(shapes + i + j), T.Of(1)) << j;
            }

            for (; belowOne != 0; belowOne &= belowOne - 1)
            {
                places[count++] = i + BitOperations.TrailingZeroCount(belowOne);
            }
        }

        int roundedUp = (count + RandomSource.Generators - 1) & -RandomSource.Generators;
        var logs = new Span<double>(scratch, roundedUp);
        random.FillUniform<T>(scratch, roundedUp);
        Elementwise.Log(logs, logs);
        for (int i = 0; i < count; i++)
        {
            target[places[i]] += scratch[i] / shapes[places[i]];
        }
    }

    /// <summary>The whole method, for one variate.</summary>
    [MethodImpl(Jit.Hot)]
    private static double DrawUntilAccepted(ref RandomSource random, double d)
    {
        while (true)
        {
            double y = NormalSampler.Next(ref random) / Math.Sqrt(9 * d);
            double uniform = random.NextUniform();
            double loss = SqueezeFactor * d * y * y * y * y;
            double room = (1 - uniform) * Math.Min(1, 1 + y);
            if (loss < room || PassesExactTest(d, y, uniform))
            {
                return Proposal(d, y);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static double Proposal(double d, double y)
    {
        double root = 1 + y;
        return d * root * root * root;
    }

    [MethodImpl(Jit.Inline)]
    private static bool PassesExactTest(double d, double y, double uniform) =>
        y > -1 && Math.Log(uniform) < 3 * d * (Math.Log(1 + y) - y + (y * y * (0.5 - (y / 3))));
}
