using System.Diagnostics;
using CvDvQuantum.Engines;
using CvDvQuantum.Grids;
using CvDvQuantum.Methods.Grids.Accuracy;
using CvDvQuantum.Running;
using CvDvQuantum.Sizing;

namespace CvDvQuantum.Methods.Grids;

/// <summary>One run on one set of grids, and what all its trajectories share.</summary>
internal sealed class Trial(Engine engine, GridProgram program, Schedule schedule, RunSettings options, Lazy<GridSizer> sizer)
    : Simulation(schedule.Script, options), IDisposable
{
    // What a step costs on the CPU: for planning it, and for each byte of the state.
    private const double SecondsPerStep = 2e-6, SecondsPerByte = 1e-10;

    // An exact value of a quadrature magnifies errors as a window of about this width would.
    private const double ExactValueWidth = 0.1;

    // Grids grow for a herald that no sampled shot has passed only until they would hold one of this chance.
    private const double FaintestSampled = 1e-12;

    // A grid is too small whatever the formulas are if its error is this large, unless it has this many qubits more than the least.
    private const double PlainlyOffGrid = 0.01;
    private const int QubitsBeyondDoubt = 2;

    // A larger state keeps the cores busy by itself.
    private const int MostBytesOnOneCore = 512 << 10;

    // A sample of the shots must be this far over the budget in weight, since its error may be due to one unlucky shot.
    private const double ForesightMargin = 2;
    private readonly Dictionary<object, double[]> encodingErrors = new(ReferenceEqualityComparer.Instance);

    public Engine Engine => engine;

    public GridProgram Program => program;

    public Schedule Schedule => schedule;

    public ShotRun Run => field ??= new ShotRun(this);

    public Checkpoints Checkpoints => field ??= new Checkpoints(this);

    public Resolution Resolution => field ??= new Resolution(this);

    public FinalDraws FinalDraws => field ??= new FinalDraws(program, schedule.FinalReads, Resolution, Settings.Cancellation);

    public ErrorLedger Ledger { get; private set; } = new(program, options, sizer, schedule.Script.HasPostSelection);

    /// <summary>For a benchmark, the time of the evolution without preparation and readout.</summary>
    public Stopwatch? Evolving { get; } = options.TimedRepeats > 0 ? new() : null;

    public override double StateBytes { get; } = MemoryNeed.OfState(engine, program, options);

    public override bool HoldsMixtures => false;

    public override double CapacityBytes => engine.CapacityBytes;

    public override double SecondsPerHistory => SecondsFor(Script.Length + 20);

    public override bool IsAbandoned =>
        LacksRoomToCheck || (Ledger.ModesOverBudget.Count > 0 && ModeToGrow is not null && !(IsInFormula && IsWorthComparing));

    /// <summary>A history is inside a checked formula.</summary>
    public bool IsInFormula { get; set; }

    /// <summary>
    /// A formula that is too coarse throws weight off any grid, so a check is finished unless the grid is plainly at fault.
    /// </summary>
    public bool IsWorthComparing => ModeToGrow is not { } mode || Ledger.GridError < PlainlyOffGrid
        || program.Wires[mode].Qubits > sizer.Value.Least[mode] + QubitsBeyondDoubt;

    /// <summary>The formulas miss their share of ε, and not because of the grids.</summary>
    public bool IsTooCoarse => Ledger.Measured > Settings.Epsilon * Compiler.GridCompiler.FormulaShare
        && (Ledger.ModesOverBudget.Count == 0 || Ledger.Measured > Ledger.GridError / 3);

    /// <summary>The copy of the state that a check takes does not fit in memory.</summary>
    public bool LacksRoomToCheck =>
        Settings.Tuning is { Check: not FormulaCheck.None, Choices.Count: > 0 } && 2 * StateBytes > CapacityBytes;

    /// <summary>About how many histories it has run.</summary>
    public int Histories { get; private set; } = 1;

    public override int Threads => engine is CpuEngine cpu && Evolving is null && StateBytes <= MostBytesOnOneCore ? cpu.Threads : 0;

    /// <summary>Says whether a mode that has used up the budget can have a larger grid, so that this run may as well stop.</summary>
    public Func<int, bool> CanGrow { get; init; } = _ => false;

    /// <summary>It may leave a checkpoint to the next trial.</summary>
    public bool KeepsCheckpoints { get; init; } = true;

    /// <summary>The mode to run again on a larger grid, if there is one.</summary>
    public int? ModeToGrow
    {
        get
        {
            foreach (var mode in Ledger.ModesOverBudget)
            {
                if (CanGrow(mode))
                    return mode;
            }
            return null;
        }
    }

    /// <summary>Gives the mode that must grow, or null. It keeps a state only if none must and its start was not spoilt.</summary>
    /// <param name="checkpoint">Where to start, if anywhere but at the beginning, and then where the next trial can.</param>
    public int? Try(ref Checkpoint? checkpoint)
    {
        var isFinished = false;
        try
        {
            Checkpoints.Begin(checkpoint);
            checkpoint = null;
            Run.Run();
            if (!IsAbandoned)
            {
                // Where nothing passes, the outcome that would may lie off the grid.
                var faintest = !Run.IsSampled ? Fork.Impossible : Script.HasUnsteeredDecision ? 1.0 / Shots : FaintestSampled;
                if (Script.HasPostSelection)
                    Ledger.Survival = Run.HasSurvivors ? ChanceOf(Run.Survival, Run.ExactValues) : faintest;
                Ledger.Summation = Run.OmissionError;
            }
            Ledger.Blame();
            isFinished = ModeToGrow is null && !Checkpoints.IsStartSpoilt;
        }
        catch (CircuitException) when (IsAbandoned)
        {
            // What went wrong may come of a grid that is too small.
        }
        finally
        {
            if (isFinished)
            {
                Checkpoints.Finish();
            }
            else
            {
                checkpoint = Checkpoints.Release();
                Dispose();
            }
        }
        return ModeToGrow;
    }

    public double SecondsFor(double steps) => steps * (SecondsPerStep + (SecondsPerByte * StateBytes));

    public void CountHistory() => Histories++;

    public override History Start() => Checkpoints.Start();

    public override void Forget()
    {
        Ledger = new ErrorLedger(program, Settings, sizer, Script.HasPostSelection);
        Evolving?.Reset();
        Checkpoints.Forget();
        Resolution.StartSampling();
    }

    public override void Close() => Checkpoints.Dispose();

    public override void Foresee(double fraction, double survival, int exactValues)
    {
        var blamed = Ledger.ModesOverBudget.Count;
        Ledger.Blame(magnified: 1 / (ForesightMargin * fraction * ChanceOf(survival, exactValues)));
        if (!IsAbandoned)
            Ledger.ModesOverBudget.RemoveRange(blamed, Ledger.ModesOverBudget.Count - blamed);
    }

    public override Trial CreatePart()
    {
        var part = new Trial(engine, program, schedule, Settings, sizer);
        part.Resolution.StartSampling();
        return part;
    }

    public override void Absorb(Simulation part) => Ledger.Absorb(((Trial)part).Ledger);

    public void Dispose() => Run.Dispose();

    public EngineState CreateState() => engine.Create(program.Wires, Settings.Precision, Settings.Cancellation);

    public double[] EncodingErrorOf(PrepareStep step, int[] modes)
    {
        if (!encodingErrors.TryGetValue(step, out var weights))
        {
            var grids = Array.ConvertAll(modes, mode => program.Wires[mode].Grid);
            encodingErrors[step] = weights = EncodingError.Of(step.State, grids, Ledger.Negligible, Settings.Cancellation);
        }
        return weights;
    }

    /// <summary>The error for a state that lies wholly off its grid.</summary>
    public CircuitException NothingLeftOf(int wire, Origin? origin)
    {
        var (name, qubits) = (program.Wires[wire].Name, program.Wires[wire].Qubits);
        Ledger.Add(wire, 1, origin);
        return new CircuitException(
            $"the state of {name} lies wholly outside what {qubits} qubits "
                + $"hold. {SizeAdvice.Remedy(program.Wires[wire], sizer.Value.Advisable[wire])}",
            origin?.Location);
    }

    private static double ChanceOf(double survival, int exactValues) => Math.Min(1, survival * Math.Pow(ExactValueWidth, exactValues));
}
