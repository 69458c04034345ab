using CvDvQuantum.Circuits;
using CvDvQuantum.Gates;
using CvDvQuantum.Tests.Compiler;

namespace CvDvQuantum.Tests.Gates;

/// <summary>Every gate of the table against its definition in the Fock basis, global phase included.</summary>
public class GateSweepTests
{
    public static TheoryData<string> Names => [.. RandomCircuits.Unitary.Select(gate => gate.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void GateItsInverseAndItsControlledFormMatchTheFockBasis(string name)
    {
        var gate = GateTable.Get(name);
        var random = new Random(name.Sum(letter => letter));
        foreach (var (isInverse, isControlled) in new[] { (false, false), (true, false), (false, true) })
        {
            var circuit = Entangled(gate, spareQubits: isControlled ? 1 : 0);
            var call = RandomCircuits.Call(gate, circuit, random, strength: 0.7);
            var spare = circuit.Wires.Select(wire => wire.Index).Except(call.Wires);
            Check(circuit,
                call with { IsInverse = isInverse, Controls = [.. spare.Select(qubit => new Control(qubit, random.Next(2) == 0))] });
        }
    }

    [Theory]
    [InlineData("cv_r")]
    [InlineData("cv_rot")]
    [InlineData("cv_cr")]
    [InlineData("cv_crot")]
    [InlineData("cv_bs")]
    [InlineData("cv_cbs")]
    public void AnglesOnAndBetweenTheTurnsAreReduced(string name)
    {
        var gate = GateTable.Get(name);
        double[] quarters = gate.Operands.EndsWith("mm", StringComparison.Ordinal)
            ? [-2, 1, 2.6, 4, 6]
            : [-7, -2, -1, -0.5, 0.5, 1, 1.5, 2, 3, 4, 5.3, 8, 9];
        foreach (var angle in quarters.Select(count => count * Math.PI / 2))
        {
            var circuit = Entangled(gate);
            Check(circuit, new GateCall(
                gate, [.. new Real[] { angle, 0 }.Take(gate.Parameters.Length)], [.. circuit.Wires.Select(wire => wire.Index)]));
        }
    }

    [Theory]
    [InlineData("cv_poly_q")]
    [InlineData("cv_poly_p")]
    [InlineData("cv_cpoly_q")]
    [InlineData("cv_cpoly_p")]
    public void PolynomialsMatchTheFockBasis(string name)
    {
        var circuit = Entangled(GateTable.Get(name));
        Check(circuit, new GateCall(GateTable.Get(name), [0.4, -0.3, 0.1, 0.01, -0.001], [.. circuit.Wires.Select(wire => wire.Index)]));
    }

    [Theory]
    [InlineData(Math.PI / 4)]
    [InlineData(-Math.PI / 4)]
    [InlineData(Math.PI / 2)]
    public void SqueezingAlongTheAxesAndDiagonalsMatchesTheFockBasis(double phi)
    {
        var gate = GateTable.Get("cv_cs");
        Check(Entangled(gate), new GateCall(gate, [0.25, phi], [0, 1]));
    }

    [Fact]
    public void AHugeAngleLosesNoDigits()
    {
        const double Angle = 1e15;
        var circuit = new HybridCircuit();
        var mode = circuit.AddMode();
        circuit.Displace(mode, 1).Append(new GateCall(GateTable.Get("cv_r"), [Angle], [0]));
        var expected = new HybridCircuit();
        expected.Displace(expected.AddMode(), new Complex(Math.Cos(Angle), -Math.Sin(Angle)));
        Compiled.AssertMatches(new FockOracle(expected, 40).Sample(6), circuit, 6, 1e-9, "cv_r(1e15)");
    }

    private static void Check(HybridCircuit circuit, GateCall call)
    {
        circuit.Append(call);
        var (cutoff, qubits, tolerance) = circuit.Wires.Count(wire => wire is Mode) == 2 ? (16, 5, 3e-6) : (60, 7, 1e-9);
        var what = $"{call.Gate.Name}({string.Join(", ", call.Parameters)}), inverse {call.IsInverse}, {call.Controls.Length} controls";
        Compiled.AssertMatches(new FockOracle(circuit, cutoff).Sample(qubits), circuit, qubits, tolerance, what);
    }

    /// <summary>The gate's wires in a state with no symmetry that could hide a wrong sign.</summary>
    private static HybridCircuit Entangled(GateDefinition gate, int spareQubits = 0)
    {
        var circuit = new HybridCircuit();
        Qubit[] qubits = [.. Enumerable.Range(0, gate.Operands.AsSpan().Count('q') + spareQubits).Select(_ => circuit.AddQubit())];
        foreach (var qubit in qubits)
            circuit.Ry(qubit, 1.1 + (0.3 * qubit.Index));
        for (var i = 0; i < gate.Operands.AsSpan().Count('m'); i++)
        {
            var mode = circuit.AddMode();
            circuit.Displace(mode, Complex.FromPolarCoordinates(0.3, 0.6 + (2 * i)));
            if (qubits.Length > 0)
                circuit.ConditionalDisplace(qubits[^1], mode, new Complex(-0.05, 0.1));
        }
        foreach (var qubit in qubits)
            circuit.Rx(qubit, 0.7 - qubit.Index);
        return circuit;
    }
}
