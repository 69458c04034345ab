namespace CvDvQuantum;

/// <summary>The width of the numbers that hold the state.</summary>
public enum Precision
{
    /// <summary>16 bytes an amplitude.</summary>
    Full,

    /// <summary>Single precision: 8 bytes an amplitude, and a rounding error of about 1e-7 a transform.</summary>
    Reduced,
}

/// <summary>The chances of an X, a Y and a Z error on each qubit of each qubit gate.</summary>
/// <param name="X">The chance of a bit flip.</param>
/// <param name="Y">The chance of both flips.</param>
/// <param name="Z">The chance of a phase flip.</param>
public readonly record struct PauliNoise(double X, double Y, double Z);

/// <summary>How a circuit is run.</summary>
public sealed record RunOptions : CompileOptions
{
    /// <summary>What runs it.</summary>
    public Backend Backend { get; init; } = Backend.Auto;

    /// <summary>The number of shots, or null for 1000 where the circuit has readings or noise.</summary>
    public int? Shots { get; init; }

    /// <summary>Reproduces a run. Null draws a new seed.</summary>
    public long? Seed { get; init; }

    /// <summary>The precision on the CPU, GPU and MPI back ends.</summary>
    public Precision Precision { get; init; }

    /// <summary>Gate errors on the qubit circuit. Only the QDK back end has them.</summary>
    public PauliNoise? PauliNoise { get; init; }

    /// <summary>Is told the fraction of the work that is done, from 0 to 1. It starts again if a long run has to enlarge a grid.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the run with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Times the evolution this many times after a warm-up, for <see cref="RunResult.Seconds"/>.</summary>
    internal int TimedRepeats { get; init; }

    /// <summary>False leaves the error untracked, to measure what tracking costs. The grids must then be given.</summary>
    internal bool TracksError { get; init; } = true;

    /// <summary>The user wrote a program on qubits, whose readings are meant to be the grid's points.</summary>
    internal bool IsQubitProgram { get; init; }

    internal void Validate()
    {
        ArgumentNullException.ThrowIfNull(Backend);
        if (Shots < 1)
            throw new CircuitException($"a run takes at least 1 shot, but got {Shots}.");
        if (!(Epsilon is > 0 and < 1))
            throw new CircuitException(FormattableString.Invariant($"ε is a distance above 0 and below 1, but got {Epsilon}."));
        if (!Enum.IsDefined(Precision))
            throw new CircuitException($"the precision is Full or Reduced, but got {Precision}.");
        CancellationToken.ThrowIfCancellationRequested();
    }
}
