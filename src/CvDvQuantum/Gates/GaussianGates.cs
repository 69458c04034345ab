using CvDvQuantum.Circuits;
using CvDvQuantum.Compiler;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Gates;

/// <summary>The named Gaussian gates, plain and conditional on a qubit.</summary>
internal static class GaussianGates
{
    public static GateDefinition[] Plain() =>
    [
        new("cv_d", ["r", "φ"], "m", "D(α) = exp(αa† − α*a), α = r e^(iφ)", Displace) { Method = "Displace", IsExponential = true },
        new("cv_dxy", ["x", "y"], "m", "D(x + iy)", DisplaceBy) { Method = "Displace" },
        new("cv_rot", ["θ"], "m", "exp(−iθ(n + ½))", Rotate) { Method = "Rotate", IsExponential = true },
        new("cv_r", ["θ"], "m", "exp(−iθn)", (b, g) => b.ShiftPhase(g.Wires[0], g.Parameters[0], [])) { IsExponential = true },
        new("cv_f", [], "m", "exp(−i(π/2)n)", Fourier) { Method = "Fourier" },
        new("cv_parity", [], "m", "(−1)ⁿ", Parity) { Method = "Parity" },
        new("cv_sq", ["r", "φ"], "m", "exp(½(ζ*a² − ζa†²)), ζ = r e^(2iφ)", Squeeze) { Method = "Squeeze", IsExponential = true },
        new("cv_bs", ["θ", "φ"], "mm", "exp(−i(θ/2)(e^(iφ) a†b + h.c.))", BeamSplit) { Method = "BeamSplitter", IsExponential = true },
        new("cv_tms", ["r", "φ"], "mm", "exp(r(e^(iφ) a†b† − h.c.))", TwoModeSqueeze) { Method = "TwoModeSqueeze", IsExponential = true },
        new("cv_sum", ["s"], "mm", "exp(−is q₁p₂)", Sum) { Method = "Sum", IsExponential = true },
        new("cv_swap", [], "mm", "the exchange of the two modes", (b, g) => b.Swap(g.Wires[0], g.Wires[1])) { Method = "Swap" },
    ];

    public static GateDefinition[] Conditional() =>
    [
        new("cv_cd", ["r", "φ"], "qm", "CD(α) = exp(Z(αa† − α*a)), α = r e^(iφ)", Displace)
        {
            Method = "ConditionalDisplace", IsExponential = true,
        },
        new("cv_cdxy", ["x", "y"], "qm", "CD(x + iy)", DisplaceBy) { Method = "ConditionalDisplace" },
        new("cv_ecd", ["r", "φ"], "qm", "X · CD(α/2)", Echo) { Method = "EchoedConditionalDisplace" },
        new("cv_crot", ["θ"], "qm", "exp(−iθZ(n + ½))", Rotate) { Method = "ConditionalRotate", IsExponential = true },
        new("cv_cr", ["θ"], "qm", "exp(−i(θ/2)Zn)", (b, g) => b.ShiftPhase(g.Wires[1], g.Parameters[0] / 2, g.Wires[..1]))
        {
            IsExponential = true,
        },
        new("cv_cp", [], "qm", "exp(−i(π/2)Zn)", Fourier) { Method = "ConditionalFourier" },
        new("cv_cparity", [], "qm", "the identity on 0 and (−1)ⁿ on 1", Parity) { Method = "ConditionalParity" },
        new("cv_cs", ["r", "φ"], "qm", "exp(½Z(ζ*a² − ζa†²)), ζ = r e^(2iφ)", Squeeze)
        {
            Method = "ConditionalSqueeze", IsExponential = true,
        },
        new("cv_cbs", ["θ", "φ"], "qmm", "exp(−i(θ/2)Z(e^(iφ) a†b + h.c.))", BeamSplit)
        {
            Method = "ConditionalBeamSplitter", IsExponential = true,
        },
        new("cv_ctms", ["r", "φ"], "qmm", "exp(rZ(e^(iφ) a†b† − h.c.))", TwoModeSqueeze)
        {
            Method = "ConditionalTwoModeSqueeze", IsExponential = true,
        },
        new("cv_csum", ["s"], "qmm", "exp(−isZ q₁p₂)", Sum) { Method = "ConditionalSum", IsExponential = true },
        new("cv_cswap", [], "qmm", "the identity on 0 and the exchange on 1", ControlledSwap) { Method = "ConditionalSwap" },
    ];

    private static void Displace(LayerBuilder layers, GateCall call) =>
        layers.Displace(call.Wires[^1], GaussianLayers.Cartesian(call.Parameters[0], call.Parameters[1]), call.Wires[..^1]);

    private static void DisplaceBy(LayerBuilder layers, GateCall call) =>
        layers.Displace(call.Wires[^1], (call.Parameters[0], call.Parameters[1]), call.Wires[..^1]);

    private static void Echo(LayerBuilder layers, GateCall call)
    {
        Displace(layers, call with { Parameters = [0.5 * call.Parameters[0], call.Parameters[1]] });
        layers.Gate(QubitGateKind.X, call.Wires[0]);
    }

    private static void Rotate(LayerBuilder layers, GateCall call) => layers.Rotate(call.Wires[^1], call.Parameters[0], call.Wires[..^1]);

    private static void Fourier(LayerBuilder layers, GateCall call)
    {
        var (mode, z) = (call.Wires[^1], call.Wires[..^1]);
        if (layers.Controls.Length == 0)
            layers.QuarterTurns(mode, 1, z);
        else
            layers.ShiftPhase(mode, Math.PI / 2, z);
    }

    private static void Parity(LayerBuilder layers, GateCall call) => layers.Parity(call.Wires[^1], call.Wires[..^1]);

    private static void Squeeze(LayerBuilder layers, GateCall call) =>
        layers.Squeeze(call.Wires[^1], call.Parameters[0], call.Parameters[1], call.Wires[..^1]);

    private static void BeamSplit(LayerBuilder layers, GateCall call) =>
        layers.BeamSplit(call.Wires[^2], call.Wires[^1], call.Parameters[0], call.Parameters[1], call.Wires[..^2]);

    private static void TwoModeSqueeze(LayerBuilder layers, GateCall call) =>
        layers.TwoModeSqueeze(call.Wires[^2], call.Wires[^1], call.Parameters[0], call.Parameters[1], call.Wires[..^2]);

    private static void Sum(LayerBuilder layers, GateCall call) =>
        layers.Phase([call.Wires[^1]], LayerBuilder.Term(-call.Parameters[0], call.Wires[^2..], call.Wires[..^2]));

    private static void ControlledSwap(LayerBuilder layers, GateCall call) =>
        layers.Controlled([new(call.Wires[0])], () => layers.Swap(call.Wires[1], call.Wires[2]));
}
