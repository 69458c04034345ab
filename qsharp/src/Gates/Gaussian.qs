import Gates.Shears.*;
import Layers.Phases.Parity;
import Std.Math.PI;

/// # Summary
/// Applies D(α) = exp(αa† − α*a), which moves q by √2 Re α and p by √2 Im α.
///
/// # Example
/// ```qsharp
/// Displace(Complex(1.0, 0.5), mode);
/// ```
operation Displace(alpha : Complex, mode : Qubit[]) : Unit is Adj + Ctl {
    SignedDisplace(alpha, [], mode);
}

/// # Summary
/// Applies R(θ) = exp(−iθ(n + ½)), for any angle in radians.
operation Rotate(theta : Double, mode : Qubit[]) : Unit is Adj + Ctl {
    SignedRotate(theta, [], mode);
}

/// # Summary
/// Applies exp(½(ζ*a² − ζa†²)) with ζ = r e^(2iφ). With φ = 0 it multiplies q by e^(−r).
operation Squeeze(r : Double, phi : Double, mode : Qubit[]) : Unit is Adj + Ctl {
    SignedSqueeze(r, phi, [], mode);
}

/// # Summary
/// Applies the centred Fourier transform F = exp(−i(π/2)n), with entries exp(−i x_j x_k)/√N.
/// `ReversingFourier` saves its swaps.
operation Fourier(mode : Qubit[]) : Unit is Adj + Ctl {
    QuarterTurns(1, [], mode);
}

/// # Summary
/// Applies exp(−i(θ/2)(e^(iφ) a†b + h.c.)). It is balanced at θ = π/2. The modes may differ in size.
operation BeamSplitter(theta : Double, phi : Double, a : Qubit[], b : Qubit[]) : Unit is Adj + Ctl {
    SignedBeamSplitter(theta, phi, [], a, b);
}

/// # Summary
/// Applies exp(r(e^(iφ) a†b† − h.c.)). It is cheapest at φ = π/2, where it is exp(ir(a†b† + ab)).
operation TwoModeSqueeze(r : Double, phi : Double, a : Qubit[], b : Qubit[]) : Unit is Adj + Ctl {
    SignedTwoModeSqueeze(r, phi, [], a, b);
}

/// # Summary
/// Applies exp(−is q₁p₂), which adds s times the first mode's position to the second's.
operation Sum(s : Double, a : Qubit[], b : Qubit[]) : Unit is Adj + Ctl {
    SignedSum(s, [], a, b);
}

/// # Summary
/// Exchanges two modes, which may differ in size.
operation SwapModes(a : Qubit[], b : Qubit[]) : Unit is Adj + Ctl {
    if Length(a) == Length(b) {
        SwapQubits(a, b);
    } else {
        // A swap is the parity of the mode (b − a)/√2.
        within {
            BeamSplitter(PI() / 2.0, PI() / 2.0, a, b);
        } apply {
            Parity(b);
        }
    }
}
