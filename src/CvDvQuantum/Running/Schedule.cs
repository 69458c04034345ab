using CvDvQuantum.Circuits;
using CvDvQuantum.Engines;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Running;

/// <summary>Goes to the target unless the condition holds.</summary>
internal sealed record JumpStep(Real Unless, int Target) : Step;

/// <summary>The first half of a heterodyne reading: the position, seen through the vacuum's noise. Its momentum is then read.</summary>
internal sealed record BlurStep(int Mode, Variable Result) : Step;

/// <summary>Reads one axis into a variable.</summary>
/// <param name="Axis">What is read.</param>
/// <param name="Result">Where it goes.</param>
/// <param name="Scale">What a coordinate is multiplied by.</param>
internal sealed record ReadAxisStep(Axis Axis, Variable Result, double Scale = 1) : Step
{
    /// <summary>Later post-selections that this reading decides, so that only outcomes which pass need be drawn.</summary>
    public List<Real> Guards { get; } = [];

    public double ValueOf(long index, GridWire wire) => wire.IsMode && Axis.Basis != Basis.Photons ? Scale * wire.Grid[index] : index;
}

/// <summary>A program laid out in one list, so that a trajectory's place in it is one number.</summary>
internal sealed class Schedule
{
    private readonly (int Place, int Block)[] lastWritten;
    private int blocks;

    public Schedule(GridProgram program)
    {
        lastWritten = new (int, int)[program.VariableCount];
        Add(program.Steps);
        var observe = Steps.FindLastIndex(step => step is ObserveStep);
        if (observe < 0)
            Steps.Add(new ObserveStep());

        // The readings that only assignments follow are drawn together, from a state that they need not collapse.
        var end = observe < 0 ? Steps.Count : Steps.FindLastIndex(step => step is not AssignStep) + 1;
        var start = end;
        var lastTarget = Steps.Max(step => (step as JumpStep)?.Target ?? 0);
        while (start > lastTarget && Steps[start - 1] is ReadAxisStep read && !FinalReads.Exists(later => later.Axis.Wire == read.Axis.Wire))
            FinalReads.Insert(0, (ReadAxisStep)Steps[--start]);
        FinalAssignments = [.. Steps.Skip(end).Cast<AssignStep>()];
        Steps.RemoveRange(start, Steps.Count - start);
        IsRandom = FinalReads.Count > 0 || Steps.Exists(step => step is ReadAxisStep or BlurStep or ResetStep or LossStep or DrawStep);
    }

    /// <summary>Everything before the final readings.</summary>
    public List<Step> Steps { get; } = [];

    public List<ReadAxisStep> FinalReads { get; } = [];

    public AssignStep[] FinalAssignments { get; }

    /// <summary>Shots can differ.</summary>
    public bool IsRandom { get; }

    public bool HasPostSelection { get; private set; }

    /// <summary>The readings that a post-selection or a branch tests directly.</summary>
    public HashSet<ReadAxisStep> Tested { get; } = new(ReferenceEqualityComparer.Instance);

    private void NoteTested(Real condition)
    {
        foreach (var variable in condition.Variables)
        {
            if (lastWritten[variable.Index] is (var place, > 0) && Steps[place] is ReadAxisStep read)
                Tested.Add(read);
        }
    }

    private void Add(IReadOnlyList<Step> steps)
    {
        var block = ++blocks;
        foreach (var step in steps)
        {
            switch (step)
            {
                case BranchStep branch: AddBranch(branch); break;
                case ReadStep read: AddReads(read, block); break;
                case AssignStep assign: Write(assign, assign.Target, block); break;
                case DrawStep draw: Write(draw, draw.Result, block); break;
                case PostSelectStep select:
                    HasPostSelection = true;
                    NoteTested(select.Condition);
                    Guard(select.Condition, block);
                    Steps.Add(step);
                    break;
                default: Steps.Add(step); break;
            }
        }
    }

    private void AddBranch(BranchStep branch)
    {
        NoteTested(branch.Condition);
        var test = Steps.Count;
        Steps.Add(branch);
        Add(branch.Then);
        var skip = Steps.Count;
        Steps.Add(branch);
        Add(branch.Else);
        Steps[test] = new JumpStep(branch.Condition, skip + 1) { Origin = branch.Origin };
        Steps[skip] = new JumpStep(0, Steps.Count);
    }

    private void AddReads(ReadStep step, int block)
    {
        foreach (var read in step.Reads.Where(read => read.Kind == ReadKind.Heterodyne))
            Write(new BlurStep(read.Wire, read.Results[0]) { Origin = read.Origin }, read.Results[0], block);
        foreach (var read in step.Reads)
        {
            var basis = read.Kind switch
            {
                ReadKind.Qubit or ReadKind.Position => Basis.Position,
                ReadKind.Photons => Basis.Photons,
                _ => Basis.Momentum,
            };
            var scale = read.Kind == ReadKind.Heterodyne ? Math.Sqrt(0.5) : 1;
            Write(new ReadAxisStep(new Axis(read.Wire, basis), read.Results[^1], scale) { Origin = read.Origin }, read.Results[^1], block);
        }
    }

    private void Write(Step step, Variable variable, int block)
    {
        lastWritten[variable.Index] = (Steps.Count, block);
        Steps.Add(step);
    }

    private void Guard(Real condition, int block)
    {
        if (condition.Formula is Operation { Kind: Operator.And } both)
        {
            Guard(both.Left, block);
            Guard(both.Right, block);
            return;
        }
        var last = condition.Variables.Select(variable => lastWritten[variable.Index]).DefaultIfEmpty().Max();
        if (last.Block == block && Steps[last.Place] is ReadAxisStep read)
            read.Guards.Add(condition);
    }
}
