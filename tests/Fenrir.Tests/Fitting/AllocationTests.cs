using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>The inner loops allocate nothing once they are warm.</summary>
public class AllocationTests
{
    private static readonly Model Rich = Model.Of(
        Component.Trend(),
        Component.Season(7.5),
        Component.Lags([0.3, -0.2]),
        Component.LooseStep(4, 10)
    );

    private static readonly Model Conjugate = Model
        .Of(Component.Level(Prior.InverseGamma(3, 1)))
        .WithCovariancePrior(CovariancePrior.Identity(1));

    private static readonly Model WithDose = Model
        .Of(Component.Level(0.1), Component.Regression("dose"))
        .WithCovariancePrior(CovariancePrior.Identity(1));

    [Theory]
    [InlineData(4, 30)]
    [InlineData(60, 6)]
    public void A_gradient_and_a_draw_allocate_nothing(int categories, int steps)
    {
        CountTable counts = Data.Small(categories, steps);
        JointDensity density = Data.Known.Density(counts);
        double[] eta = new double[density.Rows * density.Columns];
        double[] gradient = new double[eta.Length];
        Expect.NoAllocation(() => density.Evaluate(eta, gradient));

        Posterior fit = Data.Known.Bootstrap(counts, new BootstrapOptions { Draws = 2 });
        IReplay workspace = fit.NewReplay();
        float[] states = new float[fit.Places.Width];
        Expect.NoAllocation(() => fit.KeepStates(workspace, 1, states));
    }

    [Theory]
    [InlineData(4, 30, true)]
    [InlineData(60, 6, true)]
    [InlineData(4, 30, false)]
    public void An_iteration_of_a_chain_allocates_nothing(int categories, int steps, bool exact)
    {
        CountTable counts = Data.Small(categories, steps);
        Problem problem = Problem.Of(exact ? Rich : Conjugate, counts);
        IChain chain = exact ? NewExactChain(problem) : NewGibbsChain(problem);
        float[] draw = new float[problem.Samples * problem.Ratios];
        int iteration = 0;
        void Advance(int count)
        {
            for (int i = 0; i < count; i++)
            {
                chain.Advance(new WarmupStage(iteration++, Warmup: 120));
                chain.Pack(draw);
            }
        }

        // The metric is last rebuilt at 80, so the count covers the end of warm-up and the first draws.
        Advance(81);
        Expect.NoAllocation(() => Advance(7));
    }

    [Theory]
    [InlineData(Family.Default, true)]
    [InlineData(Family.Papers, true)]
    [InlineData(Family.Papers, false)]
    public void A_tracker_allocates_nothing(Family family, bool fitted)
    {
        Tracker tracker = fitted
            ? Rich.In(family).Sample(Data.Small(), new SampleOptions { Draws = 16, Warmup = 20 }).Track()
            : WithDose.Track(["a", "b", "c", "d"]);
        long[] counts = [5, 0, 300, 40];
        Covariates covariates = Covariates.None.With("dose", 1.5);
        var estimates = new CategoryEstimate[4];
        double time = 31.0;
        Expect.NoAllocation(() =>
        {
            time += 1.5;
            tracker.Update(time, counts, covariates);
            tracker.Current(estimates);
            tracker.Predict(time + 1, covariates, estimates);
        });
    }

    private static ExactChain NewExactChain(Problem problem) =>
        new(problem, new RandomSource(1), new ExactSettings(TargetAcceptance: 0.8));

    private static BootstrapChain NewGibbsChain(Problem problem)
    {
        var settings = new BootstrapSettings(Plain: false, PseudoCount: 0.5, Gibbs: true);
        var limits = new ModeLimits(MostEvaluations: 5000, CancellationToken.None);
        return new BootstrapChain(problem, new RandomSource(1), settings, limits);
    }
}
