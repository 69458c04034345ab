using CvDvQuantum.Engines;

namespace CvDvQuantum.Methods.Grids;

/// <summary>
/// Lets grids grow in place. A grid is found too small only once the state is spoilt, so a trial keeps a recent copy that is still
/// sound, and the next trial widens that. Copies are made only before the first random outcome, where all shots are one.
/// </summary>
internal sealed class Checkpoints(Trial trial) : IDisposable
{
    // A copy costs about as much as ten steps. It is worth making only with this much work behind it, and some still ahead.
    private const double FewestSteps = 256, FewestSeconds = 0.002, SmallestPart = 1.0 / 16, LastPart = 0.95;
    private const double MostBytes = 256 << 20;

    // The part of the budget that one size of the grids may leave to the later ones. Such parts add in squares.
    private const double ErrorLeft = 1.0 / 8;

    // A post-selection magnifies errors by a factor that is known only at the end. Copies allow for this one.
    private const double ForeseenMagnification = 100;

    private Checkpoint? origin, latest;
    private double inherited;

    /// <summary>The part of the script after which the next copy is due.</summary>
    public double NextAt { get; private set; } = double.PositiveInfinity;

    /// <summary>The post-selections have magnified the inherited error too much, so the trial says nothing of its own grids.</summary>
    public bool IsStartSpoilt =>
        trial.Script.HasPostSelection && inherited / Math.Sqrt(trial.Ledger.Survival) > trial.Ledger.GridBudget / 2;

    private bool ArePossible => trial is { Engine: CpuEngine, Evolving: null, KeepsCheckpoints: true, Settings.TracksError: true }
        && trial.StateBytes <= Math.Min(MostBytes, trial.CapacityBytes / 8);

    private double Spacing => Math.Max(SmallestPart, Math.Max(FewestSteps / trial.Script.Length, FewestSeconds / trial.SecondsPerHistory));

    /// <summary>Begins, and takes over what an earlier trial has left.</summary>
    public void Begin(Checkpoint? earlier)
    {
        if (earlier?.TryHandTo(trial) == true)
            (origin, inherited) = (earlier, trial.Ledger.GridError);
        else
            earlier?.Dispose();
        if (ArePossible)
            PlanNext(origin?.Fraction ?? 0);
    }

    /// <summary>A trajectory at the place where the trial starts.</summary>
    public Trajectory Start() => origin?.ResumeIn(trial) ?? new Trajectory(trial);

    /// <summary>Copies a settled trajectory, if it is still sound and its grids may yet grow.</summary>
    public void Offer(Trajectory trajectory)
    {
        NextAt = double.PositiveInfinity;
        var magnification = trial.Script.HasPostSelection ? ForeseenMagnification : 1;
        var mostError = double.Hypot(inherited, ErrorLeft * trial.Ledger.GridBudget / magnification);
        if (trial.Ledger.GridError > mostError || !Enumerable.Range(0, trial.Program.Wires.Count).Any(MayGrow))
            return;
        latest?.Dispose();
        latest = new Checkpoint(trial, trajectory, mostError);
        PlanNext(trajectory.Cursor.Fraction);
    }

    /// <summary>Gives up the latest copy, for the next trial.</summary>
    public Checkpoint? Release()
    {
        var released = latest ?? origin;
        (latest, origin) = (null, latest is null ? null : origin);
        return released;
    }

    /// <summary>The trial has met ε. It keeps its origin only to repeat histories exactly.</summary>
    public void Finish()
    {
        latest?.Dispose();
        (latest, NextAt) = (null, double.PositiveInfinity);
        if (trial.Script.RandomActions == 0)
            Dispose();
    }

    /// <summary>Drops the copies. Trajectories then start from the beginning.</summary>
    public void Dispose()
    {
        origin?.Dispose();
        latest?.Dispose();
        (origin, latest, NextAt) = (null, null, double.PositiveInfinity);
    }

    /// <summary>The trial begins again from the start, with no error.</summary>
    public void Forget()
    {
        Dispose();
        inherited = 0;
    }

    private bool MayGrow(int wire) => trial.Program.Wires[wire].IsMode && trial.CanGrow(wire) && !trial.Ledger.IsSureToFit(wire);

    private void PlanNext(double done) => NextAt = done + Spacing < LastPart ? done + Spacing : double.PositiveInfinity;
}
