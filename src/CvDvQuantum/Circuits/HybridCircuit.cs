using CvDvQuantum.Circuits;

namespace CvDvQuantum;

/// <summary>Gates, states and readings on modes and qubits, in order of time.</summary>
public sealed partial class HybridCircuit
{
    private readonly List<Wire> wires = [];
    private readonly List<Reading> readings = [];
    private readonly List<Instruction> instructions = [];
    private List<Instruction> block;

    /// <summary>Creates a circuit with no wires.</summary>
    public HybridCircuit() => block = instructions;

    /// <summary>The qubits and modes, in order of declaration.</summary>
    public IReadOnlyList<Wire> Wires => wires;

    /// <summary>The results that each shot reports.</summary>
    public IReadOnlyList<Reading> Readings => readings;

    internal IReadOnlyList<Instruction> Instructions => instructions;

    internal int VariableCount { get; private set; }

    /// <summary>Adds a qubit in |0⟩.</summary>
    public Qubit AddQubit(string? name = null) => Add(new Qubit(this, wires.Count, name ?? $"q{wires.Count}"));

    /// <summary>Adds a mode in the vacuum. With <paramref name="qubits"/> its grid is fixed and not chosen for each run.</summary>
    public Mode AddMode(string? name = null, int? qubits = null) => Add(new Mode(this, wires.Count, name ?? $"m{wires.Count}", qubits));

    internal Variable NewVariable(string name) => new(this, VariableCount++, name);

    /// <summary>Reports the variables, as they stand at the end of each shot.</summary>
    internal Reading AddReading(string name, ReadingKind kind, IReadOnlyList<Variable> parts)
    {
        readings.Add(new Reading(name, kind, parts));
        return readings[^1];
    }

    /// <summary>Adds a statement, or throws a <see cref="CircuitException"/> at its location that says what is wrong with it.</summary>
    internal HybridCircuit Append(Instruction instruction)
    {
        block.Add(instruction);
        return this;
    }

    /// <summary>Adds a branch whose arms are whatever the two actions append.</summary>
    internal HybridCircuit AppendConditional(Real condition, Action then, Action? otherwise, SourceLocation? location) =>
        Append(new Conditional(condition, Collect(then), Collect(otherwise)) { Location = location });

    private List<Instruction> Collect(Action? build)
    {
        var outer = block;
        var inner = block = [];
        try
        {
            build?.Invoke();
        }
        finally
        {
            block = outer;
        }
        return inner;
    }

    private T Add<T>(T wire) where T : Wire
    {
        wires.Add(wire);
        return wire;
    }
}
