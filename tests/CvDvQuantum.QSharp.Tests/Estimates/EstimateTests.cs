using System.Text.Json.Nodes;
using CvDvQuantum.QSharp.Estimates;
using CvDvQuantum.QSharp.Qdk;
using CvDvQuantum.QSharp.Qir;
using static CvDvQuantum.QSharp.Tests.Qir.QubitCircuitTests;

namespace CvDvQuantum.QSharp.Tests.Estimates;

public class EstimateTests
{
    [Theory]
    [InlineData(7, 84)]
    [InlineData(8, 112)]
    public void WithoutOptimisationTheCountsAreThoseOfThePaper(int n, int displacement)
    {
        var estimate = Parse("""
            qubit q; qumode[2] m;
            cv_d(0.3, 0.4) m[0]; cv_r(0.3) m[0]; cv_sq(0.1, 0) m[0]; cv_bs(0.3, 0) m[0], m[1];
            cv_cd(0.3, 0.4) q, m[0]; cv_cr(0.3) q, m[0]; cv_cs(0.1, 0) q, m[0]; cv_cbs(0.3, 0) q, m[0], m[1]; cv_cp q, m[0];
            complex[float] a = measure_heterodyne m[0]; uint k = measure_n m[1];
            """).Estimate(new() { QubitsPerMode = n, Optimize = false, MaxPhotons = 15 });
        var (qft, pairs) = (n * (n - 1), n * (n - 1) / 2);
        (string, long Qfts, long Cnots) Row(string name, int qfts, int zz, int cnots) => (name, qfts, (qfts * qft) + (2 * zz) + cnots);
        Assert.Equal(
        [
            ("cv_d", 2, displacement), Row("cv_r", 2, 3 * pairs, 0), Row("cv_sq", 4, 4 * pairs, 0), Row("cv_bs", 4, 3 * n * n, 0),
            Row("cv_cd", 2, 0, 2 * n), Row("cv_cr", 2, 3 * pairs, 6 * n), Row("cv_cs", 4, 8 * pairs, 8 * n),
                Row("cv_cbs", 4, 3 * n * n, 6 * n), Row("cv_cp", 1, 0, n),
            Row("measure_heterodyne", 4, 3 * n * n, 0), Row("measure_n", 2 * 3, 3 * 3 * pairs, (3 * 6 * n) + n),
        ], estimate.Gates.Select(gate => (gate.Name, gate.Counts.Qfts, gate.Counts.Cnots)));
        Assert.Equal((2 * pairs) + (2 * n), estimate.Gates[0].Counts.Rotations);
        Assert.Equal(estimate.Logical, estimate.Paper);
    }

    [Theory]
    [InlineData("control", 10, 100_000, 0.60)]
    [InlineData("two-modes", 7, 10_024, 0.75)]
    [InlineData("three-modes", 7, 7_518, 0.75)]
    public void TheWorkloadsTakeFewerCnotsThanInThePaper(string name, int n, long paper, double ratio)
    {
        var estimate = CircuitFile.Load(Repository.PathOf("benchmarks", "workloads", $"{name}.qasm")).Estimate(new() { QubitsPerMode = n });
        Assert.Equal(paper, estimate.Paper!.Value.Cnots);
        Assert.InRange(estimate.Total.Cnots, 1, ratio * paper);
        Assert.Equal(estimate.Logical, estimate.Gates.Aggregate(default(GateCounts), (sum, gate) => sum + gate.Counts));
    }

    [Fact]
    public void TheCountsAreThoseOfTheWholeQir()
    {
        var circuit = Parse("""
            qubit[3] q; qumode[2] m;
            prepare_fock(1) m[1]; h q; rz(pi / 4) q[0]; rz(0.3) q[0]; ccx q[0], q[1], q[2];
            cv_sum(0.5) m[0], m[1]; cv_swap m[0], m[1]; cv_sum(0.31) m[0], m[1]; cv_c(0.01) m[0];
            cv_k(0.1) m[0]; cv_snap(0.3, 1) m[0]; cv_sqr(0.3, 0.2, 1) q[0], m[0];
            cv_jc(0.05, 0.3) q[0], m[1]; ctrl @ cv_ajc(0.01, 0) q[1], q[0], m[1]; ctrl(2) @ cv_d(0.1, 1) q[0], q[1], m[0];
            cv_loss(0.9) m[0]; cv_loss(0.3) m[0];
            complex[float] a = measure_heterodyne m[0];
            bit b = measure q[0];
            if (b) { cv_f m[1]; }
            uint k = measure_n m[1];
            """);
        var estimate = circuit.Estimate(new() { QubitsPerMode = 3, Epsilon = 1e-3 });
        var compiled = circuit.ToQubitCircuit(new() { QubitsPerMode = 3, Epsilon = 1e-3 });
        Assert.Equal(new GateSequence(QirReader.Read(compiled.Qir).Body).Counts, estimate.Total with { Qfts = 0 });
        Assert.Equal(compiled.ToQasm().Split('\n').Count(line => line.TrimStart().StartsWith("cx ", StringComparison.Ordinal)),
            estimate.Total.Cnots);
        Assert.Equal(compiled.Qubits, estimate.Qubits);
        Assert.All(["cv_c", "cv_k", "cv_jc", "cv_ajc", "cv_loss", "measure_n"], name =>
            Assert.True(estimate.Gates.Single(gate => gate.Name == name).Counts.Cnots > 0));
    }

    [Fact]
    public void ThePhysicalCostIsWhatTheQdkFindsForTheEmittedProgram()
    {
        var circuit = Parse(
            "qubit q; qumode[2] m; h q; cv_cbs(0.3, 0.1) q, m[0], m[1]; cv_swap m[0], m[1]; cv_sq(0.1, 0) m[0]; float v = measure_x m[0];");
        var options = new EstimateOptions { QubitsPerMode = 5, QubitModel = "qubit_maj_ns_e6", Code = "floquet_code", ErrorBudget = 0.01 };
        var estimate = circuit.Estimate(options);
        var direct = JsonNode.Parse(QdkHost.GetEstimates(HardwarePlan.For(circuit, options).Emit(QdkProfile.AdaptiveRI).ToProgram(),
            """[{"qubitParams": {"name": "qubit_maj_ns_e6"}, "qecScheme": {"name": "floquet_code"}, "errorBudget": 0.01}]"""))![0]!;
        Assert.Equal((long)direct["logicalCounts"]!["rotationDepth"]!, estimate.RotationDepth);
        Assert.Equal((long)direct["physicalCounts"]!["physicalQubits"]!, estimate.Physical.Qubits);
        Assert.Equal((long)direct["physicalCounts"]!["runtime"]! / 1e9, estimate.Physical.RuntimeSeconds);
    }

    [Fact]
    public void ACircuitWithNoRotationsHasAnEstimate() => Assert.Equal(0, Parse("qubit q; h q;").Estimate().Physical.TStates);

    [Theory]
    [InlineData("transmon", "surface_code", 0.1, "qubit_gate_ns_e3")]
    [InlineData("qubit_gate_ns_e3", "floquet_code", 0.1, "Majorana")]
    [InlineData("qubit_gate_ns_e3", "surface_code", double.NaN, "between 0 and 1")]
    public void BadOptionsAreRefused(string model, string code, double budget, string mention) => Assert.Contains(mention,
        Assert.Throws<CircuitException>(
            () => Parse("qubit q;").Estimate(new() { QubitModel = model, Code = code, ErrorBudget = budget })).Message);
}
