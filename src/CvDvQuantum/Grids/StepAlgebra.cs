using CvDvQuantum.Circuits;

namespace CvDvQuantum.Grids;

/// <summary>What holds for every kind of step: its wires and its inverse.</summary>
internal static class StepAlgebra
{
    public static IEnumerable<Step> Flatten(this IEnumerable<Step> steps) =>
        Nesting.Walk(steps, step => step is BranchStep branch ? branch.Then.Concat(branch.Else) : null);

    /// <summary>Every wire that the step touches, controls included, with repeats.</summary>
    public static IEnumerable<int> TouchedWires(this Step step) => step switch
    {
        PrepareStep s => s.Wires,
        FourierStep s => [s.Mode],
        PhaseStep s => With(s.Controls, Wires(s.Terms)),
        ParityStep s => With(s.Controls, s.Mode),
        SwapStep s => [s.First, s.Second],
        QubitGateStep s => With(s.Controls, s.Target),
        NumberPhaseStep s => With(s.Controls, Wires(s.Terms)),
        LevelPhaseStep s => With(s.Controls, s.Mode),
        LevelRotationStep s => With(s.Controls, s.Qubit, s.Mode),
        SidebandStep s => With(s.Controls, s.Qubit, s.Mode),
        LossStep s => [s.Mode],
        ReadStep s => s.Reads.Select(read => read.Wire),
        ResetStep s => [s.Wire],
        BranchStep s => s.Then.Concat(s.Else).Flatten().Where(inner => inner is not BranchStep).SelectMany(TouchedWires),
        _ => [],
    };

    /// <summary>The steps that undo the given unitary ones.</summary>
    public static List<Step> Inverse(this IEnumerable<Step> steps) => [.. steps.Reverse().Select(Inverse)];

    public static PhaseTerm[] Times(this PhaseTerm[] terms, double factor) =>
        Array.ConvertAll(terms, term => term with { Coefficient = factor * term.Coefficient });

    private static Step Inverse(Step step) => step switch
    {
        FourierStep s => s with { IsInverse = !s.IsInverse },
        PhaseStep s => s with { Terms = s.Terms.Times(-1) },
        QubitGateStep s => s with { Kind = Adjoint(s.Kind), Angle = -s.Angle },
        NumberPhaseStep s => s with { Terms = s.Terms.Times(-1) },
        LevelPhaseStep s => s with { Angle = -s.Angle },
        LevelRotationStep s => s with { Theta = -s.Theta },
        SidebandStep s => s with { Theta = -s.Theta },
        BranchStep s => s with { Then = s.Then.Inverse(), Else = s.Else.Inverse() },
        ParityStep or SwapStep or ApproximationStep => step,
        _ => throw new InvalidOperationException($"{step.GetType().Name} has no inverse."),
    };

    public static QubitGateKind Adjoint(QubitGateKind kind) => kind switch
    {
        QubitGateKind.S => QubitGateKind.SAdjoint,
        QubitGateKind.SAdjoint => QubitGateKind.S,
        QubitGateKind.T => QubitGateKind.TAdjoint,
        QubitGateKind.TAdjoint => QubitGateKind.T,
        _ => kind,
    };

    private static int[] Wires(PhaseTerm[] terms) => [.. terms.SelectMany(term => term.Qubits.Concat(term.Modes))];

    private static int[] With(Control[] controls, params int[] wires) =>
        controls.Length == 0 ? wires : [.. controls.Select(control => control.Qubit), .. wires];
}
