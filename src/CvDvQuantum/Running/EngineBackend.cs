using CvDvQuantum.Engines;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Running;

/// <summary>A back end that runs the grid program on a statevector engine.</summary>
internal abstract class EngineBackend : Backend
{
    /// <summary>The engine, or a <see cref="CircuitException"/> that says why there is none.</summary>
    internal abstract Engine CreateEngine(RunOptions options);

    /// <summary>
    /// The engine if <c>auto</c> may take it for a large state, and null where there is no such hardware.
    /// A <see cref="CircuitException"/> says why hardware that is there cannot be trusted.
    /// </summary>
    internal virtual Engine? OfferToAuto(RunOptions options) => null;

    internal override RunResult Run(GridProgram program, RunOptions options) => Runner.Run(CreateEngine(options), program, options);
}

internal sealed class CpuBackend : EngineBackend
{
    public override string Name => "cpu";

    internal override Engine CreateEngine(RunOptions options) => new CpuEngine();
}
