using CvDvQuantum.Circuits;

namespace CvDvQuantum.Grids;

/// <summary>One step of a <see cref="GridProgram"/>. Wires are indices into <see cref="GridProgram.Wires"/>.</summary>
internal abstract record Step
{
    /// <summary>The statement that it came from, for messages and for comments in emitted code.</summary>
    public Origin? Origin { get; init; }
}

/// <param name="Name">The gate or statement as a file spells it, such as <c>cv_cd</c>.</param>
/// <param name="Number">Its place among the circuit's statements, from 1.</param>
/// <param name="Instruction">The statement itself.</param>
internal sealed record Origin(string Name, int Number, Instruction Instruction)
{
    public SourceLocation? Location => Instruction.Location;

    public override string ToString() => Location is { } place ? $"{Name} at line {place.Line}" : $"{Name} (statement {Number})";
}

/// <summary>
/// Writes a state into empty wires. A mode is empty, with all its qubits in 0, at the start and after a
/// <see cref="ResetStep"/> or a reading that uses it up. No other step acts on an empty mode.
/// </summary>
internal sealed record PrepareStep(InitialState State, int[] Wires) : Step;

/// <summary>F, with entries exp(−i x_j x_k)/√N, or its inverse.</summary>
internal sealed record FourierStep(int Mode, bool IsInverse) : Step;

/// <summary>
/// Coefficient × the product of the coordinates of <paramref name="Modes"/> × the product of Z on <paramref name="Qubits"/>.
/// Both lists are sorted, and a mode repeats once for each power. With both empty it is a constant.
/// </summary>
internal sealed record PhaseTerm(Real Coefficient, int[] Modes, int[] Qubits);

/// <summary>exp(i Σ terms) where the controls hold, with each mode's Q as its coordinate.</summary>
internal sealed record PhaseStep(PhaseTerm[] Terms, Control[] Controls) : Step;

/// <summary>X on every qubit of the mode, where the controls hold.</summary>
internal sealed record ParityStep(int Mode, Control[] Controls) : Step;

/// <summary>Exchanges two modes, which always have the same number of qubits.</summary>
internal sealed record SwapStep(int First, int Second) : Step;

/// <summary>Rx(θ) = exp(−iθX/2) and so on, and Phase(θ) = diag(1, e^(iθ)). Only those four use an angle.</summary>
internal enum QubitGateKind { X, Y, Z, H, S, SAdjoint, T, TAdjoint, Rx, Ry, Rz, Phase }

internal sealed record QubitGateStep(QubitGateKind Kind, Real Angle, int Target, Control[] Controls) : Step;

/// <summary>exp(i Σ terms) where the controls hold, with each mode's photon number as its coordinate.</summary>
internal sealed record NumberPhaseStep(PhaseTerm[] Terms, Control[] Controls) : Step;

/// <summary>exp(i·angle·|level⟩⟨level|) where the controls hold.</summary>
internal sealed record LevelPhaseStep(int Mode, int Level, Real Angle, Control[] Controls) : Step;

/// <summary>exp(−i(θ/2)(X cos φ + Y sin φ)|level⟩⟨level|) where the controls hold.</summary>
internal sealed record LevelRotationStep(int Qubit, int Mode, int Level, Real Theta, Real Phi, Control[] Controls) : Step;

/// <summary>exp(−iθ(e^(iφ) σ₋a† + h.c.)) where the controls hold, with σ₋ = |0⟩⟨1|.</summary>
internal sealed record SidebandStep(int Qubit, int Mode, Real Theta, Real Phi, Control[] Controls) : Step;

/// <summary>Photon loss that keeps the given fraction of the energy.</summary>
internal sealed record LossStep(int Mode, Real Transmissivity) : Step;

/// <summary>Position, momentum and heterodyne readings leave the mode empty. The others leave the wire in the state read.</summary>
internal enum ReadKind { Qubit, Position, Momentum, Heterodyne, Photons }

/// <summary>One wire's reading. A heterodyne reading has two results, Re α and Im α, and the others have one.</summary>
internal sealed record Read(ReadKind Kind, int Wire, Variable[] Results, Origin? Origin);

/// <summary>Reads distinct wires together.</summary>
internal sealed record ReadStep(Read[] Reads) : Step;

/// <summary>Discards the wire's state and leaves all its qubits in 0.</summary>
internal sealed record ResetStep(int Wire) : Step;

/// <summary>Draws a number from the standard normal distribution, anew for each shot.</summary>
internal sealed record DrawStep(Variable Result) : Step;

internal sealed record AssignStep(Variable Target, Real Value) : Step;

/// <summary>Both arms leave the same modes empty.</summary>
internal sealed record BranchStep(Real Condition, IReadOnlyList<Step> Then, IReadOnlyList<Step> Else) : Step;

internal sealed record PostSelectStep(Real Condition) : Step;

/// <summary>Does nothing but record that the steps beside it are this far from the gate that they stand for.</summary>
internal sealed record ApproximationStep(double Error) : Step;

/// <summary>
/// Does nothing but mark the state that a run reports. It occurs once, outside any branch, and only the final
/// readings follow it. No mode is empty there.
/// </summary>
internal sealed record ObserveStep : Step;
