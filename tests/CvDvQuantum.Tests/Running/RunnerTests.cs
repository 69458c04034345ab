using CvDvQuantum.Backends;

namespace CvDvQuantum.Tests.Running;

public sealed class RunnerTests
{
    [Fact]
    public void AStateLargerThanMemoryIsRefusedBeforeAnyWork()
    {
        var (circuit, backend) = (new HybridCircuit(), new CountingBackend());
        var (a, b) = (circuit.AddMode(), circuit.AddMode());
        circuit.Displace(a, 1000).BeamSplitter(a, b, 1);
        Assert.Contains("memory", Assert.Throws<CircuitException>(() => circuit.RunOnGrid(new RunOptions { Backend = backend })).Message,
            StringComparison.Ordinal);
        Assert.Equal(0, backend.Evolutions);
    }

    [Theory]
    [InlineData(1e7)]
    [InlineData(1e200)]
    public void AModeLargerThanAnyGridIsRefused(double alpha)
    {
        var circuit = new HybridCircuit();
        circuit.Displace(circuit.AddMode("far"), alpha);

        // The optimiser would carry the displacement as a number.
        var refusal = Assert.Throws<CircuitException>(() => circuit.RunOnGrid(new RunOptions { Optimize = false }));
        Assert.Contains("far needs more than 40", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void BadOptionsAreRefused()
    {
        RunOptions[] bad =
            [new() { Shots = 0 }, new() { Epsilon = double.NaN }, new() { Backend = Backend.Cpu, PauliNoise = new PauliNoise(0.1, 0, 0) }];
        Assert.All(bad, options => Assert.Throws<CircuitException>(() => Kicks(1).RunOnGrid(options)));
    }

    [Fact]
    public void ACircuitWithNoWiresRuns()
    {
        using var result = new HybridCircuit().RunOnGrid();
        Assert.Empty(result.Modes);
    }

    [Theory]
    [InlineData("gpu", "dotnet add package CvDvQuantum.Gpu")]
    [InlineData("abacus", "auto, cpu, gpu, qdk or mpi")]
    public void AMissingBackEndSaysWhatToDo(string name, string advice) =>
        Assert.Contains(advice, Assert.Throws<CircuitException>(() => Backend.Named(name)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(6, 1 << 20, null, "cpu", null)]
    [InlineData(7, 1 << 20, null, "gpu", null)]
    [InlineData(7, 100, null, "cpu", "does not fit")]
    [InlineData(7, 1 << 20, "the device failed its check.", "cpu", "failed its check")]
    public void AutoTakesAGpuForALargeStateOrSaysWhyNot(int qubits, long capacity, string? fault, string used, string? notice)
    {
        var auto = new AutoBackend(() => new CountingBackend(capacity, "gpu") { Fault = fault }, largeQubits: 8);
        using var result = Kicks(2).RunOnGrid(new RunOptions { Backend = auto, QubitsPerMode = qubits });
        Assert.Equal(used, result.Backend);
        Assert.Equal(notice is null ? 0 : 1, result.Notices.Count);
        Assert.All(result.Notices, text => Assert.Contains(notice!, text, StringComparison.Ordinal));
    }

    [Fact]
    public void ManyModesThatNeverMeetAreNoLargeState()
    {
        var auto = new AutoBackend(() => new CountingBackend(1 << 30, "gpu"));
        var circuit = CircuitFile.Parse("qumode[10] m; cv_d(0.5, 0) m;");
        using var result = circuit.RunOnGrid(new RunOptions { Backend = auto, QubitsPerMode = 7 });
        Assert.Equal("cpu", result.Backend);
        Assert.Empty(result.Notices);
    }

    [Fact]
    public void ProgressRisesToOne()
    {
        var fractions = new List<double>();
        using var result = Kicks(3000)
            .RunOnGrid(new RunOptions { QubitsPerMode = 6, Optimize = false, Progress = new Callback(fractions.Add) });
        Assert.Equal(fractions.Order(), fractions);
        Assert.Contains(fractions, fraction => fraction is > 0.2 and < 0.9);
        Assert.Equal(1, fractions[^1]);
    }

    [Fact]
    public void CancellingInMidRunStopsIt()
    {
        using var source = new CancellationTokenSource();
        var last = 0.0;
        var progress = new Callback(fraction =>
        {
            last = fraction;
            source.Cancel();
        });
        var options = new RunOptions { QubitsPerMode = 6, Optimize = false, Progress = progress, CancellationToken = source.Token };
        Assert.ThrowsAny<OperationCanceledException>(() => Kicks(3000).RunOnGrid(options));
        Assert.InRange(last, 0, 0.9);
    }

    [Fact]
    public void ABenchmarkRepeatsTheRunAndGivesTheSameAnswer()
    {
        var (backend, options) = (new CountingBackend(), new RunOptions { QubitsPerMode = 6 });
        using RunResult timed = Kicks(3).RunOnGrid(options with { Backend = backend, TimedRepeats = 3 }),
            plain = Kicks(3).RunOnGrid(options);
        Assert.True(backend.Evolutions >= 4);
        Assert.True(timed.Seconds > 0);
        Assert.Equal(plain.Modes["m"].VarQ, timed.Modes["m"].VarQ, 1e-10);
    }

    private static HybridCircuit Kicks(int count)
    {
        var circuit = new HybridCircuit();
        var (qubit, mode) = (circuit.AddQubit(), circuit.AddMode("m"));
        for (var i = 0; i < count; i++)
            circuit.Ry(qubit, i + 1).ConditionalDisplace(qubit, mode, Complex.FromPolarCoordinates(0.005, i + 1));
        return circuit;
    }

    private sealed class Callback(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
