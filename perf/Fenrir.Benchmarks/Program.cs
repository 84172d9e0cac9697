using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Fenrir.Benchmarks;
using Perfolizer.Horology;

// Our side always runs on managed kernels; the baselines bind their libraries themselves.
Environment.SetEnvironmentVariable("FENRIR_LAPACK", "managed");
Dictionary<string, Action<string[]>> studies = new()
{
    ["stan"] = StanStudy.Run,
    ["algebra"] = AlgebraStudy.Run,
    ["features"] = CSharpFeatures.Run,
    ["stopping"] = CSharpFeatures.Stop,
    ["bootstrap"] = BootstrapStudy.Run,
    ["factors"] = FactorStudy.Run,
    ["latency"] = LatencyStudy.Run,
    ["tracking"] = TrackingStudy.Run,
    ["pipe"] = PipeStudy.Run,
    ["service"] = ServiceStudy.Run,
    ["first-calls"] = FirstCallStudy.Run,
    ["shared-density"] = SharedDensityStudy.Run,
};
if (args is ["study", .. var rest])
{
    if (rest.Length > 0 && studies.TryGetValue(rest[0], out Action<string[]>? study))
    {
        study(rest[1..]);
    }
    else
    {
        Console.WriteLine($"Name a study: {string.Join(", ", studies.Keys)}.");
    }

    return;
}

// One process, so that every ratio compares work done under the same conditions.
Job job = Job
    .Default.WithToolchain(new InProcessEmitToolchain(TimeSpan.FromMinutes(20), logOutput: false))
    .WithIterationTime(TimeInterval.FromMilliseconds(100))
    .WithWarmupCount(3)
    .WithIterationCount(9)
    .WithMinInvokeCount(1)
    .WithUnrollFactor(1);
IConfig config = DefaultConfig
    .Instance.AddJob(job)
    .AddDiagnoser(new MemoryDiagnoser(new MemoryDiagnoserConfig(displayGenColumns: false)))
    .HideColumns(Column.Error, Column.Median)
    .WithArtifactsPath("artifacts/benchmarks");
BenchmarkSwitcher.FromAssembly(typeof(Inputs).Assembly).Run(args, config);
