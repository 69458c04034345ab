using CvDvQuantum.Circuits;
using CvDvQuantum.Engines;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Testing;

/// <summary>Makes the same seeded random calls on an engine and on the plain one, and compares all that they return.</summary>
internal sealed class EngineComparison : IDisposable
{
    private readonly Random random;
    private readonly GridWire[] wires;
    private readonly int[] modes, qubits;
    private readonly EngineState plain;
    private readonly double tolerance;
    private readonly List<(Tally Expected, Tally Actual)> tallies = [];
    private EngineState tested;

    private EngineComparison(Engine engine, int[] sizes, int seed, Precision precision)
    {
        random = new Random(seed);
        wires = [.. sizes.Select((size, wire) => new GridWire($"w{wire}", size > 1, size))];
        modes = [.. Enumerable.Range(0, sizes.Length).Where(wire => sizes[wire] > 1)];
        qubits = [.. Enumerable.Range(0, sizes.Length).Except(modes)];
        (plain, tested) = (new PlainEngine().Create(wires, precision, default), engine.Create(wires, precision, default));
        tolerance = precision == Precision.Full ? 1e-11 : 2e-5;
    }

    /// <param name="engine">The engine under test.</param>
    /// <param name="sizes">The qubits of each wire, where 1 stands for a qubit. There is at least one of each kind.</param>
    /// <param name="seed">Chooses the calls.</param>
    /// <param name="precision">The precision of the engine under test.</param>
    /// <param name="calls">How many random calls are made.</param>
    /// <param name="isUnitary">Leaves out readings and the photon basis, which cut the plan into short pieces.</param>
    public static void Check(Engine engine, int[] sizes, int seed, Precision precision = Precision.Full, int calls = 40,
        bool isUnitary = false)
    {
        using var comparison = new EngineComparison(engine, sizes, seed, precision);
        comparison.Run(calls, isUnitary);
    }

    public void Dispose()
    {
        plain.Dispose();
        tested.Dispose();
    }

    private void Run(int calls, bool isUnitary)
    {
        foreach (var mode in modes)
            Prepare(mode);
        foreach (var qubit in qubits)
            Apply(new QubitGateStep(QubitGateKind.Ry, 1 + random.NextDouble(), qubit, []));
        for (var call = 0; call < calls; call++)
        {
            if (isUnitary || random.Next(4) > 0)
                ApplyOnGrid();
            else if (random.Next(2) == 0)
                ApplyOnLevels();
            else
                Read();
        }
        tested.Flush();
        foreach (var (expected, actual) in tallies)
            Compare([.. Enumerable.Range(0, expected.Count).Select(bin => expected[bin])],
                [.. Enumerable.Range(0, actual.Count).Select(bin => actual[bin])]);

        var count = 1 << wires.Sum(wire => wire.Qubits);
        Complex[] wanted = new Complex[count], found = new Complex[count];
        plain.Amplitudes(wires.Length)(0, wanted);
        var (read, cut) = (tested.Amplitudes(wires.Length), random.Next(count));
        read(0, found.AsSpan(0, cut));
        read(cut, found.AsSpan(cut));
        Assert.InRange(Math.Sqrt(wanted.Zip(found, (a, b) => Math.Pow((a - b).Magnitude, 2)).Sum()), 0, tolerance);
    }

