using CvDvQuantum.Gates;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Compiler;

/// <summary>What the parts of a layer cost, in transforms.</summary>
/// <param name="Square">Each term in the square of a coordinate.</param>
/// <param name="Cross">Each term in two modes.</param>
/// <param name="Joint">A layer that has such a term.</param>
/// <param name="Linear">Each term in one coordinate and a qubit.</param>
internal sealed record CostModel(double Square, double Cross, double Joint, double Linear)
{
    private const double FurtherTerm = 1.4, Control = 0.4;

    /// <summary>A phase is cheap, but one on two modes ends a pass over memory.</summary>
    public static CostModel Engine { get; } = new(0.02, 0.02, 1.0, 0.01);

    /// <summary>In CNOTs, at the sizes in common use.</summary>
    public static CostModel QubitGates { get; } = new(0.7, 1.5, 0, 0.2) { QubitPhase = 0.03 };

    /// <summary>In T states, with the layers as arithmetic. From n = 8 to 16 a transform takes 90 to 410, and a kick 150 to 300.</summary>
    public static CostModel TStates { get; } = new(2.4, 4, 0, 0.8) { PlainLinear = 0.8, QubitPhase = 0.15, SharesMonomials = true };

    /// <summary>Each term in one coordinate alone.</summary>
    public double PlainLinear { get; init; }

    /// <summary>Each term in qubits alone that moving a kick leaves behind.</summary>
    public double QubitPhase { get; init; }

    /// <summary>Terms of a layer in the same modes share the work on their monomial.</summary>
    public bool SharesMonomials { get; init; }

    public double Of(IReadOnlyList<PhaseTerm> terms)
    {
        var (cost, isJoint) = (0.01, false);
        for (var i = 0; i < terms.Count; i++)
        {
            var (modes, qubits) = (terms[i].Modes, terms[i].Qubits);
            isJoint |= modes.Length > 1 && modes[0] != modes[^1];
            var alone = modes.Length switch
            {
                0 => 0,
                1 => qubits.Length > 0 ? Linear : PlainLinear,
                _ => modes[0] == modes[^1] ? Square : Cross,
            };
            cost += SharesMonomials ? Math.Min(alone, AfterEarlierTerms(terms, i)) : alone;
        }
        return isJoint ? cost + Joint : cost;
    }

    /// <summary>
    /// A second term on a monomial pays only for the digits, and one that makes the first a controlled term only an AND each.
    /// </summary>
    private static double AfterEarlierTerms(IReadOnlyList<PhaseTerm> terms, int index)
    {
        var term = terms[index];
        if (terms.Take(index).FirstOrDefault(other => other.Modes.SequenceEqual(term.Modes)) is not { } earlier)
            return double.PositiveInfinity;
        return PhaseTerms.AsControlled(earlier, term) is null ? FurtherTerm : Control;
    }
}
