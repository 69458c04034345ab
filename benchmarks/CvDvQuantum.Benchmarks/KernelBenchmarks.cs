using BenchmarkDotNet.Attributes;
using CvDvQuantum.Engines;
using CvDvQuantum.Engines.Planning;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Benchmarks;

/// <summary>
/// Each kernel on one core and one tile: a mode of 11 qubits, a qubit, and 2 idle bits. Times are for one amplitude.
/// The goal is a transform at over half the core's peak, and a phase, gate or tally at under a third of a transform.
/// </summary>
public class KernelBenchmarks
{
    private const int Bits = 14, Qubit = 2, Repeats = 32, Operations = Repeats << Bits;
    private static readonly int[] Mode = [.. Enumerable.Range(3, 11)];
    private static readonly BitField Position = new(Mode, -2047, 2);

    private AmplitudeStore store = null!;

    [Params(128, 256, 512)]
    public int VectorBits { get; set; }

    [GlobalSetup]
    public void CreateStore()
    {
        store = new CpuEngine { VectorBits = VectorBits, Threads = 1 }.CreateStore(Precision.Full, Bits, default);
        store.Grow(Bits, (start, amplitudes) => amplitudes.Fill(new Complex(0.005, 0.006)));
    }

    [GlobalCleanup]
    public void FreeStore() => store.Dispose();

    [Benchmark(Baseline = true, OperationsPerInvoke = Operations)]
    public void Transform() => Run(new TransformOperation(Mode, IsInverse: false), Math.Pow(2, -Mode.Length * Repeats / 2.0));

    [Benchmark(OperationsPerInvoke = Operations)]
    public void LinearPhase() => Run(Phase(BitField.PauliZ(Qubit), Position));

    /// <summary>With its table computed anew each time, as on a state of one tile.</summary>
    [Benchmark(OperationsPerInvoke = Operations)]
    public void QuadraticPhase() => Run(Phase(BitField.PauliZ(Qubit), Position, Position));

    [Benchmark(OperationsPerInvoke = Operations)]
    public void QubitGate() => Run(new GateOperation(Qubit, QubitMatrix.Of(QubitGateKind.Rx, 0.3), default));

    [Benchmark(OperationsPerInvoke = Operations)]
    public void Tally() => Run(new TallyOperation(Mode[^6..], new double[64]));

    private static DiagonalOperation Phase(params BitField[] fields) => new([new Monomial(0.123, fields)], BitSet.Below(Bits), 1);

    private void Run(PassOperation operation, double scale = 1)
    {
        var addresses = BitSet.Below(Bits).Members();
        List<PassOperation> operations = [.. Enumerable.Repeat(operation, Repeats)];
        store.Execute(
            new Pass { Before = addresses, After = addresses, Tile = BitSet.Below(Bits), Operations = operations, Scale = scale });
    }
}
