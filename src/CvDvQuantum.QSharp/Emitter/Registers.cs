using CvDvQuantum.Grids;

namespace CvDvQuantum.QSharp.Emitter;

/// <summary>Allocates the emitted program's qubits, and follows which of them hold each wire.</summary>
internal sealed class Registers
{
    private readonly CodeWriter code;
    private readonly List<string> declarations = [];
    private readonly List<string> arrays = [];
    private readonly string[] names;
    private readonly int[][] qubits;

    public Registers(CodeWriter code, IReadOnlyList<GridWire> wires)
    {
        this.code = code;
        (names, qubits, IsReversed) = (new string[wires.Count], new int[wires.Count][], new bool[wires.Count]);
        for (var wire = 0; wire < wires.Count; wire++)
        {
            qubits[wire] = [.. Enumerable.Range(Count, wires[wire].Qubits)];
            names[wire] = Allocate(wires[wire].Name, wires[wire].IsMode ? wires[wire].Qubits : null);
        }
    }

    /// <summary>The qubits that have been allocated. The QDK numbers them in that order.</summary>
    public int Count { get; private set; }

    /// <summary>The <c>use</c> statements.</summary>
    public IReadOnlyList<string> Declarations => declarations;

    /// <summary>All the qubits, as one array.</summary>
    public string All => arrays.Count == 0 ? "[]" : string.Join(" + ", arrays);

    /// <summary>For each mode, whether its least significant qubit is now its register's last. A transform without swaps flips it.</summary>
    public bool[] IsReversed { get; }

    /// <summary>The qubits that hold each wire now, least significant first.</summary>
    public int[][] Layout => [.. qubits.Select((held, wire) => IsReversed[wire] ? [.. Enumerable.Reverse(held)] : held)];

    /// <summary>The wire: a <c>Qubit</c>, or a <c>Qubit[]</c> with the least significant first.</summary>
    public string this[int wire] => IsReversed[wire] ? Backwards(names[wire]) : names[wire];

    /// <summary>The mode with its most significant qubit first.</summary>
    public string Reversed(int mode) => IsReversed[mode] ? names[mode] : Backwards(names[mode]);

    /// <summary>The wire's register, for where the order of its qubits does not matter.</summary>
    public string NameOf(int wire) => names[wire];

    /// <summary>Adds an array, or one qubit if the size is null, and gives its name.</summary>
    public string Allocate(string wanted, int? size)
    {
        var name = code.NewName(wanted);
        declarations.Add(size is null ? $"use {name} = Qubit();" : $"use {name} = Qubit[{size}];");
        arrays.Add(size is null ? $"[{name}]" : name);
        Count += size ?? 1;
        return name;
    }

    /// <summary>Exchanges two modes by name alone. The new names end with the block, so it serves only outside branches.</summary>
    public void Relabel(int first, int second)
    {
        code.Line($"let ({names[first]}, {names[second]}) = ({names[second]}, {names[first]});");
        (qubits[first], qubits[second]) = (qubits[second], qubits[first]);
        (IsReversed[first], IsReversed[second]) = (IsReversed[second], IsReversed[first]);
    }

    /// <summary>Swaps qubits until each mode has the given order.</summary>
    public void Restore(bool[] isReversed)
    {
        foreach (var mode in Enumerable.Range(0, names.Length).Where(mode => IsReversed[mode] != isReversed[mode]))
            code.Line($"SwapReverseRegister({names[mode]});");
        isReversed.CopyTo(IsReversed, 0);
    }

    private string Backwards(string name) => $"{code.Import("Std.Arrays.Reversed")}({name})";
}
