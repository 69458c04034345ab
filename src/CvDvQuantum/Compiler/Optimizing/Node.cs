using CvDvQuantum.Circuits;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Compiler.Optimizing;

internal enum NodeKind
{
    /// <summary>A phase in the position of each mode whose turn is 0, and in the momentum of each whose turn is 1.</summary>
    Layer,

    /// <summary>Diagonal in the photon number of its modes, so that it is the same in either basis.</summary>
    Number,

    /// <summary>Needs F applied to each mode as many times as its turn. Later nodes count their turns from there.</summary>
    Fence,
}

/// <summary>A step with the transforms around it taken away, and a note of the basis that it needs.</summary>
/// <param name="Kind">How it acts on its modes.</param>
/// <param name="Step">Null for a fence that only fixes the basis.</param>
/// <param name="Modes">Sorted.</param>
/// <param name="Turns">One for each mode.</param>
/// <param name="Qubits">All of its qubits, sorted.</param>
/// <param name="Flipped">Those of its qubits on which it does not commute with Z.</param>
internal sealed record Node(NodeKind Kind, Step? Step, int[] Modes, int[] Turns, int[] Qubits, int[] Flipped)
{
    public static Node Layer(PhaseStep step, Func<int, int> turnOf)
    {
        var (modes, qubits) = WiresOf(step.Terms, step.Controls);
        return new Node(NodeKind.Layer, step, modes, Array.ConvertAll(modes, mode => turnOf(mode)), qubits, []);
    }

    public int TurnOf(int mode) => Turns[Array.IndexOf(Modes, mode)];

    public bool CommutesWith(Node other)
    {
        foreach (var mode in Modes)
        {
            if (other.Modes.Contains(mode) && (Kind != other.Kind || Kind == NodeKind.Fence || TurnOf(mode) != other.TurnOf(mode)))
                return false;
        }
        return !Flipped.AsSpan().ContainsAny(other.Qubits) && !other.Flipped.AsSpan().ContainsAny(Qubits);
    }

    /// <summary>The sorted union of a sorted set and any wires.</summary>
    public static int[] Union(int[] set, int[] wires)
    {
        foreach (var wire in wires)
        {
            if (Array.BinarySearch(set, wire) is < 0 and var place)
                set = [.. set.AsSpan(0, ~place), wire, .. set.AsSpan(~place)];
        }
        return set;
    }

    private static (int[] Modes, int[] Qubits) WiresOf(PhaseTerm[] terms, Control[] controls)
    {
        int[] modes = [], qubits = [];
        foreach (var term in terms)
            (modes, qubits) = (Union(modes, term.Modes), Union(qubits, term.Qubits));
        foreach (var control in controls)
            qubits = Union(qubits, [control.Qubit]);
        return (modes, qubits);
    }
}
