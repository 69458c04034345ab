using CvDvQuantum.Engines;
using CvDvQuantum.Grids;
using CvDvQuantum.Methods.Grids;
using CvDvQuantum.Running;

namespace CvDvQuantum.Backends;

/// <summary>Takes a GPU for a large state, the QDK for Pauli noise, and otherwise the CPU.</summary>
/// <param name="findGpu">Loads the GPU back end, or gives null if the program does not reference it.</param>
/// <param name="largeQubits">Below this size the CPU is done before a GPU has compiled its kernels.</param>
internal sealed class AutoBackend(Func<EngineBackend?> findGpu, int largeQubits = 26) : Backend
{
    public override string Name => "auto";

    internal override RunResult Run(GridProgram program, RunSettings options)
    {
        if (options.PauliNoise is not null)
            return Named("qdk").Run(program, options);

        var (cpu, reason) = (new CpuEngine(), "no GPU was found");
        var gpu = new Lazy<Engine?>(() =>
        {
            try
            {
                return findGpu()?.OfferToAuto(options);
            }
            catch (CircuitException problem)
            {
                reason = problem.Reason.TrimEnd('.');
                return null;
            }
        });

        var wasLarge = false;
        Engine EngineFor(GridProgram sized)
        {
            wasLarge = MemoryNeed.Amplitudes(cpu, sized, options) >= Math.ScaleB(1, largeQubits);
            if (!wasLarge || gpu.Value is not { } device)
                return cpu;
            reason = "the state does not fit in the GPU's memory";
            return MemoryNeed.Fits(device, sized, options) ? device : cpu;
        }

        var result = Runner.Run(EngineFor, program, options);
        if (wasLarge && result.Backend == cpu.Name)
            result.Notices = [.. result.Notices, $"this large state ran on the CPU: {reason}."];
        return result;
    }
}
