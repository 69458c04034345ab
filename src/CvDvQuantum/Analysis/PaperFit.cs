namespace CvDvQuantum.Analysis;

/// <summary>
/// The fit of the QFT error in arXiv:2603.09233, ε_F(k) ≈ exp(a_n k + b_n), made for 5 to 10 qubits and errors from 1e-9 to 0.1.
/// It is not a bound, and no grid is ever chosen by it. <see cref="EncodingError"/> has the measured values.
/// </summary>
public static class PaperFit
{
    /// <summary>The fitted QFT error of a Fock level.</summary>
    public static double QftError(int qubits, int level)
    {
        RequireLevel(level);
        return Math.Exp((Slope(qubits) * level) + Intercept(qubits));
    }

    /// <summary>The highest level whose fitted error is within a bound between 0 and 1, or null if there is none.</summary>
    public static int? HighestLevel(int qubits, double bound) =>
        Math.Floor((LogOf(bound) - Intercept(qubits)) / Slope(qubits)) is >= 0 and var level ? (int)level : null;

    /// <summary>The paper's estimate of the qubits that hold Fock levels up to <paramref name="level"/> with a QFT error of ε.</summary>
    public static int Qubits(int level, double epsilon)
    {
        RequireLevel(level);
        var c = (0.1027 * level) + 16.2724 - LogOf(epsilon);
        return (int)Math.Ceiling(2 * Math.Log2((c + Math.Sqrt((c * c) + (97.60 * level))) / 11.5806));
    }

    private static double Slope(int qubits) => (4.2125 / Math.Sqrt(new Grid(qubits).Points)) + 0.1027;

    private static double Intercept(int qubits) => (-5.7903 * Math.Sqrt(new Grid(qubits).Points)) + 16.2724;

    private static void RequireLevel(int level)
    {
        if (level < 0)
            throw new CircuitException($"a Fock level is 0 or more, but got {level}.");
    }

    private static double LogOf(double error) =>
        error is > 0 and < 1 ? Math.Log(error) : throw InitialState.Refusal($"an error lies between 0 and 1, but got {error}.");
}
