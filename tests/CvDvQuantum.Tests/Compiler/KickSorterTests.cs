using CvDvQuantum.Grids;

namespace CvDvQuantum.Tests.Compiler;

public class KickSorterTests
{
    [Fact]
    public void SortedKicksGiveTheStateOfTheFockBasisWithItsPhase()
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var (random, circuit) = (new Random(seed), new HybridCircuit());
            Qubit[] qubits = [circuit.AddQubit(), circuit.AddQubit(), circuit.AddQubit()];
            var mode = circuit.AddMode();
            for (var gate = 0; gate < 12; gate++)
            {
                var (qubit, other) = (qubits[gate % 3], qubits[(gate + 1 + random.Next(2)) % 3]);
                var alpha = 0.3 * random.Next(3) switch { 0 => 1, 1 => Complex.ImaginaryOne, _ => Complex.FromPolarCoordinates(1, gate) };
                circuit.Ry(qubit, 3 * random.NextDouble());
                _ = random.Next(10) switch
                {
                    0 => circuit.CX(other, qubit),
                    1 => circuit.Displace(mode, alpha),
                    2 => circuit.Controlled(qubit, () => circuit.Displace(mode, alpha), value: seed % 2 == 0),
                    3 => circuit.Controlled(other, () => circuit.ConditionalDisplace(qubit, mode, alpha), value: seed % 3 == 0),
                    4 => circuit.EchoedConditionalDisplace(qubit, mode, alpha),
                    5 when seed % 2 == 0 => circuit.Rotate(mode, Math.PI / 2 * random.Next(1, 4)),
                    _ => circuit.ConditionalDisplace(qubit, mode, alpha),
                };
            }
            Compiled.AssertMatches(new FockOracle(circuit, 50).Sample(7), circuit, 7, 1e-8, $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    [InlineData(12)]
    public void KicksInQAndThenInPFromEachOfManyQubitsCostTwoTransforms(int qubits)
    {
        var circuit = CircuitFile.Parse($$"""
            qubit[{{qubits}}] q; qumode m;
            for int k in [0:{{qubits - 1}}] { rx(1) q[k]; cv_cd(0.1, pi/2) q[k], m; h q[k]; cv_cd(0.2, 0) q[k], m; h q[k]; }
            """);
        Assert.Equal(2 * qubits, Compiled.Transforms(circuit, Style.Paper));
        Assert.All([Style.ForEngines, Style.ForQubits], style => Assert.Equal(2, Compiled.Transforms(circuit, style)));
    }

    // The kicks in P of each round nearly cancel, since the qubits are alike. All together they would be longer than the grid.
    [Fact]
    public void LongKicksThatCancelRaiseNoAlarm()
    {
        var circuit = CircuitFile.Parse("""
            qubit[3] q; qumode m; h q[0]; cx q[0], q[1]; cx q[0], q[2];
            for int i in [1:3] { cv_cd(1.28, 0) q[1], m; cv_cd(-1.15, 0) q[2], m; cv_cd(-1.36, pi/2) q[0], m; cv_cd(1.19, 0) q[1], m; }
            """);
        using var result = circuit.Run(new RunOptions { QubitsPerMode = 7 });
        Assert.Empty(result.Warnings);
        Assert.Equal(0.5 + (2 * Math.Pow(3 * (1.28 - 1.15 + 1.19), 2)), result.Modes["m"].VarQ, 1e-8);
    }

    // Thirty qubits that were in the state together would take 2³⁰ times the memory.
    [Fact]
    public void NoKickPassesTheReadingOfAnEarlierQubit()
    {
        var circuit = CircuitFile.Parse("""
            qubit[30] q; bit[30] c; qumode m;
            for int k in [0:29] { h q[k]; cv_cd(0.1, pi/2) q[k], m; h q[k]; cv_cd(0.1, 0) q[k], m; c[k] = measure q[k]; reset q[k]; }
            cv_c(0.01) m;
            """);
        var (held, most) = (new HashSet<int>(), 0);
        foreach (var step in Compiled.Program(circuit, Style.ForEngines).Steps)
        {
            if (step is PhaseStep layer)
                held.UnionWith(layer.Terms.SelectMany(term => term.Qubits));
            if (step is ReadStep or ResetStep)
                held.ExceptWith(step.TouchedWires());
            most = Math.Max(most, held.Count);
        }
        Assert.Equal(1, most);
    }
}
