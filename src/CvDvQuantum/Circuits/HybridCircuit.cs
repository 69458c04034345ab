using CvDvQuantum.Circuits;
using CvDvQuantum.Gates;

namespace CvDvQuantum;

/// <summary>Gates, states and readings on modes and qubits, in order of time.</summary>
public sealed partial class HybridCircuit
{
    /// <summary>Bounds the stack depth of every walk over the statements.</summary>
    private const int MaxNesting = 256;

    private readonly List<Wire> wires = [];
    private readonly List<Reading> readings = [];
    private readonly List<Instruction> instructions = [];
    private readonly HashSet<string> wireNames = [], readingNames = [];
    private readonly WireUsage usage = new();
    private List<Instruction> block;
    private int nesting;

    /// <summary>Creates a circuit with no wires.</summary>
    public HybridCircuit() => block = instructions;

    /// <summary>The qubits and modes, in order of declaration.</summary>
    public IReadOnlyList<Wire> Wires => wires;

    /// <summary>The results that each shot reports.</summary>
    public IReadOnlyList<Reading> Readings => readings;

    internal IReadOnlyList<Instruction> Instructions => instructions;

    internal int VariableCount { get; private set; }

    /// <summary>Adds a qubit in |0⟩.</summary>
    public Qubit AddQubit(string? name = null) => Add(new Qubit(this, wires.Count, ChooseName(name, wireNames, "q", wires.Count)));

    /// <summary>Adds a mode in the vacuum. With <paramref name="qubits"/> its grid is fixed and not chosen for each run.</summary>
    public Mode AddMode(string? name = null, int? qubits = null) => Add(new Mode(
        this, wires.Count, ChooseName(name, wireNames, "m", wires.Count), qubits is { } count ? new Grid(count).Qubits : null));

    internal Variable NewVariable(string name) => new(this, VariableCount++, name);

    /// <summary>Reports the variables, as they stand at the end of each shot.</summary>
    internal Reading AddReading(string name, ReadingKind kind, IReadOnlyList<Variable> parts)
    {
        readings.Add(new Reading(name, kind, parts));
        readingNames.Add(name);
        return readings[^1];
    }

    /// <summary>Adds a statement, or throws a <see cref="CircuitException"/> at its location that says what is wrong with it.</summary>
    internal HybridCircuit Append(Instruction instruction)
    {
        if (instruction is Conditional branch)
            return AppendConditional(branch.Condition, () => AppendAll(branch.Then), () => AppendAll(branch.Else), branch.Location);
        Check(instruction);
        var use = instruction switch
        {
            WireReset => WireUse.Fresh,
            Measurement { UsesUpMode: true } => WireUse.UsedUp,
            _ => WireUse.InUse,
        };
        foreach (var wire in instruction.TouchedWires)
            usage[wire] = use;
        block.Add(instruction);
        return this;
    }

    /// <summary>Adds a branch whose arms are whatever the two actions append.</summary>
    internal HybridCircuit AppendConditional(Real condition, Action then, Action? otherwise, SourceLocation? location)
    {
        var branch = new Conditional(condition, [], []) { Location = location };
        Check(branch);
        var (first, second) = (Collect(then), Collect(otherwise));
        foreach (var wire in first.Changes.Keys.Union(second.Changes.Keys))
        {
            var (one, other) = (first.Changes.GetValueOrDefault(wire, usage[wire]), second.Changes.GetValueOrDefault(wire, usage[wire]));
            usage[wire] = one > other ? one : other;
        }
        block.Add(branch with { Then = first.Block, Else = second.Block });
        return this;
    }

    /// <summary>Adds all of the statements or, if one is refused, none.</summary>
    private HybridCircuit AppendAll(IEnumerable<Instruction> statements)
    {
        var (added, changes) = Collect(() =>
        {
            foreach (var statement in statements)
                Append(statement);
        });
        foreach (var (wire, use) in changes)
            usage[wire] = use;
        block.AddRange(added);
        return this;
    }

    private HybridCircuit AppendGate(string name, Real[] parameters, params Wire[] operands) =>
        Append(new GateCall(GateTable.Get(name), parameters, Indices(operands)));

    private void Check(Instruction instruction)
    {
        if (InstructionChecks.FindFault(instruction, this, usage) is { } fault)
            throw new CircuitException($"{instruction.Name} {fault}", instruction.Location);
    }

    /// <summary>Gives what an action appends, and leaves the circuit's statements as they were.</summary>
    private (List<Instruction> Block, Dictionary<int, WireUse> Changes) Collect(Action? build)
    {
        if (nesting == MaxNesting)
            throw new CircuitException($"blocks are nested more than {MaxNesting} deep, which is the limit. Join the conditions with &.");
        var outer = block;
        var inner = block = [];
        nesting++;
        try
        {
            return (inner, usage.Rehearse(() => build?.Invoke()));
        }
        finally
        {
            block = outer;
            nesting--;
        }
    }

    private int[] Indices(IReadOnlyList<Wire> operands)
    {
        ArgumentNullException.ThrowIfNull(operands);
        return [.. operands.Select(IndexOf)];
    }

    private int IndexOf(Wire wire)
    {
        ArgumentNullException.ThrowIfNull(wire);
        return wire.Circuit == this
            ? wire.Index
            : throw new CircuitException(
                $"{wire} is a wire of another circuit. Use one that this circuit added, or join the two with Compose.");
    }

    /// <summary>The given name if it is free, or else a free one that starts with the stem.</summary>
    private static string ChooseName(string? name, HashSet<string> taken, string stem, int number)
    {
        if (name is null)
        {
            while (taken.Contains($"{stem}{number}"))
                number++;
            return $"{stem}{number}";
        }
        if (string.IsNullOrWhiteSpace(name))
            throw new CircuitException("a name cannot be blank. Leave it out to have one chosen.");
        return taken.Contains(name)
            ? throw new CircuitException($"the name {name} is taken, and results are found by name. Choose another.")
            : name;
    }

    private T Add<T>(T wire) where T : Wire
    {
        wires.Add(wire);
        wireNames.Add(wire.Name);
        return wire;
    }
}
