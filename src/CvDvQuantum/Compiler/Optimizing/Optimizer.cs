using CvDvQuantum.Grids;

namespace CvDvQuantum.Compiler.Optimizing;

/// <summary>Rewrites steps into cheaper ones that are the same operator, global phase included, in time linear in their number.</summary>
internal sealed class Optimizer(IReadOnlyList<GridWire> wires, Prices prices)
{
    private const int MaxPasses = 8;

    private readonly Fuser fuser = new(prices);

    public static List<Step> Optimize(List<Step> steps, IReadOnlyList<GridWire> wires, Prices prices)
    {
        var observed = steps.FindLastIndex(step => step is ObserveStep);
        return [.. new Optimizer(wires, prices).Optimize(steps[..observed]), .. steps[observed..]];
    }

    private List<Step> Optimize(IEnumerable<Step> steps)
    {
        var (phase, origin) = (0.0, default(Origin));
        var nodes = Frames.Remove(steps.Select(step => step is BranchStep b ? b with { Then = Optimize(b.Then), Else = Optimize(b.Else) } : step), wires);
        nodes = new Merger(keepLayers: true).Merge(WithoutGlobalPhases(nodes));
        for (var pass = 0; pass < MaxPasses; pass++)
        {
            // Only a run that is longer than a window has more to gain from another pass.
            var (runs, before) = (Runs.Gather(nodes), nodes.Count);
            nodes = WithoutGlobalPhases(fuser.Fuse(runs));
            if (nodes.Count > before * 0.75 || !runs.Exists(run => run.Gates.Count > Fuser.MaxGates))
                break;
        }
        var result = Frames.Restore(new Merger(keepLayers: false).Merge(nodes));
        if (Math.Abs(phase) > 1e-15)
            result.Add(new PhaseStep([new PhaseTerm(phase, [], [])], []) { Origin = origin });
        return result;

        List<Node> WithoutGlobalPhases(List<Node> all)
        {
            var kept = new List<Node>(all.Count);
            foreach (var node in all)
            {
                if (node.Step is not PhaseStep { Controls: [] } step || !Array.Exists(step.Terms, IsGlobal))
                {
                    kept.Add(node);
                    continue;
                }
                foreach (var term in Array.FindAll(step.Terms, IsGlobal))
                    (phase, origin) = (GaussianLayers.Reduce(phase + GaussianLayers.Reduce(term.Coefficient)).Constant, step.Origin);
                if (Array.FindAll(step.Terms, term => !IsGlobal(term)) is { Length: > 0 } terms)
                    kept.Add(node with { Step = step with { Terms = terms } });
            }
            return kept;
        }
    }

    private static bool IsGlobal(PhaseTerm term) => term is { Modes: [], Qubits: [], Coefficient.IsConstant: true };
}