    private void ApplyOnGrid()
    {
        var (mode, other, qubit) = (Pick(modes), Pick(modes), Pick(qubits));
        switch (random.Next(12))
        {
            case < 5:
                Apply(new FourierStep(mode, random.Next(2) == 0));
                tallies.AddRange(random.Next(2) == 0 ? [(plain.Tally(mode), tested.Tally(mode))] : []);
                Apply(new PhaseStep([.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Term(random.Next(3) == 0 ? modes : [mode]))],
                    Controls()));
                break;
            case < 9: Apply(new QubitGateStep(Pick(Enum.GetValues<QubitGateKind>()), Angle(), qubit, Controls(qubit))); break;
            case 9: Apply(new ParityStep(mode, Controls())); break;
            case 10 when mode != other && wires[mode].Qubits == wires[other].Qubits: Apply(new SwapStep(mode, other)); break;
            default: Apply(new FourierStep(mode, random.Next(2) == 0)); break;
        }
    }

    // The truncation is not unitary, so the state is scaled back to norm 1 by a reading.
    private void ApplyOnLevels()
    {
        var (mode, qubit) = (Pick(modes), Pick(qubits));

        // An engine may project from either basis, so only levels on which F is exact to rounding can be compared.
        if (wires[mode].Qubits < 6)
            return;
        var levels = wires[mode].Qubits == 6 ? 13 : 41;
        Both(state => state.SetLevels(mode, levels));
        Apply(new NumberPhaseStep([Term([mode]), Term([mode])], Controls()));
        Apply(new SidebandStep(qubit, mode, Angle(), Angle(), Controls(qubit)));
        Apply(new LevelRotationStep(qubit, mode, random.Next(3), Angle(), Angle(), Controls(qubit)));
        Apply(new LevelPhaseStep(mode, random.Next(3), Angle(), Controls()));
        double[] factors = [.. Enumerable.Range(0, levels).Select(_ => 0.5 + random.NextDouble())];
        var lowering = random.Next(2);
        Both(state => state.Filter(new Axis(mode, Basis.Photons), factors, lowering));
        Collapse(random.Next(2) == 0 ? new Axis(mode, Basis.Photons) : new Axis(qubit));
        Apply(new QubitGateStep(QubitGateKind.H, 0, qubit, []));
        Apply(new PhaseStep([new PhaseTerm(1.5, [mode], [])], []));
    }

    private void Read()
    {
        var (mode, qubit) = (Pick(modes), Pick(qubits));
        var axis = new Axis(mode, Pick([Basis.Position, Basis.Momentum]));
        Assert.InRange((plain.Coherence(qubit) - tested.Coherence(qubit)).Magnitude, 0, tolerance);
        Compare(plain.Weights([new Axis(qubit), axis]), tested.Weights([new Axis(qubit), axis]));
        Compare(plain.Weights([axis], [new Outcome(new Axis(qubit), 1)]), tested.Weights([axis], [new Outcome(new Axis(qubit), 1)]));
        Outcome upperHalf = new(axis with { Bits = ^1.. }, 1);
        Compare(plain.Weights([axis with { Bits = ..^1 }], [upperHalf]), tested.Weights([axis with { Bits = ..^1 }], [upperHalf]));
        using (var original = tested)
            tested = original.Clone();
        if (random.Next(2) == 0)
            return;
        double[] window = [.. Enumerable.Range(0, (int)wires[mode].Grid.Points / 2).Select(_ => 0.5 + random.NextDouble())];
        Both(state => state.Filter(axis, window, first: (window.Length / 2) + 1));
        Collapse(axis);
        Both(state => state.Clear(mode));
        Prepare(mode);
    }

    private void Collapse(Axis axis)
    {
        var weights = plain.Weights([axis]);
        Compare(weights, tested.Weights([axis]));
        Both(state => state.Collapse(new Outcome(axis, Array.IndexOf(weights, weights.Max())), weights.Max()));
    }

    private void Prepare(int mode)
    {
        var state = InitialState.Coherent(new Complex(0.3 + random.NextDouble(), random.NextDouble()));
        Assert.Equal(plain.Prepare(state, [mode]), tested.Prepare(state, [mode]), 1e-12);
    }

    private PhaseTerm Term(int[] from)
    {
        var degree = Pick([0, 1, 1, 1, 2, 2, 2, 3]);
        return new PhaseTerm(Angle() / Math.Pow(4, degree), [.. Enumerable.Range(0, degree).Select(_ => Pick(from)).Order()],
            [.. qubits.Where(_ => random.Next(3) == 0)]);
    }

    private Control[] Controls(int except = -1) =>
        [.. qubits.Where(qubit => qubit != except && random.Next(4) == 0).Select(qubit => new Control(qubit, random.Next(2) == 0))];

    private void Compare(double[] expected, double[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Sum(), 0, tolerance);
    }

    private double Angle() => (4 * random.NextDouble()) - 2;

    private T Pick<T>(T[] items) => items[random.Next(items.Length)];

    private void Apply(Step step) => Both(state => state.Apply(step, []));

    private void Both(Action<EngineState> call)
    {
        call(plain);
        call(tested);
    }
}
