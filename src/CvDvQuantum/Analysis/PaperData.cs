using Row = System.Collections.Generic.IReadOnlyList<object?>;

namespace CvDvQuantum.Analysis;

/// <summary>Computes the data of the tables and figures of arXiv:2603.09233.</summary>
public static class PaperData
{
    private const double TableError = 1e-6, AdvantageError = 1e-4;
    private static readonly double[] Bounds = [1e-2, 1e-4, 1e-6, 1e-9];

    /// <summary>Every table, each computed as it is reached. The progress is a fraction from 0 to 1.</summary>
    public static IEnumerable<PaperTable> All(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        Func<PaperTable>[] tables =
        [
            () => GateCosts(), () => LayerCosts(), Levels, QubitsNeeded, QftErrors,
            .. Enum.GetValues<PaperGate>().Select(gate => (Func<PaperTable>)(() => GateErrors(gate, cancellationToken))),
            FockComparison, FockCosts, Advantage,
        ];
        foreach (var (done, table) in tables.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            progress?.Report((double)done / tables.Length);
            yield return table();
        }
    }

    /// <summary>
    /// The cost and error of each hybrid gate for the given numbers of qubits, or for 5 to 12. Errors are at the highest level
    /// whose QFT error is under 1e-6: the measured level up to 16 qubits, and past that the fit's, with no measured error.
    /// </summary>
    public static PaperTable GateCosts(params IReadOnlyList<int> qubits) => Table(
        "gate-costs",
        "qubits,gate,qfts,rz,zz_rotations,control_cnots,total_cnots,level,error_bound_measured,error_bound_fit",
        OrDefault(qubits).SelectMany(n =>
        {
            var isMeasured = n <= EncodingError.MaxQubits;
            var level = (isMeasured ? EncodingError.HighestLevel(n, TableError) : PaperFit.HighestLevel(n, TableError)) ?? 0;
            var measured = isMeasured ? EncodingError.Qft(n, level) : (double?)null;
            return PaperCosts.Gates(n, Math.Max(1, level)).Select(Row (cost) =>
            [
                n, cost.Gate, cost.Qfts, cost.Rotations, cost.ZZRotations, cost.ControlCnots, cost.Cnots, level,
                cost.Qfts * measured, cost.ErrorBound(PaperFit.QftError(n, level)),
            ]);
        }));

    /// <summary>The cost of each elementary gate for the given numbers of qubits, or for 5 to 12.</summary>
    public static PaperTable LayerCosts(params IReadOnlyList<int> qubits) => Table(
        "layer-costs",
        "qubits,gate,rz,cnots,others",
        OrDefault(qubits)
            .SelectMany(n => PaperCosts.Layers(n).Select(Row (cost) => [n, cost.Gate, cost.Rotations, cost.Cnots, cost.Others])));

    /// <summary>The highest Fock level within each of four bounds on the QFT error, measured and by the fit, for 4 to 12 qubits.</summary>
    public static PaperTable Levels() => Table(
        "levels",
        "qubits,bound,level_measured,level_fit",
        Between(4, 12).SelectMany(
            n => Bounds.Select(Row (bound) => [n, bound, EncodingError.HighestLevel(n, bound), PaperFit.HighestLevel(n, bound)])));

    /// <summary>The qubits that a Fock level and a QFT error need, measured and by the paper's formula.</summary>
    public static PaperTable QubitsNeeded()
    {
        int[] levels = [0, 10, 20, 40, 80, 160, 320, 640, 1280];
        return Table("qubits-needed", "bound,level,qubits_measured,qubits_formula", Bounds.SelectMany(bound =>
        {
            // Symmetry makes the vacuum's error vanish on one qubit, so a size counts only if every larger one does too.
            var held = Between(1, 11).Select(n => EncodingError.HighestLevel(n, bound) ?? -1).ToList();
            return levels.Select(
                Row (level) => [bound, level, 2 + held.FindLastIndex(highest => highest < level), PaperFit.Qubits(level, bound)]);
        }));
    }

