using CvDvQuantum.Grids;
using static CvDvQuantum.QSharp.Emitter.Expressions;

namespace CvDvQuantum.QSharp.Emitter;

internal abstract partial class QSharpEmitter
{
    /// <summary>Writes a run of Fourier, phase, parity and swap steps. A phase step that is fed forward comes alone.</summary>
    private void WriteLayers(IReadOnlyList<Step> layers)
    {
        foreach (var layer in layers)
        {
            Comment(layer);
            switch (layer)
            {
                case FourierStep s: WriteFourier(s); break;
                case PhaseStep s: WritePhase(s); break;
                case ParityStep s: Call(s.Controls, "Parity", Registers.NameOf(s.Mode)); break;
                case SwapStep s when IsInBranch: Call([], "SwapModes", Registers[s.First], Registers[s.Second]); break;
                case SwapStep s: Registers.Relabel(s.First, s.Second); break;
            }
        }
    }

    private void WriteFourier(FourierStep step)
    {
        Code.Line(step.IsInverse ? $"Adjoint ReversingFourier({Registers.Reversed(step.Mode)});" : $"ReversingFourier({Registers[step.Mode]});");
        Registers.IsReversed[step.Mode] ^= true;
    }

    private void WritePhase(PhaseStep step)
    {
        foreach (var term in step.Terms)
        {
            var (t, signs) = (Expressions.Number(term.Coefficient), Qubits(term.Qubits));
            switch (term.Modes)
            {
                case [] when term.Qubits.Length == 0: Call(step.Controls, "GlobalPhase", t); break;
                case [var mode]: Call(step.Controls, "LinearPhase", t, signs, Registers[mode]); break;
                case [var mode, var same] when mode == same: Call(step.Controls, "QuadraticPhase", t, signs, Registers[mode]); break;
                case [var first, var second]: Call(step.Controls, "BilinearPhase", t, signs, Registers[first], Registers[second]); break;
                default: Call(step.Controls, "MonomialPhase", t, signs, Factors(term, mode => Registers[mode])); break;
            }
        }
    }

    private static string Factors(PhaseTerm term, Func<int, string> register) =>
        ArrayOf(term.Modes.CountBy(mode => mode).Select(factor => $"({register(factor.Key)}, {factor.Value})"));
}
