using CvDvQuantum.Circuits;
using CvDvQuantum.Compiler;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Gates;

/// <summary>Gates that are simple in the photon basis, and the sideband gates.</summary>
internal static class NumberGates
{
    public const int MaxLevel = 1_000_000;

    public static GateDefinition[] All() =>
    [
        new("cv_k", ["κ"], "m", "exp(−iκn²)", Kerr) { Method = "Kerr", IsExponential = true },
        new("cv_xk", ["χ"], "mm", "exp(−iχ n₁n₂)", Kerr) { Method = "CrossKerr", IsExponential = true },
        new("cv_snap", ["φ", "k"], "m", "exp(+iφ|k⟩⟨k|)", Snap) { Method = "Snap", IsExponential = true, Check = CheckLevel },
        new("cv_sqr", ["θ", "φ", "k"], "qm", "exp(−i(θ/2)(X cos φ + Y sin φ)|k⟩⟨k|)", SelectiveRotate)
        {
            Method = "SelectiveRotate", IsExponential = true, Check = CheckLevel,
        },
        new("cv_jc", ["θ", "φ"], "qm", "exp(−iθ(e^(iφ) σ₋a† + h.c.))", Sideband) { Method = "JaynesCummings", IsExponential = true },
        new("cv_ajc", ["θ", "φ"], "qm", "exp(−iθ(e^(iφ) σ₊a† + h.c.))", AntiSideband)
        {
            Method = "AntiJaynesCummings", IsExponential = true,
        },
        new("cv_rabi", ["θ", "φ"], "qm", "exp(−iθX(e^(iφ) a† + h.c.))", Rabi) { Method = "Rabi", IsExponential = true },
    ];

    private static string? CheckLevel(GateCall call, Wire[] wires) =>
        call.Parameters[^1] is { IsConstant: true, Constant: >= 0 and <= MaxLevel } level && double.IsInteger(level.Constant)
            ? null
            : $"takes a fixed whole number from 0 to {MaxLevel} as its last parameter, the Fock level, but got {call.Parameters[^1]}.";

    private static void Kerr(LayerBuilder layers, GateCall call) =>
        layers.NumberPhase(LayerBuilder.Term(-GaussianLayers.Reduce(call.Parameters[0]), [call.Wires[0], call.Wires[^1]], []));

    private static void Snap(LayerBuilder layers, GateCall call) =>
        layers.Add(new LevelPhaseStep(call.Wires[0], (int)call.Parameters[1].Constant, call.Parameters[0], layers.Controls));

    private static void SelectiveRotate(LayerBuilder layers, GateCall call) => layers.Add(
        new LevelRotationStep(
            call.Wires[0], call.Wires[1], (int)call.Parameters[2].Constant, call.Parameters[0], call.Parameters[1], layers.Controls));

    private static void Sideband(LayerBuilder layers, GateCall call) =>
        layers.Add(new SidebandStep(call.Wires[0], call.Wires[1], call.Parameters[0], call.Parameters[1], layers.Controls));

    private static void AntiSideband(LayerBuilder layers, GateCall call) =>
        layers.Within(() => layers.Gate(QubitGateKind.X, call.Wires[0]), () => Sideband(layers, call));

    private static void Rabi(LayerBuilder layers, GateCall call)
    {
        var (x, y) = GaussianLayers.Cartesian(call.Parameters[0], call.Parameters[1]);
        layers.Within(() => layers.Gate(QubitGateKind.H, call.Wires[0]), () => layers.Displace(call.Wires[1], (y, -x), call.Wires[..1]));
    }
}
