using System.Diagnostics;
using CvDvQuantum.Engines;
using CvDvQuantum.Grids;
using CvDvQuantum.Methods.Grids.Accuracy;
using CvDvQuantum.Running;
using CvDvQuantum.Sizing;

namespace CvDvQuantum.Methods.Grids;

/// <summary>Runs a grid program on a statevector engine, enlarging the grids that it may choose until they meet ε.</summary>
internal sealed class Runner
{
    // Where no bound is known, a mode grows no further than this. A wave function with a jump would never stop.
    private const int MostQubitsUnbounded = 24;

    // Nor does one whose state may be going to infinity grow past this.
    private const int MostQubitsEscaping = 9;

    // The search for the n that a warning names holds at most this many amplitudes times steps.
    private const double ScoutWork = 1 << 28;

    // Product formulas are made finer at most this often, each time aiming at this part of their share of ε.
    private const int MostAttempts = 8;
    private const double RetuneTarget = 0.5;
    private readonly Func<GridProgram, Engine> engineFor;
    private readonly GridProgram program;
    private readonly RunSettings options;
    private readonly Schedule schedule;
    private readonly Lazy<GridSizer> sizer;
    private readonly Lazy<WireGroups> swapped;
    private bool mayRefine = true;

    public Runner(Func<GridProgram, Engine> engineFor, GridProgram program, RunSettings options)
    {
        (this.engineFor, this.program, this.options, schedule) = (engineFor, program, options, new Schedule(program));
        sizer = new(() => new GridSizer(program, options));
        swapped = new(() => WireGroups.Swapped(program));
    }

    /// <summary>The most qubits that the grids may grow to.</summary>
    public double MostQubits { get; init; } = double.PositiveInfinity;

    /// <summary>The sizes to try first.</summary>
    public GridProgram Smallest => program.Wires.All(wire => wire.Qubits > 0) ? program : sizer.Value.Smallest();

    public static RunResult Run(Engine engine, GridProgram program, RunSettings options) => Run(_ => engine, program, options);

    /// <summary>Runs on the engine that suits each set of sizes that is tried.</summary>
    public static RunResult Run(Func<GridProgram, Engine> engineFor, GridProgram program, RunSettings options)
    {
        if (options.PauliNoise is not null)
            throw new CircuitException("Pauli noise acts on qubit gates, which only the qdk back end has. Use --backend qdk.");
        program = GridSizer.WithFixedSizes(program, options);
        var runner = new Runner(
            engineFor, program, options with { Seed = options.Seed ?? engineFor(program).AgreeOn(Random.Shared.Next()) });
        return options.TimedRepeats > 0 ? Bench.Run(runner, options.TimedRepeats) : runner.Refine(runner.Smallest, attempt: 1);
    }

    /// <summary>The program on the grids that an earlier form of it came to, if there was one.</summary>
    public GridProgram From(GridProgram? earlier) =>
        earlier is null ? Smallest : program.WithSizes([.. earlier.Wires.Select(wire => wire.Qubits)]);

    /// <summary>
    /// The first trial, from these sizes up, that meets ε or can grow no more. Each doubles the state, so all the failed ones
    /// together cost no more than the last, and each goes on from a checkpoint of the one before where it can.
    /// </summary>
    /// <param name="sized">The first sizes.</param>
    /// <param name="toWhole">Turns the fraction done of a trial into that of the whole work.</param>
    public Trial Search(GridProgram sized, Func<double, double>? toWhole = null)
    {
        Checkpoint? checkpoint = null;
        var keepsCheckpoints = true;
        try
        {
            while (true)
            {
                var trial = CreateTrial(sized, toWhole, keepsCheckpoints);
                if (trial.LacksRoomToCheck)
                    return trial;
                var toGrow = trial.Try(ref checkpoint);
                if (trial.Checkpoints.IsStartSpoilt)
                {
                    checkpoint?.Dispose();
                    (checkpoint, keepsCheckpoints) = (null, false);
                    continue;
                }
                if (toGrow is not { } mode || (trial.IsTooCoarse && mayRefine))
                    return trial;
                sized = GrownWithLikeModes(trial, mode);
            }
        }
        finally
        {
            checkpoint?.Dispose();
        }
    }

