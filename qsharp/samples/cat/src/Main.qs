// Reading a qubit leaves an oscillator in an even or an odd cat state. The photon count then has that parity.

import CvDv.*;

@EntryPoint()
operation Main() : (Result, Int) {
    use qubit = Qubit();
    use cavity = Qubit[6];
    PrepareVacuum(cavity);

    within {
        H(qubit);
    } apply {
        ConditionalDisplace(Complex(1.5, 0.0), qubit, cavity);
    }
    let herald = MResetZ(qubit);

    let photons = MeasurePhotons(5, cavity);
    ResetAll(cavity);
    (herald, photons)
}
