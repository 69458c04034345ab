using CvDvQuantum.Circuits;
using CvDvQuantum.Compiler;

namespace CvDvQuantum.Gates;

/// <summary>Gates that are one layer: a phase that is polynomial in positions or momenta.</summary>
internal static class PhaseGates
{
    /// <summary>A layer of degree d costs O(nᵈ) qubit gates.</summary>
    public const int MaxDegree = 16;

    public static GateDefinition[] All() => [.. Family(conditional: false), .. Family(conditional: true)];

    private static GateDefinition[] Family(bool conditional)
    {
        var (prefix, qubit, z, method) = conditional ? ("cv_c", "q", "Z", "Conditional") : ("cv_", "", "", "");
        return
        [
            Monomial("q", "q", [0], []),
            Monomial("p", "p", [0], [0]),
            Monomial("q2", "q²", [0, 0], []),
            Monomial("p2", "p²", [0, 0], [0]),
            Monomial("qq", "q₁q₂", [0, 1], []),
            Monomial("qp", "q₁p₂", [0, 1], [1]),
            Monomial("pp", "p₁p₂", [0, 1], [0, 1]),
            new($"{prefix}c", ["r"], $"{qubit}m", $"exp(−ir{z} q³)", (b, g) =>
                Polynomial(b, g, [0, 0, 0, -g.Parameters[0]], isMomentum: false))
            {
                Method = $"{method}Cubic",
                IsExponential = true,
            },
            AnyPolynomial("q"),
            AnyPolynomial("p"),
        ];

        GateDefinition Monomial(string suffix, string product, int[] factors, int[] inMomentum) =>
            new($"{prefix}phase_{suffix}", ["t"], qubit + new string('m', factors[^1] + 1), $"exp(it{z} {product})", (layers, call) =>
            {
                int[] Modes(int[] places) => Array.ConvertAll(places, place => call.Wires[qubit.Length + place]);
                layers.Phase(Modes(inMomentum), LayerBuilder.Term(call.Parameters[0], Modes(factors), call.Wires[..qubit.Length]));
            })
            {
                Method = method + (factors.Length == 1 ? "LinearPhase" : "QuadraticPhase"),
                IsExponential = true,
            };

        GateDefinition AnyPolynomial(string x) =>
            new($"{prefix}poly_{x}", ["c₀", "c₁", "…"], $"{qubit}m", $"exp(i{z} Σ cₖ {x}ᵏ)", (b, g) =>
                Polynomial(b, g, g.Parameters, x == "p"))
            {
                Method = $"{method}PolynomialPhase",
                HasAnyParameters = true,
                Check = (call, _) => call.Parameters.Length is >= 1 and <= MaxDegree + 1
                    ? null
                    : $"takes 1 to {MaxDegree + 1} coefficients, from the constant up, but got {call.Parameters.Length}.",
            };
    }

    private static void Polynomial(LayerBuilder layers, GateCall call, Real[] coefficients, bool isMomentum)
    {
        var (mode, z) = (call.Wires[^1], call.Wires[..^1]);
        var terms = coefficients.Select((c, power) => LayerBuilder.Term(c, [.. Enumerable.Repeat(mode, power)], z));
        layers.Phase(isMomentum ? [mode] : [], [.. terms]);
    }
}