    /// <summary>The result of a finished trial, which takes over its state.</summary>
    public RunResult Report(Trial trial)
    {
        try
        {
            return ResultOf(trial);
        }
        catch
        {
            trial.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Runs from these sizes up, and again with finer product formulas for as long as their measured error asks for that.
    /// </summary>
    private RunResult Refine(GridProgram sized, int attempt)
    {
        mayRefine = attempt < MostAttempts;
        var (trial, tuning) = (Search(sized), options.Tuning);
        if (trial.LacksRoomToCheck)
        {
            tuning = null;
        }
        else
        {
            if (!trial.IsTooCoarse || !mayRefine)
                return Report(trial);
            trial.Ledger.WriteErrors(tuning!);
            var hasChanged = tuning!.Retune(RetuneTarget * options.Epsilon * Compiler.GridCompiler.FormulaShare, mayCoarsen: false);
            if (!hasChanged && trial.ModeToGrow is null)
                return Report(trial);
            attempt = hasChanged ? attempt : MostAttempts;
        }
        trial.Dispose();
        var settings = options with { Tuning = tuning };
        var next = new Runner(engineFor, GridSizer.WithFixedSizes(options.Recompile!(settings), settings), settings);
        return next.Refine(next.From(trial.Program), attempt + 1);
    }

    private Trial CreateTrial(GridProgram sized, Func<double, double>? toWhole, bool keepsCheckpoints)
    {
        var (engine, growable) = (engineFor(sized), new bool?[sized.Wires.Count]);
        MemoryNeed.Require(engine, sized, options);
        var quietFor = TimeSpan.FromSeconds(ReferenceEquals(sized, program) ? 0 : 0.25);
        var settings = options.Progress is null
            ? options
            : options with { Progress = new TrialProgress(options.Progress, quietFor, toWhole) };
        return new Trial(engine, sized, schedule.On(sized), settings, sizer)
        {
            CanGrow = mode => growable[mode] ??= CanGrow(sized, mode),
            KeepsCheckpoints = keepsCheckpoints,
        };
    }

    private bool CanGrow(GridProgram sized, int mode)
    {
        if (program.Wires[mode].Qubits > 0)
            return false;
        var limit = Math.Min(sizer.Value.Enough[mode] + 2, Math.Max(sizer.Value.Least[mode] + 2, MostQubitsUnbounded));
        limit = options.Tuning is { Escapes: true } ? Math.Min(limit, Math.Max(sizer.Value.Least[mode] + 2, MostQubitsEscaping)) : limit;
        var grown = Grown(sized, mode);
        return sized.Wires[mode].Qubits < limit && grown.TotalQubits <= MostQubits && MemoryNeed.Fits(engineFor(grown), grown, options);
    }

    private GridProgram Grown(GridProgram sized, params HashSet<int> modes) =>
        sized.WithSizes(swapped.Value.Level([.. sized.Wires.Select((wire, index) => wire.Qubits + (modes.Contains(index) ? 1 : 0))]));

    // A mode that is held apart adds little to the state, so a trial for each of many would cost far more than the last.
    private GridProgram GrownWithLikeModes(Trial trial, int mode)
    {
        var (sized, groups, error) = (trial.Program, WireGroups.Met(program), trial.Ledger.ErrorOn(mode));
        var like = Enumerable.Range(0, sized.Wires.Count)
            .Where(other => groups[other] != groups[mode] && trial.Ledger.ErrorOn(other) > 0.9 * error && trial.CanGrow(other));
        var all = Grown(sized, [mode, .. like]);
        return trial.Engine.KeepsWiresApart && all.TotalQubits <= MostQubits && MemoryNeed.Fits(engineFor(all), all, options)
            ? all
            : Grown(sized, mode);
    }

    private RunResult ResultOf(Trial trial)
    {
        if (!trial.Run.HasSurvivors)
            trial.Ledger.Survival = 1;
        var warnings = Warnings.For(trial.Ledger, trial.Program, options, FindEnough);
        var notices = trial.Run.ExactValues > 0 ? [] : CoarseReadings(trial.Program);
        var result = trial.Run.Report(trial.Program.Wires, warnings.Concat(notices));
        result.Backend = trial.Engine.Name;
        result.ErrorEstimate = options.TracksError ? trial.Ledger.Total : null;
        (result.Warnings, result.Notices) =
            ([.. warnings, .. result.Warnings], [.. result.Notices, .. notices, .. trial.Resolution.Notices]);
        options.Progress?.Report(1);
        options.Cancellation.ThrowIfCancellationRequested();
        return result;
    }

    // Moments of grid values are exact, but the chance of a range of them is only a sum over the points inside it.
    private List<string> CoarseReadings(GridProgram sized) => schedule.CoarseReads.Count == 0 || options.IsQubitProgram ? [] :
    [
        .. schedule.CoarseReads.Select(read => (read.Scale, Wire: sized.Wires[read.Axis.Wire])).Distinct()
            .Select(read => $"a gate, a condition or a formula uses a reading of {read.Wire.Name}, "
                + FormattableString.Invariant(
                    $"whose values lie {read.Scale * read.Wire.Grid.Spacing:G2} apart on {read.Wire.Qubits} qubits. ")
                + "The chance of a range is no finer than that. Leave the mode's size open for readings between the grid's points."),
    ];

    // The bound can be far above what a mode needs, so where it is cheap the sizes are found by running.
    private int[] FindEnough()
    {
        var (least, enough) = (sizer.Value.Least, sizer.Value.Advisable);
        var modes = Enumerable.Range(0, least.Length).Where(wire => program.Wires[wire].IsMode).ToArray();
        var shots = Math.Min(options.ShotsFor(schedule.Script), 16);
        var affordable = Math.Min(20, Math.Log2(ScoutWork / schedule.Script.Length / shots));
        var isKnown = modes.All(mode => least[mode] == enough[mode] || program.Wires[mode].Qubits == 0);
        if (isKnown || program.WithSizes(least).TotalQubits > affordable)
            return enough;

        var free = GridSizer.WithFixedSizes(program.WithSizes(new int[least.Length]), new CompileOptions());
        var engine = new CpuEngine();
        var scout = new Runner(_ => engine, free, options with { Shots = shots, TimedRepeats = 0, Progress = null })
        { MostQubits = affordable, mayRefine = false };
        using var trial = scout.Search(scout.Smallest);
        return trial.Ledger.ModesOverBudget.Count > 0 ? enough : [.. trial.Program.Wires.Select(wire => wire.Qubits)];
    }

    /// <summary>A trial of a grid says nothing at first, since most trials are soon over.</summary>
    private sealed class TrialProgress(IProgress<double> progress, TimeSpan quietFor, Func<double, double>? toWhole) : IProgress<double>
    {
        private readonly long started = Stopwatch.GetTimestamp();

        public void Report(double value)
        {
            if (Stopwatch.GetElapsedTime(started) >= quietFor)
                progress.Report(toWhole?.Invoke(value) ?? value);
        }
    }
}
