using CvDvQuantum.Compiler;
using CvDvQuantum.Engines;
using CvDvQuantum.Grids;
using CvDvQuantum.Methods.Grids;
using CvDvQuantum.Running;
using CvDvQuantum.Sizing;

namespace CvDvQuantum.Tests.Running;

/// <summary>Grids that grow in the middle of a run.</summary>
public sealed class GrowthTests
{
    private static readonly RunOptions OnGrid = new() { Method = Method.Grid, Seed = 1 };

    // Kicks that the sizer cannot foresee. The bodies end on the grid, in the photon basis, and in a reading.
    [Theory]
    [InlineData("cv_cd(0.004, 0.3) q, a; rx(0.002) q; cv_c(0.00001) a; cv_bs(0.002, 0) a, b;", "")]
    [InlineData("cv_cd(0.004, 0.3) q, a; rx(0.002) q; cv_k(0.00001) a; cv_cr(0.0001) q, a; cv_jc(0.0001, 0) q, a;", "")]
    [InlineData("cv_cd(0.004, 0.3) q, a; rx(0.002) q; cv_c(0.00001) a;", "h q; bit c = measure q; if (c) { cv_d(0.5, 0) b; } reset q;")]
    public void AGrownStateIsTheOneThatTheLastGridsGive(string round, string end)
    {
        string Text(string a, string b) => $"qubit q; qumode{a} a; qumode{b} b; h q; for int i in [1:1000] {{ {round} }} {end}";
        using var grown = CircuitFile.Parse(Text("", "")).Run(OnGrid);
        using var whole = CircuitFile.Parse(Text($"({grown.Modes["a"].Qubits})", $"({grown.Modes["b"].Qubits})")).Run(OnGrid);
        Assert.Empty(grown.Warnings);
        var distance = Math.Sqrt(grown.State.Amplitudes().Zip(whole.State.Amplitudes(), (x, y) => Math.Pow((x - y).Magnitude, 2)).Sum());
        Assert.InRange(distance, 0, grown.ErrorEstimate!.Value + whole.ErrorEstimate!.Value);
        Assert.InRange(grown.ErrorEstimate.Value, 0, 1e-6);
    }

    [Fact]
    public void AGridCanGrowAfterAnyStep()
    {
        var circuit = CircuitFile.Parse("""
            qubit q; qumode a; qumode b;
            h q; cv_cd(0.5, 0.3) q, a; cv_k(0.1) a; cv_f a; cv_d(0.3, 1) a; cv_jc(0.4, 0) q, a; cv_r(pi) a; cv_cp q, a;
            cv_bs(0.7, 0.2) a, b; cv_k(0.1) b; cv_swap a, b; cv_snap(1, 1) a; cv_f a; cv_k(0.05) a; cv_sq(0.1, 0) b;
            """);
        var settings = new RunSettings(OnGrid with { Optimize = false }) { Seed = 1 };
        var program = GridCompiler.Compile(circuit.Contents, settings, CostModel.Engine);
        Trial On(int qubits, IEnumerable<Step> steps)
        {
            var sized = (program with { Steps = [.. steps] }).WithSizes([1, qubits, qubits]);
            return new Trial(new CpuEngine(), sized, new Schedule(sized), settings, new(() => new GridSizer(sized, settings)));
        }

        // The first part ends at an observation, so that a trajectory stops there and can then go on.
        Step[] gates = [.. program.Steps.Where(step => step is not ObserveStep)];
        using var whole = (Trajectory)On(7, gates).Start();
        whole.Advance();
        for (var cut = 0; cut <= gates.Length; cut++)
        {
            Step[] steps = [.. gates[..cut], new ObserveStep(), .. gates[cut..]];
            using var small = (Trajectory)On(6, steps).Start();
            small.Advance();
            using var grown = new Trajectory(small, On(7, steps));
            grown.Advance();
            Assert.InRange(grown.State.DistanceTo(whole.State, [0, 1, 2]), 0, 1e-7);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("ry(1) q; bit c = measure q; postselect (c == 1);")]
    public void TheEarlyRoundsAreNotRunAgain(string end)
    {
        var circuit = CircuitFile.Parse($"qubit q; qumode a; for int i in [1:2000] {{ cv_d(0.005, 0) a; cv_k(1e-9) a; }} {end}");
        int PassesOnLargest(int? qubits, out int size)
        {
            var (settings, passes) = (new RunSettings(OnGrid with { QubitsPerMode = qubits }) { Seed = 1 }, new List<int>());
            var engine = new CpuEngine { PassObserver = pass => passes.Add(pass.Before.Length) };
            using var result = Runner.Run(engine, GridCompiler.Compile(circuit.Contents, settings, CostModel.Engine), settings);
            Assert.Equal(100, result.Modes["a"].MeanPhotons, 1e-4);
            size = result.Modes["a"].Qubits;
            return passes.Count(bits => bits == passes.Max());
        }

        var grown = PassesOnLargest(null, out var last);
        Assert.InRange(grown, 1, 0.7 * PassesOnLargest(last, out _));
    }

    // Only the part that has been kicked far out passes, so its error on the small grids is all the error that there is.
    [Theory]
    [InlineData(1)]
    [InlineData(1e-2)]
    [InlineData(1e-4)]
    [InlineData(1e-6)]
    public void ARareHeraldInheritsNoErrorThatItWouldMagnify(double angle)
    {
        var circuit = CircuitFile.Parse(FormattableString.Invariant($$"""
            qubit q; qumode a; ry({{angle}}) q;
            for int i in [1:1000] { ctrl @ cv_d(0.005, 0) q, a; cv_k(1e-13) a; }
            bit c = measure q; postselect (c == 1);
            """));
        using var result = circuit.Run(OnGrid with { Epsilon = 1e-4 });
        Assert.Empty(result.Warnings);
        Assert.Equal(5 * Math.Sqrt(2), result.Modes["a"].MeanQ, 1e-5);
        Assert.Equal(0.5, result.Modes["a"].VarP, 1e-5);
        Assert.InRange(result.Modes["a"].Qubits, 7, 8);
    }

    [Fact]
    public void SavedValuesAndFormulaChecksSurviveAGrowth()
    {
        var circuit = CircuitFile.Parse("""
            qumode a;
            for int i in [1:40] { cv_evolve("0.01*n0^2 + c0*q0 + 0.001*q0^3", 0.1, 1.5) a; save_expectation("n", "n0") a; }
            """);
        using RunResult grid = circuit.Run(OnGrid), fock = circuit.Run(OnGrid with { Method = Method.Fock });
        Assert.Empty(grid.Warnings);
        Assert.Equal(fock.Saved["n"].Values, grid.Saved["n"].Values, (expected, found) => Math.Abs(expected - found) < 1e-4);
    }
}
