using CvDvQuantum.Grids;

namespace CvDvQuantum.Compiler.Optimizing;

/// <summary>What the parts of a layer cost, in transforms.</summary>
/// <param name="Square">Each term in the square of a coordinate.</param>
/// <param name="Cross">Each term in two modes.</param>
/// <param name="Joint">A layer that has such a term.</param>
/// <param name="Linear">Each term in one coordinate and a qubit.</param>
internal sealed record Prices(double Square, double Cross, double Joint, double Linear)
{
    /// <summary>A phase is cheap, but one on two modes ends a pass over memory.</summary>
    public static Prices Engine { get; } = new(0.02, 0.02, 1.0, 0.01);

    /// <summary>In CNOTs, at the sizes in common use.</summary>
    public static Prices QubitGates { get; } = new(0.7, 1.5, 0, 0.2);

    public double Of(IReadOnlyList<PhaseTerm> terms)
    {
        var (cost, isJoint) = (0.01, false);
        for (var i = 0; i < terms.Count; i++)
        {
            var (modes, qubits) = (terms[i].Modes, terms[i].Qubits);
            isJoint |= modes.Length > 1 && modes[0] != modes[^1];
            cost += modes.Length switch { 0 => 0, 1 => qubits.Length > 0 ? Linear : 0, _ => modes[0] == modes[^1] ? Square : Cross };
        }
        return isJoint ? cost + Joint : cost;
    }
}

/// <summary>
/// One way to do some gates: what it costs, and the bases in which it finds and leaves the modes. Each mode has a bit, set for
/// momentum. Modes 64 apart share one, which can only make the choice less good.
/// </summary>
internal sealed class Route(Func<List<Node>> nodes)
{
    private ulong used, entry, exit;

    public double Cost { get; set; }

    public List<Node> Nodes() => nodes();

    public static Route Of(List<Node> nodes, Prices prices)
    {
        var route = new Route(() => nodes);
        foreach (var node in nodes)
        {
            for (var i = 0; node.Kind != NodeKind.Number && i < node.Modes.Length; i++)
                route.Visit(node.Modes[i], node.Turns[i] & 1, node.Kind == NodeKind.Fence ? 0 : node.Turns[i]);
            route.Cost += node.Step is PhaseStep step ? prices.Of(step.Terms) : 0;
        }
        return route;
    }

    /// <summary>Adds a use of a mode that needs one basis and leaves it in another.</summary>
    public void Visit(int mode, int needs, int leaves)
    {
        var bit = 1UL << mode;
        if ((used & bit) == 0)
            (used, entry) = (used | bit, entry | ((ulong)needs << mode));
        else if ((exit & bit) != (ulong)needs << mode)
            Cost++;
        exit = (exit & ~bit) | ((ulong)leaves << mode);
    }

    public (ulong Bases, double Cost) From(ulong bases) => ((bases & ~used) | exit, Cost + BitOperations.PopCount((bases ^ entry) & used));
}
