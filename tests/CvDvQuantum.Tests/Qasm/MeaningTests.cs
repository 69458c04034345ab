namespace CvDvQuantum.Tests.Qasm;

/// <summary>Runs files, to check what they mean and not only what they unroll to.</summary>
public class MeaningTests
{
    public static TheoryData<string> Cases => ConformanceCase.Names("language/", "refuse/");

    [Theory]
    [MemberData(nameof(Cases))]
    public void Conforms(string name) => new ConformanceCase(name).Check(Backend.Cpu);

    [Theory]
    [InlineData("pow(0.5) @ x a;", "sx a;")]
    [InlineData("pow(0.5) @ inv @ x a;", "sx a;")]
    [InlineData("pow(0.5) @ y a;", "ry(pi / 2) a; gphase(pi / 4);")]
    [InlineData("pow(0.25) @ h a; pow(0.75) @ h a;", "h a;")]
    [InlineData("pow(0.5) @ inv @ s a;", "tdg a;")]
    [InlineData("pow(1.5) @ tdg a;", "p(-3 * pi / 8) a;")]
    [InlineData("pow(-0.5) @ cx b, a;", "ctrl @ inv @ sx b, a;")]
    [InlineData("ctrl @ pow(0.5) @ sx b, a;", "ctrl @ rx(pi / 4) b, a; p(pi / 8) b;")]
    [InlineData("pow(0.5) @ cv_f m; pow(0.5) @ inv @ cv_cp a, m;", "cv_r(pi / 4) m; cv_cr(-pi / 2) a, m;")]
    [InlineData("gate g c, o { cv_ecd(0.4, 1) c, o; cv_sq(0.1, 2) o; } ctrl @ g b, a, m; ctrl @ pow(-1) @ g b, a, m;", "")]
    public void AModifiedGateEqualsItsPlainFormWithItsPhase(string modified, string plain) =>
        Assert.All(Amplitudes(modified).Zip(Amplitudes(plain)), pair => Assert.InRange((pair.First - pair.Second).Magnitude, 0, 1e-9));

    [Fact]
    public void TheCatExampleKeepsTheEvenHalf()
    {
        using var result = Example("cat");
        Assert.Equal((1 + Math.Exp(-8)) / 2, result.PostSelectionProbability!.Value, 1e-5);
        Assert.Equal(4 * Math.Tanh(4), result.Modes["cavity"].MeanPhotons, 1e-4);
        Assert.All(result.Shots["photons"].Values, photons => Assert.Equal(0, photons % 2));
    }

    [Fact]
    public void TheOtherExamplesGiveWhatTheirCommentsSay()
    {
        Assert.Equal([0, 2], Example("hong-ou-mandel").Shots["left"].Values.Distinct().Order());
        Assert.Equal([5], Example("fock-ladder").Shots["photons"].Values.Distinct());
        Assert.Equal(Math.Exp(-1) / 2, Example("squeezed", new() { ["r"] = 0.5 }).Modes["m"].VarQ, 1e-5);
        Assert.InRange(Example("gkp").Shots["logical"].Values.Average(), 0.99, 1);
        Assert.Equal((1 - Math.Exp(-0.8)) / 2, Example("lossy-cat").Shots["odd"].Values.Average(), 0.1);
        var receiver = Example("teleport").Modes["receiver"];
        Assert.Equal(Math.Sqrt(2), receiver.MeanQ, 0.15);
        Assert.All([receiver.VarQ, receiver.VarP], variance => Assert.Equal(0.5 + Math.Exp(-1), variance, 0.1));
    }

    private static RunResult Example(string name, Dictionary<string, double>? inputs = null) =>
        CircuitFile.Load(Repository.PathOf("examples", name + ".qasm"), inputs).Run(
            new RunOptions { Backend = Backend.Cpu, Shots = 300, Seed = 1 });

    private static Complex[] Amplitudes(string gates)
    {
        var circuit = CircuitFile.Parse("qubit a; qubit b; qumode(6) m; U(1, 2, 3) a; U(2, 1, 0) b; cv_d(0.5, 1) m;" + gates);
        using var result = circuit.Run(new RunOptions { Backend = Backend.Cpu });
        return result.State.Amplitudes();
    }
}
