using CvDvQuantum.Gpu.Devices;

namespace CvDvQuantum.Gpu.Tests;

public class GpuBackendTests : BackendSuite
{
    protected override Backend Backend { get; } = new GpuBackend(DeviceCatalog.OfThisMachine, DeviceCatalog.EmulatorId);

    protected override int Shots => 300;

    public static TheoryData<string> Cases => ConformanceCase.Names("gates/", "states/", "measure/", "nongaussian/");

    [Theory, MemberData(nameof(Cases))]
    public void ConformanceCasePasses(string name) => new ConformanceCase(name).Check(Backend, Shots);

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
