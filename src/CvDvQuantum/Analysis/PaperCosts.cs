namespace CvDvQuantum.Analysis;

/// <summary>A row of the paper's table of hybrid gates.</summary>
/// <param name="Gate">The gate's name.</param>
/// <param name="Qfts">The QFTs, each of n(n − 1) CNOTs. The paper bounds the gate's error by this many times ε_F.</param>
/// <param name="Rotations">The Z rotations outside QFTs and ZZ rotations.</param>
/// <param name="ZZRotations">The ZZ rotations, each of two CNOTs, which the paper calls C_z.</param>
/// <param name="ControlCnots">The CNOTs from the control qubit.</param>
/// <param name="Cnots">All CNOTs together.</param>
public sealed record PaperGateCost(string Gate, int Qfts, int Rotations, int ZZRotations, int ControlCnots, int Cnots)
{
    /// <summary>The paper's bound on the gate's error, given the worst QFT error of any state inside the gate.</summary>
    public double ErrorBound(double qftError) => Qfts * qftError;
}

/// <summary>A row of the paper's table of elementary gates.</summary>
/// <param name="Gate">The gate's name.</param>
/// <param name="Rotations">The Z rotations.</param>
/// <param name="Cnots">The CNOTs, without those inside swaps.</param>
/// <param name="Others">Any other gates, such as <c>7 H</c>.</param>
public sealed record PaperLayerCost(string Gate, int Rotations, int Cnots, string Others = "");

/// <summary>The time of one gate on a device, and its coherence time T₂, in the same unit.</summary>
/// <param name="GateTime">A conditional displacement on a hybrid device, or a CNOT on a qubit device.</param>
/// <param name="CoherenceTime">T₂.</param>
public readonly record struct DeviceTimes(double GateTime, double CoherenceTime);

/// <summary>The cost formulas of arXiv:2603.09233 as printed, for any number of qubits a mode.</summary>
public static class PaperCosts
{
    /// <summary>
    /// The table of hybrid gates. Photon counting reads levels up to <paramref name="highestLevel"/>, which is 1 or more.
    /// </summary>
    public static IReadOnlyList<PaperGateCost> Gates(int qubits, int highestLevel)
    {
        if (highestLevel < 1)
            throw new CircuitException($"photon counting takes a highest level of 1 or more, but got {highestLevel}.");
        var (n, bits) = (new Grid(qubits).Qubits, int.Log2(highestLevel) + 1);
        var pairs = n * (n - 1) / 2;
        PaperGateCost Row(string gate, int qfts, int rotations, int zz, int cnots) =>
            new(gate, qfts, rotations, zz, cnots, (2 * pairs * qfts) + (2 * zz) + cnots);
        return
        [
            Row("displacement", 2, 2 * n, 0, 0),
            Row("rotation", 2, 0, 3 * pairs, 0),
            Row("squeezing", 4, 0, 4 * pairs, 0),
            Row("beam splitter", 4, 0, 3 * n * n, 0),
            Row("conditional displacement", 2, 2 * n, 0, 2 * n),
            Row("conditional rotation", 2, 0, 3 * pairs, 6 * n),
            Row("conditional squeezing", 4, 0, 8 * pairs, 8 * n),
            Row("conditional beam splitter", 4, 0, 3 * n * n, 6 * n),
            Row("heterodyne detection", 4, 0, 3 * n * n, 0),
            Row("photon counting", 2 * bits, 0, 3 * bits * pairs, 6 * bits * n),
        ];
    }

    /// <summary>The table of elementary gates.</summary>
    public static IReadOnlyList<PaperLayerCost> Layers(int qubits)
    {
        var n = new Grid(qubits).Qubits;
        var pairs = n * (n - 1) / 2;
        return
        [
            new("F", pairs, 2 * pairs, $"{n} H"),
            new("parity", 0, 0, $"{n} X"),
            new("swap", 0, 0, $"{n} SWAP"),
            new("exp(it q)", n, 0),
            new("exp(it q1 q2)", n * n, 2 * n * n),
            new("exp(it q^2)", pairs, 2 * pairs),
            new("exp(it Z q1 q2)", n * n, 2 * n * (n + 1)),
            new("conditional parity", 0, n),
            new("exp(it Z q)", n, 2 * n),
            new("exp(it Z q^2)", pairs, n * (n + 1)),
            new("homodyne detection", 0, 0, $"{n} readings"),
        ];
    }

    /// <summary>
    /// The CNOTs in one Trotter step of a displacement in the Fock encoding, with 0 or more Newton iterations for its roots.
    /// </summary>
    public static long FockStepCnots(int qubits, int newtonIterations)
    {
        if (newtonIterations < 0)
            throw new CircuitException($"the number of Newton iterations is 0 or more, but got {newtonIterations}.");
        long n = new Grid(qubits).Qubits, m = newtonIterations;
        return (((270 * m) + 126) * n * n) + ((144 + (228 * m)) * n) - (12 * m) - 22;
    }

    /// <summary>
    /// The bound on the Trotter steps for a displacement by α in the Fock encoding, with a product formula of even order.
    /// </summary>
    public static double FockSteps(int qubits, double alpha, double epsilon, int order = 2)
    {
        if (order < 2 || order % 2 != 0 || epsilon is not (> 0 and < 1) || !double.IsFinite(alpha))
            throw InitialState.Refusal(
                $"the bound takes a finite α, an ε between 0 and 1 and an even order from 2, but got {alpha}, {epsilon} and {order}.");
        var size = new Grid(qubits).Points * Math.Abs(alpha);
        return Math.Ceiling(3 * size * Math.Pow(25.0 / 3, order / 2) * Math.Pow(2 * size / epsilon, 1.0 / order));
    }

    /// <summary>The paper's own count of CNOTs for D(2) in the Fock encoding from Qiskit. It gives one only for 6 and 7 qubits.</summary>
    public static int? QuotedQiskitCnots(int qubits) => qubits switch { 6 => 1868, 7 => 7660, _ => null };

    /// <summary>The ratio τ_hybrid/τ_qubit at which the two kinds of device break even, 2n² + 2n, where τ is gate time over T₂.</summary>
    public static int AdvantageBoundary(int qubits) => 2 * new Grid(qubits).Qubits * (qubits + 1);

    /// <summary>
    /// How many times more conditional displacements the qubit device fits in its T₂ than the hybrid one. Above 1, qubits win.
    /// </summary>
    public static double QubitAdvantage(int qubits, DeviceTimes hybrid, DeviceTimes qubit) =>
        Tau(hybrid) / (AdvantageBoundary(qubits) * Tau(qubit));

    private static double Tau(DeviceTimes times) =>
        times is { GateTime: > 0 and < double.PositiveInfinity, CoherenceTime: > 0 and < double.PositiveInfinity }
            ? times.GateTime / times.CoherenceTime
            : throw InitialState.Refusal(
                $"gate and coherence times are finite and above 0, but got {times.GateTime} and {times.CoherenceTime}.");
}
