using CvDvQuantum.Circuits;

namespace CvDvQuantum;

public sealed partial class HybridCircuit
{
    /// <summary>
    /// Applies the gates that <paramref name="body"/> adds only where the qubit is 1, or 0 if <paramref name="value"/> is false.
    /// </summary>
    public HybridCircuit Controlled(Qubit control, Action body, bool value = true)
    {
        ArgumentNullException.ThrowIfNull(body);
        var added = new Control(IndexOf(control), value);
        return KeepingReadingsOnlyIfAdded(() =>
            AppendAll(MapGates(Collect(body).Block, "controlled", call => call with { Controls = [added, .. call.Controls] })));
    }

    /// <summary>A new circuit, with wires of the same names and sizes, that undoes this one. This one must hold only gates.</summary>
    public HybridCircuit Inverse()
    {
        var inverse = new HybridCircuit();
        foreach (var wire in wires)
            _ = wire is Mode mode ? inverse.AddMode(mode.Name, mode.Qubits) : (Wire)inverse.AddQubit(wire.Name);
        return inverse.AppendAll(MapGates(instructions, "inverted", call => call with { IsInverse = !call.IsInverse }, reverse: true));
    }

    /// <summary>
    /// Adds all the statements of a circuit, with its wires in order replaced by <paramref name="targets"/>, or by this circuit's
    /// first wires if none are given. Its readings join <see cref="Readings"/>, with a number added to a name that is taken.
    /// </summary>
    public HybridCircuit Compose(HybridCircuit other, params Wire[] targets)
    {
        ArgumentNullException.ThrowIfNull(other);
        var map = targets is { Length: 0 } ? [.. Enumerable.Range(0, Math.Min(wires.Count, other.wires.Count))] : Indices(targets);
        var (wanted, given) = (Kinds(other.wires), Kinds(map.Select(index => wires[index])));
        if (wanted != given)
        {
            throw new CircuitException($"Compose needs {InstructionChecks.Describe(wanted)}, in the order of the other circuit's wires, "
                + $"but got {InstructionChecks.Describe(given)}.");
        }
        if (map.Distinct().Count() != map.Length)
            throw new CircuitException("Compose takes different wires, but got one twice. Name each wire once.");

        var variables = new Dictionary<Variable, Variable>();
        AppendAll([.. other.instructions.Select(Copy)]);
        foreach (var reading in other.readings.ToArray())
        {
            var name = readingNames.Contains(reading.Name) ? ChooseName(null, readingNames, $"{reading.Name}_", 2) : reading.Name;
            AddReading(name, reading.Kind, [.. reading.Parts.Select(Own)]);
        }
        return this;

        Variable Own(Variable variable) => variables.TryGetValue(variable, out var own)
            ? own
            : variables[variable] = NewVariable(variable.Name);

        Real Value(Real value) => value.Substitute(variable => Own(variable));

        int[] Wires(int[] indices) => Array.ConvertAll(indices, index => map[index]);

        Instruction Copy(Instruction instruction) => instruction switch
        {
            GateCall s => s with
            {
                Parameters = Array.ConvertAll(s.Parameters, Value),
                Wires = Wires(s.Wires),
                Controls = Array.ConvertAll(s.Controls, control => control with { Qubit = map[control.Qubit] }),
            },
            Preparation s => s with { Wires = Wires(s.Wires) },
            Measurement s => s with { Wire = map[s.Wire], Results = Array.ConvertAll(s.Results, Own), Angle = Value(s.Angle) },
            WireReset s => s with { Wire = map[s.Wire] },
            Assignment s => s with { Target = Own(s.Target), Value = Value(s.Value) },
            Conditional s => s with { Condition = Value(s.Condition), Then = [.. s.Then.Select(Copy)], Else = [.. s.Else.Select(Copy)] },
            PostSelection s => s with { Condition = Value(s.Condition) },
            _ => throw new System.Diagnostics.UnreachableException(),
        };
    }

    private static string Kinds(IEnumerable<Wire> wires) => string.Concat(wires.Select(wire => wire is Mode ? 'm' : 'q'));

    private static List<Instruction> MapGates(
        IEnumerable<Instruction> statements, string what, Func<GateCall, GateCall> change, bool reverse = false) =>
    [
        .. (reverse ? statements.Reverse() : statements).Select<Instruction, Instruction>(statement => statement switch
        {
            GateCall { Gate.IsChannel: false } call => change(call),
            Conditional branch =>
                branch with { Then = MapGates(branch.Then, what, change, reverse), Else = MapGates(branch.Else, what, change, reverse) },
            _ => throw new CircuitException(
                $"{statement.Name} is not a unitary gate, so it cannot be {what}. Move it out of that part.", statement.Location),
        }),
    ];

    /// <summary>Drops the readings of a block that is refused.</summary>
    private HybridCircuit KeepingReadingsOnlyIfAdded(Func<HybridCircuit> addBlock)
    {
        var before = readings.Count;
        try
        {
            return addBlock();
        }
        catch (CircuitException)
        {
            readingNames.ExceptWith(readings.Skip(before).Select(reading => reading.Name));
            readings.RemoveRange(before, readings.Count - before);
            throw;
        }
    }
}
