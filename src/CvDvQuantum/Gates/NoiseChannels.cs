using CvDvQuantum.Circuits;
using CvDvQuantum.Compiler;
using CvDvQuantum.Grids;

namespace CvDvQuantum.Gates;

/// <summary>Channels, each as a random pure evolution whose average over shots is the channel.</summary>
internal static class NoiseChannels
{
    public static GateDefinition[] All() =>
    [
        Channel("cv_loss", "η", "m", "photon loss that keeps the fraction η of the energy", "Loss", 1, Lose),
        Channel("cv_heat", "n", "m", "a normal random displacement that adds n photons on average", "Heat", double.MaxValue, Heat),
        Channel("cv_dephase", "σ", "m", "exp(−iθn) for a normal random θ of deviation σ", "Dephase", double.MaxValue, DephaseMode),
        Channel("prepare_thermal", "n", "m", "the thermal state of mean n, on a mode that is new or just reset",
            "PrepareThermal", double.MaxValue, Heat)
            with { IsPreparation = true },
        Channel("qubit_decay", "p", "q", "|1⟩ falls to |0⟩ with probability p", "Decay", 1, Decay),
        Channel("qubit_dephase", "p", "q", "Z with probability p", "Dephase", 1, DephaseQubit),
    ];

    private static GateDefinition Channel(
        string name, string parameter, string operand, string definition, string method, double limit,
            Action<LayerBuilder, int, Real> lower) =>
        new(name, [parameter], operand, definition, (layers, call) => lower(layers, call.Wires[0], call.Parameters[0]))
        {
            Method = method,
            IsChannel = true,
            Check = (call, _) => call.Parameters[0] is { IsConstant: true } value && (value.Constant < 0 || value.Constant > limit)
                ? $"takes {parameter} {(limit == 1 ? "from 0 to 1" : "of 0 or more")}, but got {value}."
                : null,
        };

    private static void Lose(LayerBuilder layers, int mode, Real transmissivity)
    {
        if (transmissivity is not { IsConstant: true, Constant: 1 })
            layers.Add(new LossStep(mode, transmissivity));
    }

    private static void Heat(LayerBuilder layers, int mode, Real photons)
    {
        if (photons.IsZero)
            return;
        // The phase of a displacement is left out, since no reading can tell it in a mixture.
        var spread = Real.Sqrt(photons);
        layers.Phase([mode], LayerBuilder.Term(spread * layers.Draw(), [mode], []));
        layers.Phase(LayerBuilder.Term(spread * layers.Draw(), [mode], []));
    }

    private static void DephaseMode(LayerBuilder layers, int mode, Real sigma)
    {
        if (!sigma.IsZero)
            layers.Rotate(mode, sigma * layers.Draw(), []);
    }

    private static void Decay(LayerBuilder layers, int qubit, Real probability)
    {
        if (probability.IsZero)
            return;
        var spare = layers.Workspace.Ancilla();
        layers.Gate(QubitGateKind.Ry, spare, FlipAngle(probability), qubit);
        layers.Gate(QubitGateKind.X, qubit, default, spare);
        layers.Add(new ResetStep(spare));
    }

    private static void DephaseQubit(LayerBuilder layers, int qubit, Real probability)
    {
        if (probability.IsZero)
            return;
        var spare = layers.Workspace.Ancilla();
        layers.Gate(QubitGateKind.Ry, spare, FlipAngle(probability));
        layers.Gate(QubitGateKind.Z, qubit, default, spare);
        layers.Add(new ResetStep(spare));
    }

    private static Real FlipAngle(Real probability) => 2 * Real.Apply(Operator.Asin, Real.Sqrt(probability));
}
