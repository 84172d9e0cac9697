using System.Runtime.Intrinsics.X86;

namespace Fenrir.Kernels.Tests;

/// <summary>Each check of the packs' kernels, in both precisions and at each width that the processor has.</summary>
public class PackTests
{
    public static TheoryData<string> Packs =>
        Avx512F.IsSupported ? ["float", "double", "wide float", "wide double"] : ["float", "double"];

    [Theory]
    [MemberData(nameof(Packs))]
    public void Exp_and_log_are_within_a_few_units_in_the_last_place(string pack) => ChecksOf(pack).ExpAndLog();

    [Theory]
    [MemberData(nameof(Packs))]
    public void The_tail_of_exp_keeps_its_digits_near_zero(string pack) => ChecksOf(pack).ExpTail();

    [Theory]
    [MemberData(nameof(Packs))]
    public void A_log_product_is_the_sum_of_the_logs(string pack) => ChecksOf(pack).LogProduct();

    [Theory]
    [MemberData(nameof(Packs))]
    public void Random_packs_have_their_distributions(string pack) => ChecksOf(pack).RandomPacks();

    [Theory]
    [MemberData(nameof(Packs))]
    public void A_transpose_swaps_lanes_and_rows(string pack) => ChecksOf(pack).Transpose();

    [Theory]
    [MemberData(nameof(Packs))]
    public void The_smoother_equals_dense_algebra(string pack)
    {
        foreach (int columns in new[] { 0, 1, 4, 11 })
        {
            Array.ForEach(Enum.GetValues<Shape>(), shape => ChecksOf(pack).Smoother(shape, columns));
        }
    }

    private static IPackChecks ChecksOf(string pack) =>
        pack switch
        {
            "float" => new PackChecks<PortablePack<float>>(),
            "double" => new PackChecks<PortablePack<double>>(),
            "wide float" => new PackChecks<WidePack<float>>(),
            _ => new PackChecks<WidePack<double>>(),
        };
}
