using CvDvQuantum.Grids;

namespace CvDvQuantum.Compiler.Optimizing;

/// <summary>Nodes in a row: Gaussian gates on at most two modes and two qubits, or else one node that stays as it is.</summary>
internal sealed class Run(bool isGaussian, int[] modes, int[] qubits)
{
    public bool IsGaussian => isGaussian;

    public int[] Modes { get; private set; } = modes;

    public int[] Qubits { get; private set; } = qubits;

    /// <summary>The nodes of each gate.</summary>
    public List<List<Node>> Gates { get; } = [];

    public bool CanTake(Run other) =>
        IsGaussian && other.IsGaussian && Node.Union(Modes, other.Modes).Length <= 2 && Node.Union(Qubits, other.Qubits).Length <= 2;

    /// <summary>Moves another run's gates to the end of this one, each back past any gates on the other mode.</summary>
    public void Take(Run other)
    {
        (Modes, Qubits) = (Node.Union(Modes, other.Modes), Node.Union(Qubits, other.Qubits));
        foreach (var gate in other.Gates)
        {
            var place = Gates.Count;
            while (place > 0 && place > Gates.Count - Fuser.MaxGates && !Gates[place - 1][0].Modes.AsSpan().ContainsAny(gate[0].Modes))
                place--;
            Gates.Insert(place, gate);
        }
        other.Gates.Clear();
    }
}

/// <summary>Commutes Gaussian gates together into runs.</summary>
internal sealed class Runs
{
    private const int MaxLayersInGate = 12;

    private readonly List<Run> runs = [];

    /// <summary>The last run that acts on each mode, and that flips each qubit.</summary>
    private readonly Dictionary<int, int> last = [];

    public static List<Run> Gather(List<Node> nodes)
    {
        var gathered = new Runs();
        for (int start = 0, end; start < nodes.Count; start = end)
        {
            var (first, qubits, isGaussian) = (nodes[start], nodes[start].Qubits, IsGaussian(nodes[start]));
            for (end = start + 1; isGaussian && end < nodes.Count && end - start < MaxLayersInGate; end++)
            {
                var next = nodes[end];
                var isSameGate = IsGaussian(next) && ReferenceEquals(next.Step!.Origin, first.Step!.Origin)
                    && next.Modes.SequenceEqual(first.Modes);
                if (!isSameGate || Node.Union(qubits, next.Qubits).Length > 2)
                    break;
                qubits = Node.Union(qubits, next.Qubits);
            }
            gathered.Add(new Run(isGaussian, first.Modes, qubits) { Gates = { nodes[start..end] } }, first.Flipped);
        }
        return gathered.runs;
    }

    private static bool IsGaussian(Node node) => node is { Step: PhaseStep step, Modes.Length: 1 or 2, Qubits.Length: <= 2 }
        && Array.TrueForAll(step.Terms, term => term.Coefficient.IsConstant && term.Modes.Length <= 2);

    private void Add(Run gate, int[] flipped)
    {
        var home = -1;
        foreach (var mode in gate.Modes)
            home = Math.Max(home, Last(mode));
        if (home < 0 || !runs[home].CanTake(gate) || IsFlippedAfter(gate, home))
        {
            home = runs.Count;
            runs.Add(gate.IsGaussian ? new Run(true, gate.Modes, gate.Qubits) : gate);
        }
        if (gate.IsGaussian)
            Join(gate, home);
        foreach (var wire in (int[])[.. gate.Modes, .. flipped])
            last[wire] = home;
    }

    /// <summary>A gate on two modes brings along the run that came before it on either.</summary>
    private void Join(Run gate, int home)
    {
        var run = runs[home];
        foreach (var mode in gate.Modes)
        {
            if (Last(mode) is >= 0 and var index && index != home && runs[index] is { Modes.Length: 1 } earlier && run.CanTake(earlier)
                && Node.Union(Node.Union(run.Qubits, gate.Qubits), earlier.Qubits).Length <= 2 && !IsFlippedAfter(earlier, index))
            {
                run.Take(earlier);
            }
        }
        run.Take(gate);
    }

    private int Last(int wire) => last.GetValueOrDefault(wire, -1);

    private bool IsFlippedAfter(Run run, int index) => Array.Exists(run.Qubits, qubit => Last(qubit) > index);
}
