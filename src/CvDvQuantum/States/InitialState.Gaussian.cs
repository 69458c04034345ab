using CvDvQuantum.States;

namespace CvDvQuantum;

public abstract partial class InitialState
{
    /// <summary>The vacuum of one mode.</summary>
    public static InitialState Vacuum { get; } = OneModeGaussian(Complex.One, Complex.Zero, ("prepare_coherent", [0, 0]));

    /// <summary>The coherent state D(α)|0⟩, centred at q = √2 Re α and p = √2 Im α.</summary>
    public static InitialState Coherent(Complex alpha)
    {
        RequireFinite("a coherent state", alpha.Real, alpha.Imaginary);
        return OneModeGaussian(Complex.One, alpha, ("prepare_coherent", [alpha.Magnitude, alpha.Phase]));
    }

    private static GaussianState OneModeGaussian(Complex width, Complex alpha, (string, double[]) fileForm) =>
        new(new[,] { { width.Real } }, new[,] { { -width.Imaginary } }, [Math.Sqrt(2) * alpha.Real], [Math.Sqrt(2) * alpha.Imaginary], fileForm);

    private static void RequireFinite(string what, params ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (!double.IsFinite(value))
                throw new CircuitException(FormattableString.Invariant($"{what} takes finite numbers, but got {value}."));
        }
    }
}
