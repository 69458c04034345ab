import Std.Diagnostics.*;

/// Fails unless both operations take qubits in 0 to the same state, global phase included, to about 2e-5.
operation CheckSameState(size : Int, first : Qubit[] => Unit is Adj + Ctl, second : Qubit[] => Unit is Adj + Ctl) : Unit {
    use (control, qubits) = (Qubit(), Qubit[size]);
    within {
        H(control);
    } apply {
        Controlled first([control], qubits);
        Controlled Adjoint second([control], qubits);
    }
    Fact(CheckZero(control), "The states differ.");
    ResetAll(qubits + [control]);
}

/// Fails unless the mean of the draws is within five standard errors of what is expected.
operation CheckMean(mean : Double, variance : Double, shots : Int, draw : Unit => Double) : Unit {
    let count = Std.Convert.IntAsDouble(shots);
    mutable found = 0.0;
    for _ in 1..shots {
        found += draw() / count;
    }
    Fact((found - mean)^2.0 <= 25.0 * variance / count + 1e-12, $"The mean is {found}, and not {mean}.");
}
