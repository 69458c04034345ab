using CvDvQuantum.Accuracy;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Compiler.Optimizing;

/// <summary>Rewrites steps into cheaper ones that are the same operator, global phase included, in time linear in their number.</summary>
internal sealed class Optimizer(IReadOnlyList<GridWire> wires, Fuser fuser)
{
    private const int MaxPasses = 8;

    /// <summary>How many times further out than the gates' own shears fused ones may carry a state.</summary>
    private const double Careful = 1.01, Bold = 2;

    /// <summary>A grid that holds the bold program to this has lost nothing by it.</summary>
    private const double Negligible = 1e-12;

    /// <summary>On fewer qubits a second attempt costs more than it saves.</summary>
    private const int FewestQubitsForBold = 12;

    /// <summary>Longer programs are not sized here, and get the careful shears unchecked.</summary>
    private const int MostStepsToSize = 20_000;

    /// <summary>
    /// Gives the cheapest of three programs that needs no larger grid: one with bold shears where fixed grids have room to spare,
    /// one with careful shears, and one that keeps the gates' own.
    /// </summary>
    public static GridProgram Optimize(GridProgram program, CompileOptions options)
    {
        var prices = options is RunOptions { PauliNoise: null } ? Prices.Engine : Prices.QubitGates;
        var canSize = program.Steps.Count <= MostStepsToSize;
        int[] given = [.. program.Wires.Select(wire => wire.Qubits)];
        if (canSize && program.TotalQubits >= FewestQubitsForBold && !given.Contains(0))
        {
            var bold = Rewrite(Bold);
            if (!bold.HasReshaped || Fits(bold.Program, given, options with { Epsilon = Math.Min(options.Epsilon, Negligible) }))
                return bold.Program;
        }
        var careful = Rewrite(Careful);
        if (!canSize || !careful.HasReshaped)
            return careful.Program;
        var needed = new GridSizer(program, options).Proven;
        return Fits(careful.Program, [.. given.Zip(needed, Math.Max)], options) ? careful.Program : Rewrite(0).Program;

        (GridProgram Program, bool HasReshaped) Rewrite(double allowance)
        {
            var (fuser, steps) = (new Fuser(prices, allowance), program.Steps.ToList());
            var observed = steps.FindLastIndex(step => step is ObserveStep);
            return (program with { Steps = [.. new Optimizer(program.Wires, fuser).Optimize(steps[..observed]), .. steps[observed..]] }, fuser.HasReshaped);
        }
    }

    private static bool Fits(GridProgram program, int[] sizes, CompileOptions options)
    {
        var needed = new GridSizer(program, options).Proven;
        return Enumerable.Range(0, sizes.Length).All(wire => !program.Wires[wire].IsMode || needed[wire] <= sizes[wire]);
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
