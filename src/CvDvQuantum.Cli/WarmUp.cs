using CvDvQuantum.Engines;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Cli;

/// <summary>
/// The engine's generic kernels cannot be compiled ahead of time, and compiling them is most of a small run.
/// A spare core does that, by running a few steps, while the first reads the arguments and the file.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] arguments)
    {
        if (Environment.ProcessorCount > 1 && arguments is ["run", _, ..] && !MpiCommand.IsAskedFor(arguments))
            new Thread(ExerciseEngine) { IsBackground = true }.Start();
    }

    private static void ExerciseEngine()
    {
        try
        {
            using var state =
                new CpuEngine { Threads = 1 }.Create([new("q", IsMode: false, 1), new("m", IsMode: true, 6)], Precision.Full, default);
            state.Prepare(InitialState.Vacuum, [1]);
            state.Apply(new QubitGateStep(QubitGateKind.H, 0, 0, []), []);
            state.Apply(new FourierStep(1, IsInverse: false), []);
            state.Tally(1);
            state.Apply(new PhaseStep([new(1, [1], [0])], []), []);
            state.Apply(new FourierStep(1, IsInverse: true), []);
            state.Weights([new(1)]);
            state.Weights([new(1, Basis.Momentum)]);
            state.Coherence(0);
        }
        catch (Exception problem) when (problem is CircuitException or OutOfMemoryException)
        {
            // The run itself meets the same fault, and reports it.
        }
    }
}