    /// <summary>The QFT error of each level, measured and by the fit, for 5 to 10 qubits.</summary>
    public static PaperTable QftErrors() => Table(
        "qft-error",
        "qubits,level,error,error_fit",
        Between(5, 10)
            .SelectMany(n => EncodingError.QftByLevel(n, LastLevel(n)).Select(Row (error, k) => [n, k, error, PaperFit.QftError(n, k)])));

    /// <summary>A gate's error on each level, for 5 to 8 qubits, or 7 to 10 for squeezing, which fills a grid far sooner.</summary>
    public static PaperTable GateErrors(PaperGate gate, CancellationToken cancellationToken = default) => Table(
        gate == PaperGate.BeamSplitter ? "gate-error-beam-splitter" : $"gate-error-{gate}".ToLowerInvariant(),
        "qubits,level,error",
        (gate == PaperGate.Squeezing ? Between(7, 10) : Between(5, 8)).SelectMany(n => EncodingError
            .GateByLevel(gate, n, LastLevel(gate == PaperGate.Squeezing ? n - 2 : n), cancellationToken)
            .Select(Row (error, k) => [n, k, error])));

    /// <summary>
    /// The error of D(2) in the two encodings: the root of the sum of the squared errors of the levels up to each cutoff.
    /// </summary>
    public static PaperTable FockComparison()
    {
        static IEnumerable<Row> Curve(string encoding, int n, int? cnots, string source, double[] errors) =>
            errors.Select(
                Row (_, cutoff) => [encoding, n, cnots, source, cutoff, Math.Sqrt(errors.Take(cutoff + 1).Sum(error => error * error))]);
        return Table("fock-comparison", "encoding,qubits,cnots,cnots_source,cutoff,error", [
            .. Between(7, 8).SelectMany(n => Curve(
                "position", n, PaperCosts.Gates(n, 1)[0].Cnots, "computed",
                    EncodingError.GateByLevel(PaperGate.Displacement, n, (3 << n) / 4))),
            .. Between(6, 7).SelectMany(n => Curve(
                "fock", n, PaperCosts.QuotedQiskitCnots(n), "Qiskit count quoted from arXiv:2603.09233",
                    EncodingError.FockEncodedDisplacement(n))),
        ]);
    }

    /// <summary>The CNOTs of D(2) in each encoding. The Fock encoding's are for ε = 1e-6, second order and one Newton iteration.</summary>
    public static PaperTable FockCosts() => Table(
        "fock-costs",
        "qubits,position_cnots,fock_step_cnots,fock_steps,qiskit_cnots_quoted_from_paper",
        Between(5, 12).Select(Row (n) =>
            [n, PaperCosts.Gates(n, 1)[0].Cnots, PaperCosts.FockStepCnots(n, 1),
                (long)PaperCosts.FockSteps(n, 2, TableError), PaperCosts.QuotedQiskitCnots(n)]));

    /// <summary>Points on the boundary between qubit and hybrid advantage, with the levels that each grid holds to 1e-4.</summary>
    public static PaperTable Advantage()
    {
        int[] sizes = [6, 8, 10, 12];
        double[] taus = [1e-5, 1e-4, 1e-3];
        return Table("advantage", "qubits,level_measured,level_fit,cnots,tau_qubit,tau_hybrid", sizes.SelectMany(n =>
        {
            var (level, cnots) = (EncodingError.HighestLevel(n, AdvantageError), PaperCosts.AdvantageBoundary(n));
            return taus.Select(Row (tau) => [n, level, PaperFit.HighestLevel(n, AdvantageError), cnots, tau, cnots * tau]);
        }));
    }

    private static int LastLevel(int qubits) => (int)(Math.PI * (1 << qubits) / 4);

    private static IEnumerable<int> Between(int first, int last) => Enumerable.Range(first, last - first + 1);

    private static IEnumerable<int> OrDefault(IReadOnlyList<int> qubits) => qubits is { Count: > 0 } ? qubits : Between(5, 12);

    private static PaperTable Table(string name, string columns, IEnumerable<Row> rows) => new(name, columns.Split(','), [.. rows]);
}
