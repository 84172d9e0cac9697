using Fenrir.Kernels;

namespace Fenrir.Tests.Factors;

/// <summary>
/// Each kind of component gives one category the same prior in a layer as it has in the paper's model.
/// </summary>
public unsafe class StateLayerTests
{
    private static readonly double[] Times = [1, 2, 2, 5, 6, 9, 10, 11, 17];

    private static readonly Dictionary<string, Component[]> Models = new()
    {
        ["level"] = [Component.Level(0.3)],
        ["trend"] = [Component.Trend(0.8, 0.3, 0.05), Component.LooseStep(4, 7), Component.DownWeight(6, 3)],
        ["seasons"] = [Component.Level(0.1), Component.Season(5.5, 2, 0.02), Component.Season(4, 1, 0.0, "still")],
        ["fading"] = [Component.Autoregression(0.6, 0.4), Component.Lags([0.5, -0.3, 0.1], 0.2, "lags")],
        ["effects"] =
        [
            Component.Level(0.1),
            Component.Drift(),
            Component.LevelShift(6),
            Component.DynamicRegression("dose", 0.03),
        ],
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_series_own_states_have_the_papers_determinant(string name)
    {
        Design design = DesignOf(Models[name], "a", "b");
        Assert.Equal(PapersDeterminant(design), Determinant(new FactorPlan(design).Layers.Own), 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void So_have_those_that_one_series_shares_with_none(int which)
    {
        Component[] parts =
        [
            Component.Trend(0.8, 0.3, 0.05).WithInitialScale(2.0, 0.1),
            Component.Season(5.5, 2, 0.02),
            Component.Lags([0.5, -0.3], 0.2),
        ];
        StateLayer shared = Assert.Single(new FactorPlan(DesignOf([parts[which].Shared()], "a")).Layers.Shared);
        Assert.Equal(PapersDeterminant(DesignOf([parts[which]], "a")), Determinant(shared), 1e-9);
    }

    private static Design DesignOf(Component[] parts, params string[] series)
    {
        IEnumerable<CountRow> rows =
            from name in series
            from time in Times
            select CountRow.Of(time, [3, 4], name, Covariates.None.With("dose", time % 3));
        return Design.Of(
            Model.Of(parts).WithStep(1.0).WithFactors(0, scale: 1.0),
            CountTable.FromRows(["x", "y"], rows)
        );
    }

    private static double PapersDeterminant(Design design)
    {
        var gains = new FilterGains(design.Schedule);
        gains.SetParameters(design.Space.Parameters.Central());
        return gains.ForecastVariances.Sum(Math.Log);
    }

    private static double Determinant(StateLayer layer)
    {
        var steps = new LayerSteps(layer);
        double[] ones = [.. Enumerable.Repeat(1.0, layer.WholeSteps.Length)];
        steps.SetScales(ones, ones);
        var smoother = new PackSmoother<PortablePack<double>>(steps.Packed, 0);
        double[] parameters = layer.Space.Parameters.Central();
        foreach ((int section, int place) in layer.SectionGroups.Index())
        {
            smoother.Sds[section] = PortablePack<double>.Of(Math.Sqrt(parameters[place]));
        }

        PortablePack<double> determinant = smoother.Factor(smoother.Exact);
        GC.KeepAlive(smoother);
        return PortablePack<double>.Get(&determinant, 0);
    }
}
