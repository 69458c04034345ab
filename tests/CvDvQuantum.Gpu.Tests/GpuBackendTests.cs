using CvDvQuantum.Gpu.Devices;

namespace CvDvQuantum.Gpu.Tests;

public class GpuBackendTests : BackendSuite
{
    protected override Backend Backend { get; } = new GpuBackend(DeviceCatalog.OfThisMachine, DeviceCatalog.EmulatorId);

    protected override int Shots => 300;

    public static TheoryData<string> Cases => ConformanceCase.Names("gates/", "states/", "measure/", "nongaussian/");

    [Theory, MemberData(nameof(Cases))]
    public void ConformanceCasePasses(string name) => new ConformanceCase(name).Check(Backend, Shots);

    // On so small a grid, a state shows which layers made it.
    [Fact]
    public void ItRunsTheLayersThatAreOptimisedForTheCpu()
    {
        var circuit = CircuitFile.Load(Repository.PathOf("benchmarks", "workloads", "transfer.qasm"));
        Complex[] State(Backend backend, bool optimize)
        {
            using var result = circuit.Run(new RunOptions { Backend = backend, QubitsPerMode = 4, Optimize = optimize });
            return result.State.Amplitudes();
        }
        Assert.InRange(FockOracle.Distance(State(Backend, optimize: true), State(Backend.Cpu, optimize: true)), 0, 1e-12);
        Assert.InRange(FockOracle.Distance(State(Backend, optimize: true), State(Backend.Cpu, optimize: false)), 1e-3, 2);
    }

    [Fact]
    public void TheEstimateCoversTheRoundingOfSinglePrecision()
    {
        var circuit = CircuitFile.Load(Repository.PathOf("benchmarks", "workloads", "transfer.qasm"));
        using var exact = circuit.Run(new RunOptions { Backend = Backend.Cpu, QubitsPerMode = 9 });
        using var rounded = circuit.Run(new RunOptions { Backend = Backend, QubitsPerMode = 9, Precision = Precision.Reduced });
        var distance = Math.Sqrt(exact.State.Amplitudes().Zip(rounded.State.Amplitudes(), (x, y) => Math.Pow((x - y).Magnitude, 2)).Sum());
        Assert.InRange(rounded.ErrorEstimate.Value, distance, 10 * distance);
    }
}
