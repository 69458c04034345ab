using CvDvQuantum.Grids;

namespace CvDvQuantum.Compiler.Optimizing;

/// <summary>
/// Takes the transforms, plain parities and swaps out of a list of steps by renaming what follows them, and puts back only
/// those that are needed. Since F² is the parity on any grid, both directions are exact.
/// </summary>
internal sealed class Frames
{
    private readonly IReadOnlyList<GridWire> wires;
    private readonly List<Node> nodes = [];

    /// <summary>The powers of F that are owed to each wire.</summary>
    private readonly Dictionary<int, int> turns = [];

    /// <summary>The wire that holds each mode, where a swap is owed.</summary>
    private readonly Dictionary<int, int> places = [];

    private Frames(IReadOnlyList<GridWire> wires) => this.wires = wires;

    public static List<Node> Remove(IEnumerable<Step> steps, IReadOnlyList<GridWire> wires)
    {
        var frames = new Frames(wires);
        foreach (var step in steps)
            frames.Take(step);
        frames.RestorePlaces();
        frames.Fence(null, [.. frames.nodes.SelectMany(node => node.Modes), .. frames.turns.Keys], []);
        return frames.nodes;
    }

    public static List<Step> Restore(List<Node> nodes)
    {
        var (steps, applied) = (new List<Step>(), new Dictionary<int, int>());
        var lastOrigin = new Dictionary<int, Origin?>();
        foreach (var node in nodes)
        {
            for (var i = 0; node.Kind != NodeKind.Number && i < node.Modes.Length; i++)
            {
                var mode = node.Modes[i];
                var origin = node.Kind == NodeKind.Layer ? node.Step!.Origin : lastOrigin.GetValueOrDefault(mode) ?? node.Step?.Origin;
                var missing = (node.Turns[i] - applied.GetValueOrDefault(mode)) & 3;
                if (missing != 0)
                    steps.Add(missing == 2
                        ? new ParityStep(mode, []) { Origin = origin }
                        : new FourierStep(mode, missing == 3) { Origin = origin });
                (applied[mode], lastOrigin[mode]) = (node.Kind == NodeKind.Layer ? node.Turns[i] : 0, origin);
            }
            if (node.Step is { } step)
                steps.Add(step);
        }
        return steps;
    }

    private void Take(Step step)
    {
        switch (step)
        {
            case FourierStep s:
                Turn(Place(s.Mode), s.IsInverse ? 3 : 1);
                break;
            case ParityStep { Controls: [] } s:
                Turn(Place(s.Mode), 2);
                break;
            case SwapStep s:
                (places[s.First], places[s.Second]) = (Place(s.Second), Place(s.First));
                break;
            case PhaseStep s:
                nodes.Add(Node.Layer(s with { Terms = Array.ConvertAll(s.Terms, term => Signed(Placed(term))) }, mode => TurnOf(mode) & 1));
                break;
            case ParityStep s:
                Number(s with { Mode = Place(s.Mode) }, []);
                break;
            case NumberPhaseStep s:
                Number(s with { Terms = Array.ConvertAll(s.Terms, Placed) }, []);
                break;
            case LevelPhaseStep s:
                Number(s with { Mode = Place(s.Mode) }, []);
                break;
            case LevelRotationStep s:
                Number(s with { Mode = Place(s.Mode) }, [s.Qubit]);
                break;
            case QubitGateStep s:
                var flips = s.Kind is QubitGateKind.X or QubitGateKind.Y or QubitGateKind.H or QubitGateKind.Rx or QubitGateKind.Ry;
                Fence(s, [.. s.TouchedWires()], flips ? [s.Target] : []);
                break;
            default:
                TakeOther(step);
                break;
        }
    }

    private void TakeOther(Step step)
    {
        int[] touched = [.. step.TouchedWires()];
        // A swap cannot act on an empty mode, so none stays owed past a step that might empty one.
        if (Array.Exists(touched, places.ContainsKey))
            RestorePlaces();
        if (step is ReadStep { Reads: [{ Kind: ReadKind.Momentum } read] })
        {
            Turn(read.Wire, 1);
            step = new ReadStep([read with { Kind = ReadKind.Position }]) { Origin = step.Origin };
        }
        Fence(step, touched, Array.FindAll(touched, wire => !wires[wire].IsMode));
    }

    private void RestorePlaces()
    {
        var holders = places.ToDictionary(pair => pair.Value, pair => pair.Key);
        foreach (var mode in places.Keys.ToArray())
        {
            var (place, displaced) = (places[mode], holders[mode]);
            if (place == mode)
                continue;
            Fence(new SwapStep(mode, place), [mode, place], []);
            (places[displaced], holders[place]) = (place, displaced);
        }
        places.Clear();
    }

    private void Number(Step step, int[] flipped)
    {
        var (modes, qubits) = Sort([.. step.TouchedWires()]);
        nodes.Add(new Node(NodeKind.Number, step, modes, new int[modes.Length], qubits, flipped));
    }

    private void Fence(Step? step, int[] touched, int[] flipped)
    {
        var (modes, qubits) = Sort(touched);
        nodes.Add(new Node(NodeKind.Fence, step, modes, Array.ConvertAll(modes, TurnOf), qubits, flipped));
        foreach (var mode in modes)
            turns.Remove(mode);
    }

    private (int[] Modes, int[] Qubits) Sort(int[] touched)
    {
        var sorted = touched.Length == 1 ? touched : [.. new HashSet<int>(touched)];
        Array.Sort(sorted);
        return (Array.FindAll(sorted, wire => wires[wire].IsMode), Array.FindAll(sorted, wire => !wires[wire].IsMode));
    }

    private int Place(int mode) => places.GetValueOrDefault(mode, mode);

    private int TurnOf(int mode) => turns.GetValueOrDefault(mode);

    private void Turn(int mode, int quarters) => turns[mode] = (TurnOf(mode) + quarters) & 3;

    private PhaseTerm Placed(PhaseTerm term) =>
        places.Count == 0 ? term : LayerBuilder.Term(term.Coefficient, Array.ConvertAll(term.Modes, Place), term.Qubits);

    private PhaseTerm Signed(PhaseTerm term)
    {
        var isNegated = false;
        foreach (var mode in term.Modes)
            isNegated ^= TurnOf(mode) >= 2;
        return isNegated ? term with { Coefficient = -term.Coefficient } : term;
    }
}
