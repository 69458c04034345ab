using CvDvQuantum.Compiler.Rules;
using CvDvQuantum.Grids;
using CvDvQuantum.Sizing;

namespace CvDvQuantum.Compiler.Optimizing;

/// <summary>Rewrites steps into cheaper ones that are the same operator, global phase included, in time linear in their number.</summary>
internal sealed class Optimizer(IReadOnlyList<GridWire> wires, Fuser fuser, CostModel costs, CancellationToken cancellation)
{
    private const int MaxPasses = 8;

    /// <summary>How many times further out than the gates' own shears fused ones may carry a state.</summary>
    private const double Careful = 1.01, Bold = 2;

    /// <summary>A grid that holds the bold program to this has lost nothing by it.</summary>
    private const double Negligible = 1e-12;

    /// <summary>On fewer qubits a second attempt costs more than it saves.</summary>
    private const int FewestQubitsForBold = 12, FewestQubitsForStretches = 18;

    /// <summary>Longer programs are rewritten in pieces, which bounds the memory, and get the careful shears unchecked.</summary>
    private const int MostStepsAtOnce = 20_000;

    /// <summary>
    /// Gives the cheapest program that needs no larger grid: one with free stretches or with bold shears where fixed grids have room
    /// to spare, one with careful shears, or one that keeps the gates' own.
    /// </summary>
    public static GridProgram Optimize(GridProgram program, CompileOptions options, CostModel costs)
    {
        var canSize = !program.Steps.Flatten().Skip(MostStepsAtOnce).Any();
        if (canSize && options is { FaultTolerant: true, KeepsPreparations: false })
            program = Spacings.Use(program, options, RewriteWithStretches);
        if (canSize && program.TotalQubits >= FewestQubitsForBold && program.Wires.All(wire => wire.Qubits > 0))
        {
            if (WithStretches() is { } stretched && HasRoomToSpare(stretched))
                return stretched;
            var bold = Rewrite(program, Bold);
            if (!bold.HasReshaped || HasRoomToSpare(bold.Program))
                return bold.Program;
        }
        var careful = Rewrite(program, Careful);
        if (!canSize || !careful.HasReshaped)
            return careful.Program;
        var before = Reach(program, options.Epsilon);
        return IsWithin(Reach(careful.Program, options.Epsilon), Room) ? careful.Program : Rewrite(program, 0).Program;

        // On the engines a stretch saves a transform here and there, which is worth the search only for a large state.
        GridProgram? WithStretches()
        {
            if (costs != CostModel.Engine || options.FaultTolerant || options.KeepsPreparations || program.Outline is not null
                || program.TotalQubits < FewestQubitsForStretches)
                return null;
            var stretched = Spacings.Use(program, options with { Epsilon = Math.Min(options.Epsilon, Negligible) }, RewriteWithStretches);
            return ReferenceEquals(stretched, program) ? null : Rewrite(stretched, Bold).Program;
        }

        List<Step> RewriteWithStretches(Step[] steps, Spacings spacings) =>
            new Optimizer(program.Wires, new Fuser(costs, Bold, spacings), costs, options.Cancellation).RewritePiece(steps);

        bool HasRoomToSpare(GridProgram candidate) =>
            IsWithin(Reach(candidate with { Outline = null }, Math.Min(options.Epsilon, Negligible)),
                mode => program.Wires[mode].Grid.HalfWidth);

        // A grid that may already be too small leaves no room beyond what the gates themselves take.
        double Room(int mode) => program.Wires[mode].Qubits > 0
            ? Math.Max(program.Wires[mode].Grid.HalfWidth, Careful * before[mode])
            : Grid.QubitsToReach(before[mode]) is <= Grid.MaxQubits and var qubits ? new Grid(qubits).HalfWidth : double.PositiveInfinity;

        bool IsWithin(double[] reach, Func<int, double> limit) =>
            Enumerable.Range(0, reach.Length).All(wire => !program.Wires[wire].IsMode || reach[wire] <= limit(wire));

        double[] Reach(GridProgram candidate, double epsilon) => new GridSizer(candidate, options with { Epsilon = epsilon }).Reach;

        (GridProgram Program, bool HasReshaped) Rewrite(GridProgram source, double allowance)
        {
            var (fuser, steps) = (new Fuser(costs, allowance), source.Steps.ToList());
            var observed = steps.FindLastIndex(step => step is ObserveStep);
            var rewritten = new Optimizer(program.Wires, fuser, costs, options.Cancellation).Optimize(steps[..observed]);
            return (source with { Steps = [.. rewritten, .. steps[observed..]] }, fuser.HasReshaped);
        }
    }

    public static bool IsGlobal(PhaseTerm term) => term is { Modes: [], Qubits: [], Coefficient.IsConstant: true };

    /// <summary>Works from the innermost loops and branches outwards.</summary>
    private List<Step> Optimize(IReadOnlyList<Step> steps)
    {
        var prepared = new List<Step>(steps.Count);
        foreach (var step in steps)
        {
            if (step is RepeatStep loop)
                prepared.AddRange(new Loops(RewriteInPieces, costs).Repeat(loop.Count, Optimize(loop.Body), loop.Origin));
            else
                prepared.Add(step is CompoundStep compound ? compound.WithBodies(Optimize) : step);
        }
        return RewriteInPieces(prepared);
    }

    private List<Step> RewriteInPieces(IReadOnlyList<Step> steps) => [.. steps.Chunk(MostStepsAtOnce).SelectMany(RewritePiece)];

    private List<Step> RewritePiece(Step[] steps)
    {
        cancellation.ThrowIfCancellationRequested();
        var (phase, origin) = (0.0, default(Origin));
        var nodes = Frames.Remove(steps, wires);
        nodes = new Merger(keepLayers: true).Merge(WithoutGlobalPhases(nodes));
        for (var pass = 0; pass < MaxPasses; pass++)
        {
            // Only a run that is longer than a window has more to gain from another pass.
            var (runs, before) = (Runs.Gather(nodes), nodes.Count);
            nodes = WithoutGlobalPhases(fuser.Fuse(runs));
            if (nodes.Count > before * 0.75 || !runs.Exists(run => run.Gates.Count > Fuser.MaxGates))
                break;
        }
        nodes = WithoutGlobalPhases(KickSorter.Sort(nodes, wires, costs));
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
}
