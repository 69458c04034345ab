using CvDvQuantum.Gpu.Devices;

namespace CvDvQuantum.Gpu.Tests;

public class GpuBackendTests : BackendSuite
{
    protected override Backend Backend { get; } = new GpuBackend(DeviceCatalog.OfThisMachine, DeviceCatalog.EmulatorId);

    protected override int Shots => 300;

    public static TheoryData<string> Cases => ConformanceCase.Names("gates/", "states/", "nongaussian/");

    [Theory, MemberData(nameof(Cases))]
    public void ConformanceCasePasses(string name) => new ConformanceCase(name).Check(Backend, Shots);

    [Theory]
    [InlineData("control", 8)]
    [InlineData("transfer", 9)]
    public void TheEstimateCoversTheRoundingOfSinglePrecision(string workload, int qubits)
    {
        var circuit = CircuitFile.Load(Repository.PathOf("benchmarks", "workloads", workload + ".qasm"));
        using var exact = circuit.Run(new RunOptions { Backend = Backend.Cpu, QubitsPerMode = qubits });
        using var rounded = circuit.Run(new RunOptions { Backend = Backend, QubitsPerMode = qubits, Precision = Precision.Reduced });
        var distance = Math.Sqrt(exact.State.Amplitudes().Zip(rounded.State.Amplitudes(), (x, y) => Math.Pow((x - y).Magnitude, 2)).Sum());
        Console.WriteLine($"DBG {workload} {distance} {rounded.ErrorEstimate} {exact.ErrorEstimate}");
        Assert.InRange(distance, 1e-9, Math.Min(1e-4, rounded.ErrorEstimate.Value));
    }
}
