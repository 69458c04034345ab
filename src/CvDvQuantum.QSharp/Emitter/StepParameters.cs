using CvDvQuantum.Grids;

namespace CvDvQuantum.QSharp.Emitter;

/// <summary>Reads and replaces the real parameters of a gate's step.</summary>
internal static class StepParameters
{
    public static bool IsFedForward(this Step step) => Array.Exists(step.Parameters(), parameter => !parameter.IsConstant);

    public static Real[] Parameters(this Step step) => step switch
    {
        PhaseStep s => Array.ConvertAll(s.Terms, term => term.Coefficient),
        NumberPhaseStep s => Array.ConvertAll(s.Terms, term => term.Coefficient),
        QubitGateStep s => [s.Angle],
        LevelPhaseStep s => [s.Angle],
        LevelRotationStep s => [s.Theta, s.Phi],
        SidebandStep s => [s.Theta, s.Phi],
        LossStep s => [s.Transmissivity],
        _ => [],
    };

    /// <summary>Whether two steps in a row are one step with the sums of their parameters.</summary>
    public static bool IsAdditive(this Step step) => step is PhaseStep or NumberPhaseStep or QubitGateStep or LevelPhaseStep;

    /// <summary>The step with these values in the order of <see cref="Parameters"/>, or null if it then does nothing.</summary>
    public static Step? With(this Step step, double[] values) => step.IsAdditive() && Array.TrueForAll(values, value => value == 0) ? null : step switch
    {
        PhaseStep s => s with { Terms = With(s.Terms, values) },
        NumberPhaseStep s => s with { Terms = With(s.Terms, values) },
        QubitGateStep s => s with { Angle = values[0] },
        LevelPhaseStep s => s with { Angle = values[0] },
        LevelRotationStep s => s with { Theta = values[0], Phi = values[1] },
        SidebandStep s => s with { Theta = values[0], Phi = values[1] },
        LossStep s => s with { Transmissivity = values[0] },
        _ => step,
    };

    private static PhaseTerm[] With(PhaseTerm[] terms, double[] values) =>
        [.. terms.Select((term, index) => term with { Coefficient = values[index] }).Where(term => !term.Coefficient.IsZero)];
}
