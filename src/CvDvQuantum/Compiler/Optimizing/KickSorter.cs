using CvDvQuantum.Grids;

namespace CvDvQuantum.Compiler.Optimizing;

/// <summary>
/// Gathers the kicks that several qubits give one mode by their basis. A kick in Q and one in P commute up to a phase on their
/// qubits, so a kick can go back to the last layer of its own basis, along with the gates that prepare its qubit. Each kick leaves
/// the distribution of its own quadrature alone, so the state goes no further out than it did.
/// </summary>
internal sealed class KickSorter(IReadOnlyList<GridWire> wires)
{
    /// <summary>How many nodes back a kick may go, which keeps the time linear.</summary>
    private const int Reach = 128;

    /// <summary>Each control doubles the terms of a commutator.</summary>
    private const int MostControls = 1;

    /// <summary>Each layer that a kick passes leaves a phase behind, so this bounds how much the program grows.</summary>
    private const int MostCrossed = 16;

    /// <summary>
    /// The error estimate sees a quadrature only between groups of kicks, and cannot tell that they cancel. A group that might span
    /// the grid would raise a false alarm, so it keeps to this length, or to this part of the half-width of a grid that is fixed.
    /// </summary>
    private const double SafeLength = 2, SafePart = 0.25;

    private readonly List<Node> nodes = [];
    private int addedTerms;

    /// <summary>The nodes in an order that costs less, or else as they are.</summary>
    public static List<Node> Sort(List<Node> nodes, IReadOnlyList<GridWire> wires, CostModel costs)
    {
        var sorter = new KickSorter(wires);
        var hasMoved = false;
        foreach (var node in nodes)
        {
            if (sorter.TryMoveBack(node))
                hasMoved = true;
            else
                sorter.nodes.Add(node);
        }
        return hasMoved && Route.Of(sorter.nodes, costs).Cost + (sorter.addedTerms * costs.QubitPhase) < Route.Of(nodes, costs).Cost
            ? sorter.nodes
            : nodes;
    }

    private bool TryMoveBack(Node kick)
    {
        if (kick.Modes is not [var mode] || !IsKick(kick, mode) || FindPlace(mode, kick.Turns[0]) is not { } place
            || !HasRoomFor(kick, mode, place))
            return false;
        List<Node> moved = [kick], passed = [];
        for (var index = nodes.Count - 1; index >= place; index--)
        {
            var node = nodes[index];
            var isCrossed = node.Modes.Contains(mode);
            if (moved.TrueForAll(later => (isCrossed && ReferenceEquals(later, kick)) || later.CommutesWith(node)))
                passed.Add(node);
            else if (node.Modes.Length == 0)
                moved.Add(node);
            else
                return false;
        }
        nodes.RemoveRange(place, nodes.Count - place);
        nodes.AddRange(Enumerable.Reverse(moved));
        foreach (var node in Enumerable.Reverse(passed))
        {
            nodes.Add(node);
            if (!node.Modes.Contains(mode) || Commutator(kick, node, mode) is not { Terms.Length: > 0 } phase)
                continue;
            nodes.Add(Node.Layer(phase, _ => 0));
            addedTerms += phase.Terms.Count(term => term.Qubits.Length > 0);
        }
        return true;
    }

    /// <summary>The first of the mode's latest layers, if they are all kicks in the other basis and it was in this one before.</summary>
    private int? FindPlace(int mode, int turn)
    {
        int? place = null;
        var (isPastGates, crossed) = (false, 0);
        for (var index = nodes.Count - 1; index >= Math.Max(0, nodes.Count - Reach); index--)
        {
            var node = nodes[index];
            if (!node.Modes.Contains(mode))
            {
                // A qubit that is read leaves the state, and a kick that passed the reading would bring the next one in too soon.
                isPastGates |= node.Step is not GateStep;
                continue;
            }
            if (node.Kind != NodeKind.Layer || node.TurnOf(mode) == turn)
                return node.Kind == NodeKind.Layer || (node.Kind == NodeKind.Fence && turn == 0) ? place : null;
            if (isPastGates || !IsKick(node, mode) || ++crossed > MostCrossed)
                return null;
            place = index;
        }
        return null;
    }

    private bool HasRoomFor(Node kick, int mode, int place)
    {
        var length = ConditionalLength(kick, mode);
        for (var index = place - 1; index >= Math.Max(0, place - Reach); index--)
        {
            var node = nodes[index];
            if (!node.Modes.Contains(mode))
                continue;
            if (node.Kind != NodeKind.Layer || node.TurnOf(mode) != kick.Turns[0])
                break;
            length += IsKick(node, mode) ? ConditionalLength(node, mode) : 0;
        }
        return length <= (wires[mode].Qubits > 0 ? SafePart * wires[mode].Grid.HalfWidth : SafeLength);
    }

    private static double ConditionalLength(Node kick, int mode)
    {
        var (layer, length) = ((PhaseStep)kick.Step!, 0.0);
        foreach (var term in layer.Terms)
            length += term.Modes.Contains(mode) && term.Qubits.Length + layer.Controls.Length > 0 ? Math.Abs(term.Coefficient.Constant) : 0;
        return length;
    }

    private static bool IsKick(Node node, int mode) => node.Step is PhaseStep { Controls.Length: <= MostControls } layer
        && Array.TrueForAll(layer.Terms, term => term.Coefficient.IsConstant && (term.Modes.Length == 1 || !term.Modes.Contains(mode)));

    /// <summary>e^(iaQ) e^(ibP) = e^(−iab) e^(ibP) e^(iaQ), where a and b are polynomials in Z.</summary>
    private static PhaseStep Commutator(Node later, Node earlier, int mode)
    {
        var sign = later.TurnOf(mode) == 0 ? -1 : 1;
        var products = Slope(later, mode).SelectMany(a => Slope(earlier, mode).Select(b => Product(a, b)));
        PhaseTerm[] terms =
        [
            .. products.GroupBy(term => string.Join(' ', term.Qubits))
                .Select(like => like.First() with { Coefficient = sign * like.Sum(term => term.Coefficient.Constant) })
                .Where(term => !term.Coefficient.IsZero),
        ];
        return new PhaseStep(terms, []) { Origin = later.Step!.Origin };
    }

    /// <summary>What multiplies the mode's coordinate in a kick, with its controls written in Z.</summary>
    private static IEnumerable<PhaseTerm> Slope(Node kick, int mode)
    {
        var layer = (PhaseStep)kick.Step!;
        return layer.Controls.Aggregate(layer.Terms.Where(term => term.Modes.Contains(mode)), (terms, control) => terms.SelectMany(term =>
            (PhaseTerm[])[Product(term, new(0.5, [], [])), Product(term, new(control.Value ? -0.5 : 0.5, [], [control.Qubit]))]));
    }

    private static PhaseTerm Product(PhaseTerm a, PhaseTerm b) =>
        new(a.Coefficient.Constant * b.Coefficient.Constant, [], [.. a.Qubits.Except(b.Qubits).Concat(b.Qubits.Except(a.Qubits)).Order()]);
}
