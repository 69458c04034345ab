import Gates.Shears.RequireFinite;
import Layers.Fourier.ReversingFourier;
import Layers.Phases.MonomialPhase;
import Std.Arrays.Reversed;

/// # Summary
/// Multiplies the state by exp(iγ), which matters under a control.
operation GlobalPhase(gamma : Double) : Unit is Adj + Ctl {
    MonomialPhase(gamma, [], []);
}

/// # Summary
/// Applies exp(i Σ c_d Qᵈ), with the exponent multiplied by Z on each of `signs`. It is exact on the grid.
///
/// # Input
/// ## coefficients
/// c₀, c₁, and so on.
operation PolynomialPhase(coefficients : Double[], signs : Qubit[], mode : Qubit[]) : Unit is Adj + Ctl {
    RequireFinite(coefficients);
    for degree in 0..Length(coefficients) - 1 {
        if coefficients[degree] != 0.0 {
            MonomialPhase(coefficients[degree], signs, degree == 0 ? [] | [(mode, degree)]);
        }
    }
}

/// # Summary
/// Applies exp(−ir q³).
operation Cubic(r : Double, mode : Qubit[]) : Unit is Adj + Ctl {
    PolynomialPhase([0.0, 0.0, 0.0, -r], [], mode);
}

/// # Summary
/// Applies exp(−irZ q³).
operation ConditionalCubic(r : Double, qubit : Qubit, mode : Qubit[]) : Unit is Adj + Ctl {
    PolynomialPhase([0.0, 0.0, 0.0, -r], [qubit], mode);
}

/// # Summary
/// Applies a phase layer with the mode's momentum in place of its position.
///
/// # Example
/// ```qsharp
/// ApplyInMomentum(QuadraticPhase(t, [], _), mode);  // exp(it p²)
/// ApplyInMomentum(BilinearPhase(t, [], a, _), b);   // exp(it q₁p₂)
/// ```
operation ApplyInMomentum(layer : Qubit[] => Unit is Adj + Ctl, mode : Qubit[]) : Unit is Adj + Ctl {
    within {
        ReversingFourier(mode);
    } apply {
        layer(Reversed(mode));
    }
}
