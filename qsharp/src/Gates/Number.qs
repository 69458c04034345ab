// Gates that are diagonal in the photon number. The caller lends the counter: on a grid that is too small it does not
// quite return to 0, and an operation that is Adj + Ctl could not reset it.

import Gates.Counting.*;

/// # Summary
/// Applies exp(−iκn²).
///
/// # Input
/// ## counter
/// Spare qubits in 0, which end in 0 to within the grid's error. γ of them serve up to 2^γ − 1 photons.
operation Kerr(kappa : Double, counter : Qubit[], mode : Qubit[]) : Unit is Adj + Ctl {
    within {
        ComputePhotons(counter, mode);
    } apply {
        CounterPhase(-kappa, [], [(counter, 2)]);
    }
}

/// # Summary
/// Applies exp(−iχ n₁n₂). Each mode has a counter, as for `Kerr`.
operation CrossKerr(chi : Double, counterA : Qubit[], counterB : Qubit[], a : Qubit[], b : Qubit[]) : Unit is Adj + Ctl {
    within {
        ComputePhotons(counterA, a);
        ComputePhotons(counterB, b);
    } apply {
        CounterPhase(-chi, [], [(counterA, 1), (counterB, 1)]);
    }
}

/// # Summary
/// Applies exp(+i Σ phases[k] |k⟩⟨k|). The counter is as for `Kerr`.
operation Snap(phases : Double[], counter : Qubit[], mode : Qubit[]) : Unit is Adj + Ctl {
    within {
        ComputePhotons(counter, mode);
    } apply {
        for level in 0..Length(phases) - 1 {
            if phases[level] != 0.0 {
                LevelPhase(phases[level], level, counter);
            }
        }
    }
}

/// # Summary
/// Applies exp(−i(θ/2)(X cos φ + Y sin φ)|level⟩⟨level|). The counter is as for `Kerr`.
operation SelectiveRotate(theta : Double, phi : Double, level : Int, counter : Qubit[], qubit : Qubit, mode : Qubit[]) : Unit is Adj + Ctl {
    within {
        ComputePhotons(counter, mode);
    } apply {
        LevelRotate(theta, phi, level, counter, qubit);
    }
}
