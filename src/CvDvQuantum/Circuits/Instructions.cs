using CvDvQuantum.Gates;

namespace CvDvQuantum.Circuits;

/// <summary>One statement of a hybrid circuit. Wires are given by their <see cref="Wire.Index"/>.</summary>
internal abstract record Instruction
{
    public SourceLocation? Location { get; init; }

    /// <summary>Every wire that it touches, with repeats.</summary>
    public virtual IEnumerable<int> TouchedWires => [];

    /// <summary>The statement as a file spells it.</summary>
    public abstract string Name { get; }

    /// <summary>The numbers that it takes, without those of the statements inside it.</summary>
    public virtual Real[] Inputs => [];

    /// <summary>The variables that it writes, without those of the statements inside it.</summary>
    public virtual Variable[] Outputs => [];
}

/// <summary>Restricts a gate to where a qubit has a value.</summary>
internal readonly record struct Control(int Qubit, bool Value = true);

/// <summary>A gate or a noise channel of the <see cref="GateTable"/>.</summary>
internal sealed record GateCall(GateDefinition Gate, Real[] Parameters, int[] Wires) : Instruction
{
    public Control[] Controls { get; init; } = [];

    public bool IsInverse { get; init; }

    /// <summary>The quoted first argument of a gate that <see cref="GateDefinition.TakesText"/>.</summary>
    public string? Text { get; init; }

    public override IEnumerable<int> TouchedWires =>
        Controls.Length == 0 ? Wires : [.. Controls.Select(control => control.Qubit), .. Wires];

    public override string Name => Gate.Name;

    public override Real[] Inputs => Parameters;
}

/// <summary>Puts wires that are new or just reset into a state.</summary>
internal sealed record Preparation(InitialState State, int[] Wires) : Instruction
{
    public override IEnumerable<int> TouchedWires => Wires;

    public override string Name => State.FileForm?.Name ?? "prepare";
}

internal enum MeasurementKind
{
    /// <summary>A qubit along Z. The qubit keeps the value read.</summary>
    Qubit,

    /// <summary>q cos θ + p sin θ. It uses the mode up.</summary>
    Homodyne,

    /// <summary>α, into two variables. It uses the mode up.</summary>
    Heterodyne,

    /// <summary>The photon number. The mode is left in that Fock state.</summary>
    Photons,

    /// <summary>0 for an even photon number and 1 for an odd one. The mode is left in that subspace.</summary>
    Parity,
}

internal sealed record Measurement(MeasurementKind Kind, int Wire, Variable[] Results) : Instruction
{
    /// <summary>The θ of a homodyne reading.</summary>
    public Real Angle { get; init; }

    public bool IsMomentum => Angle is { IsConstant: true, Constant: Math.PI / 2 };

    public bool UsesUpMode => Kind is MeasurementKind.Homodyne or MeasurementKind.Heterodyne;

    public override IEnumerable<int> TouchedWires => [Wire];

    public override string Name => Kind switch
    {
        MeasurementKind.Homodyne => Angle.IsZero ? "measure_x" : IsMomentum ? "measure_p" : "measure_homodyne",
        MeasurementKind.Heterodyne => "measure_heterodyne",
        MeasurementKind.Photons => "measure_n",
        MeasurementKind.Parity => "measure_parity",
        _ => "measure",
    };

    public override Real[] Inputs => [Angle];

    public override Variable[] Outputs => Results;
}

/// <summary>Returns a qubit to 0 or a mode to the vacuum.</summary>
internal sealed record WireReset(int Wire) : Instruction
{
    public override IEnumerable<int> TouchedWires => [Wire];

    public override string Name => "reset";
}

internal sealed record Assignment(Variable Target, Real Value) : Instruction
{
    public override string Name => "an assignment";

    public override Real[] Inputs => [Value];

    public override Variable[] Outputs => [Target];
}

internal sealed record Conditional(Real Condition, IReadOnlyList<Instruction> Then, IReadOnlyList<Instruction> Else) : Instruction
{
    public override IEnumerable<int> TouchedWires =>
        Then.Concat(Else).Flatten().SelectMany(instruction => instruction is Conditional ? [] : instruction.TouchedWires);

    public override string Name => "if";

    public override Real[] Inputs => [Condition];
}

/// <summary>Keeps only the shots in which the condition holds.</summary>
internal sealed record PostSelection(Real Condition) : Instruction
{
    public override string Name => "postselect";

    public override Real[] Inputs => [Condition];
}

internal static class InstructionLists
{
    /// <summary>Every statement, those inside branches too, each branch before its arms.</summary>
    public static IEnumerable<Instruction> Flatten(this IEnumerable<Instruction> instructions) =>
        Nesting.Walk(instructions, instruction => instruction is Conditional branch ? branch.Then.Concat(branch.Else) : null);
}
