using CvDvQuantum.Circuits;
using CvDvQuantum.Compiler;
using CvDvQuantum.Grids;
using static CvDvQuantum.Grids.QubitGateKind;

namespace CvDvQuantum.Gates;

/// <summary>The gates of OpenQASM 3 and its stdgates.inc, with the global phases of that standard.</summary>
internal static class QubitGates
{
    public static GateDefinition[] All() =>
    [
        Simple("x", X, "X", "X"),
        Simple("y", Y, "Y", "Y"),
        Simple("z", Z, "Z", "Z"),
        Simple("h", H, "(X + Z)/√2", "H"),
        Simple("s", S, "diag(1, i)", "S"),
        Simple("sdg", SAdjoint, "diag(1, −i)", "Sdg"),
        Simple("t", T, "diag(1, e^(iπ/4))", "T"),
        Simple("tdg", TAdjoint, "diag(1, e^(−iπ/4))", "Tdg"),
        new("sx", [], "q", "e^(iπ/4) rx(π/2)", (b, g) => b.Within(() => b.Gate(H, g.Wires[0]), () => b.Gate(S, g.Wires[0])))
        {
            Method = "SX",
        },
        new("id", [], "q", "the identity", (_, _) => { }),
        Simple("rx", Rx, "exp(−iθX/2)", "Rx"),
        Simple("ry", Ry, "exp(−iθY/2)", "Ry"),
        Simple("rz", Rz, "exp(−iθZ/2)", "Rz"),
        Simple("p", Phase, "diag(1, e^(iθ))", "Phase"),
        Simple("phase", Phase, "p(θ)"),
        Simple("u1", Phase, "p(θ)"),
        new("u2", ["φ", "λ"], "q", "u3(π/2, φ, λ)", (b, g) => Euler(b, g, [Math.PI / 2, .. g.Parameters], 0)),
        new("u3", ["θ", "φ", "λ"], "q", "rz(φ) ry(θ) rz(λ)", (b, g) => Euler(b, g, g.Parameters, 0)),
        new("U", ["θ", "φ", "λ"], "q", "e^(i(θ + φ + λ)/2) u3(θ, φ, λ)", General) { Method = "U" },
        new("gphase", ["γ"], "", "e^(iγ)", (b, g) => b.Phase(LayerBuilder.Term(GaussianLayers.Reduce(g.Parameters[0]), [], [])))
        {
            Method = "GlobalPhase", IsExponential = true,
        },
        Simple("cx", X, "x where the first qubit is 1", "CX", controls: 1),
        Simple("CX", X, "cx", controls: 1),
        Simple("cy", Y, "y where the first qubit is 1", "CY", controls: 1),
        Simple("cz", Z, "z where the first qubit is 1", "CZ", controls: 1),
        Simple("ch", H, "h where the first qubit is 1", controls: 1),
        Simple("crx", Rx, "rx(θ) where the first qubit is 1", controls: 1),
        Simple("cry", Ry, "ry(θ) where the first qubit is 1", controls: 1),
        Simple("crz", Rz, "rz(θ) where the first qubit is 1", controls: 1),
        Simple("cp", Phase, "p(θ) where the first qubit is 1", controls: 1),
        Simple("cphase", Phase, "cp(θ)", controls: 1),
        new("cu", ["θ", "φ", "λ", "γ"], "qq", "e^(i(γ + (φ + λ)/2)) u3(θ, φ, λ) where the first qubit is 1", ControlledGeneral),
        new("swap", [], "qq", "the exchange of the two qubits", Swap) { Method = "Swap" },
        Simple("ccx", X, "x where the first two qubits are 1", "CCX", controls: 2),
        new("cswap", [], "qqq", "swap where the first qubit is 1", Swap),
    ];

    private static GateDefinition Simple(string name, QubitGateKind kind, string definition, string? method = null, int controls = 0)
    {
        var hasAngle = kind is Rx or Ry or Rz or Phase;
        return new(name, hasAngle ? ["θ"] : [], new string('q', controls + 1), definition, Lower)
        {
            Method = method,
            IsExponential = hasAngle,
        };

        void Lower(LayerBuilder layers, GateCall call) =>
            layers.Gate(kind, call.Wires[^1], hasAngle ? GaussianLayers.Reduce(call.Parameters[0]) : 0, call.Wires[..^1]);
    }

    private static void General(LayerBuilder layers, GateCall call) =>
        Euler(layers, call, call.Parameters, (call.Parameters[0] + call.Parameters[1] + call.Parameters[2]) / 2);

    private static void ControlledGeneral(LayerBuilder layers, GateCall call) => layers.Controlled(
        [new(call.Wires[0])], () =>
            Euler(layers, call, call.Parameters, call.Parameters[3] + ((call.Parameters[1] + call.Parameters[2]) / 2)));

    private static void Euler(LayerBuilder layers, GateCall call, Real[] angles, Real phase)
    {
        layers.Gate(Rz, call.Wires[^1], angles[2]);
        layers.Gate(Ry, call.Wires[^1], angles[0]);
        layers.Gate(Rz, call.Wires[^1], angles[1]);
        layers.Phase(LayerBuilder.Term(phase, [], []));
    }

    private static void Swap(LayerBuilder layers, GateCall call)
    {
        var (first, second) = (call.Wires[^2], call.Wires[^1]);
        layers.Within(() => layers.Gate(X, first, default, second), () => layers.Gate(X, second, default, call.Wires[..^1]));
    }
}
