using CvDvQuantum.Grids;

namespace CvDvQuantum.Running;

/// <summary>Checks the parameters that are known only once a shot has its readings.</summary>
internal static class Parameters
{
    /// <summary>The terms and the angles of a unitary step.</summary>
    public static (PhaseTerm[] Terms, Real First, Real Second) Of(Step step) => step switch
    {
        PhaseStep s => (s.Terms, 0, 0),
        NumberPhaseStep s => (s.Terms, 0, 0),
        QubitGateStep s => ([], s.Angle, 0),
        LevelPhaseStep s => ([], s.Angle, 0),
        LevelRotationStep s => ([], s.Theta, s.Phi),
        SidebandStep s => ([], s.Theta, s.Phi),
        _ => ([], 0, 0),
    };

    public static void RequireFinite(Step step, ReadOnlySpan<double> variables)
    {
        var (terms, first, second) = Of(step);
        RequireFinite(step, first.Evaluate(variables));
        RequireFinite(step, second.Evaluate(variables));
        foreach (var term in terms)
            RequireFinite(step, term.Coefficient.Evaluate(variables));
    }

    public static CircuitException Refuse(Step step, string wanted, double value) => new(
        FormattableString.Invariant($"{step.Origin?.Name ?? "a gate"} takes {wanted}, but one shot's readings gave {value}. ")
            + "Guard it with a condition.",
        step.Origin?.Location);

    private static void RequireFinite(Step step, double value)
    {
        if (!double.IsFinite(value))
            throw Refuse(step, "finite parameters", value);
    }
}
