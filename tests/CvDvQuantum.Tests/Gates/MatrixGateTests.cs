using CvDvQuantum.Grids;
using CvDvQuantum.Tests.Compiler;
using MathNet.Numerics.LinearAlgebra;

namespace CvDvQuantum.Tests.Gates;

public class MatrixGateTests
{
    [Theory]
    [InlineData(1, 8, 12)]
    [InlineData(2, 7, 8)]
    [InlineData(3, 6, 3)]
    public void RandomSymplecticMatricesGiveTheMomentsThatTheyPredict(int modes, int qubits, int count)
    {
        for (var seed = 0; seed < count; seed++)
        {
            var random = new Random(seed);
            var squeezes = Enumerable.Range(0, modes).Select(_ => random.NextDouble() * 0.6 / modes).ToArray();
            var stretch = CreateMatrix.DenseDiagonal(2 * modes, 2 * modes, j => Math.Exp(j % 2 == 0 ? squeezes[j / 2] : -squeezes[j / 2]));
            AssertMoments(Passive(RandomUnitary(modes, random)) * stretch * Passive(RandomUnitary(modes, random)), qubits, random);
        }
    }

    [Theory]
    [InlineData(new double[] { 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1 })]
    [InlineData(new double[] { -1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1 })]
    [InlineData(new double[] { 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0 })]
    [InlineData(new double[] { 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1 })]
    [InlineData(new double[] { 0, 2, 0, 0, -0.5, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1 })]
    [InlineData(new double[] { 2, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0.5 })]
    [InlineData(new double[] { 1, 0, 0, 0, 0, 1, 0, -1, 1, 0, 1, 0, 0, 0, 0, 1 })]
    [InlineData(new double[] { 1, 1e-9, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0.3, 1 })]
    public void SingularBlocksWork(double[] rows) => AssertMoments(CreateMatrix.Dense(4, 4, rows).Transpose(), 7, new Random(1));

    [Fact]
    public void TheShearsOfAnInterferometerStaySmall()
    {
        var circuit = new HybridCircuit();
        Mode[] modes = [.. Enumerable.Range(0, 6).Select(_ => circuit.AddMode())];
        circuit.Gaussian(modes, Passive(RandomUnitary(6, new Random(3))).ToArray());
        var terms = Compiled.Program(circuit, Style.Paper).Steps.OfType<PhaseStep>().SelectMany(step => step.Terms)
            .Where(term => term.Modes.Length == 2);
        Assert.InRange(terms.Max(term => Math.Abs(term.Coefficient.Constant)), 0.1, 0.71);
    }

    [Fact]
    public void AConditionalInterferometerTakesCoherentStatesToCoherentStates()
    {
        var unitary = RandomUnitary(2, new Random(5));
        var alpha = CreateVector.Dense([new Complex(0.7, 0.2), new Complex(-0.3, 0.5)]);
        HybridCircuit circuit = new(), expected = new();
        var (qubit, a, b) = (circuit.AddQubit(), circuit.AddMode(), circuit.AddMode());
        circuit.H(qubit).Displace(a, alpha[0]).Displace(b, alpha[1]).ConditionalInterferometer(qubit, [a, b], unitary.ToArray());
        (qubit, a, b) = (expected.AddQubit(), expected.AddMode(), expected.AddMode());
        expected.H(qubit);
        foreach (var (value, moved) in new[] { (false, unitary * alpha), (true, unitary.ConjugateTranspose() * alpha) })
            expected.Controlled(qubit, () => expected.Displace(a, moved[0]).Displace(b, moved[1]), value);
        Compiled.AssertMatches(new FockOracle(expected, 22).Sample(6), circuit, 6, 1e-8, "interferometer");
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(2.5)]
    public void AConditionalGaussianHasTheDocumentedPhase(double angle)
    {
        var (sin, cos, grow) = (Math.Sin(angle), Math.Cos(angle), Math.Exp(0.05));
        HybridCircuit circuit = new(), expected = new();
        var (qubit, mode) = (circuit.AddQubit(), circuit.AddMode());
        circuit.H(qubit).Displace(mode, 0.5)
            .ConditionalGaussian(qubit, [mode], new[,] { { cos / grow, sin / grow }, { -sin * grow, cos * grow } }, [0.4, -0.6]);
        var gate = new HybridCircuit();
        var only = gate.AddMode();
        gate.Rotate(only, angle).GlobalPhase(angle / 2).Squeeze(only, 0.05).Displace(only, new Complex(0.4, -0.6) / Math.Sqrt(2));
        (qubit, mode) = (expected.AddQubit(), expected.AddMode());
        expected.H(qubit).Displace(mode, 0.5)
            .Controlled(qubit, () => expected.Compose(gate, mode), value: false)
            .Controlled(qubit, () => expected.Compose(gate.Inverse(), mode));
        Compiled.AssertMatches(new FockOracle(expected, 40).Sample(6), circuit, 6, 1e-9, "conditional Gaussian");
    }

    [Fact]
    public void AMatrixWithADefectIsRefusedWithItsSize()
    {
        var circuit = new HybridCircuit();
        var mode = circuit.AddMode();
        Assert.Contains("off Ω by 2.5e-1",
            Assert.Throws<CircuitException>(() => circuit.Gaussian([mode], new[,] { { 1.25, 0 }, { 0, 1 } })).Message);
        Assert.Contains("off the identity by 3e0",
            Assert.Throws<CircuitException>(() => circuit.Interferometer([mode], new Complex[,] { { 2 } })).Message);
        Assert.Contains("2 × 2", Assert.Throws<CircuitException>(() => circuit.Gaussian([mode], new double[1, 4])).Message);
    }

    /// <summary>The input is squeezed and displaced, so that a wrong rotation before the squeezers would show.</summary>
    private static void AssertMoments(Matrix<double> s, int qubits, Random random)
    {
        var circuit = new HybridCircuit();
        Mode[] modes = [.. Enumerable.Range(0, s.RowCount / 2).Select(_ => circuit.AddMode())];
        var (start, shift) = (CreateVector.Dense(s.RowCount, _ => random.NextDouble() - 0.5),
            CreateVector.Dense(s.RowCount, _ => random.NextDouble() - 0.5));
        foreach (var (j, mode) in modes.Index())
            circuit.Squeeze(mode, 0.1 * (j + 1)).Displace(mode, new Complex(start[2 * j], start[(2 * j) + 1]) / Math.Sqrt(2));
        circuit.Gaussian(modes, s.ToArray(), shift.ToArray());
        var input = CreateMatrix.DenseDiagonal(s.RowCount, s.RowCount, j => Math.Exp((j % 2 == 0 ? -0.2 : 0.2) * ((j / 2) + 1)) / 2);

        using var result = Compiled.Run(circuit, Style.ForEngines, qubits);
        var moments = result.State.Moments(modes);
        Assert.InRange((CreateVector.DenseOfEnumerable(moments.Mean) - (s * start) - shift).InfinityNorm(), 0, 1e-9);
        Assert.InRange((CreateMatrix.DenseOfArray(moments.Covariance) - (s * input * s.Transpose())).InfinityNorm(), 0, 1e-9);
    }

    private static Matrix<Complex> RandomUnitary(int size, Random random) =>
        CreateMatrix.Dense(size, size, (_, _) => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5)).GramSchmidt().Q;

    private static Matrix<double> Passive(Matrix<Complex> u) => CreateMatrix.Dense(2 * u.RowCount, 2 * u.RowCount, (j, k) =>
        j % 2 == k % 2 ? u[j / 2, k / 2].Real : u[j / 2, k / 2].Imaginary * (j % 2 == 0 ? -1 : 1));
}
