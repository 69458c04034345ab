import Checks.*;
import CvDv.*;
import Std.Math.*;

@Test()
operation DisplacingTheVacuumGivesACoherentState() : Unit {
    let alpha = Complex(0.8, -0.6);
    CheckSameState(6, PrepareCoherent(alpha, _), mode => {
        PrepareVacuum(mode);
        Displace(alpha, mode);
    });
}

@Test()
operation RotationGivesAFockStateItsPhase() : Unit {
    for theta in [0.3, -1.2, PI(), 9.0, 100.0] {
        CheckSameState(6, PrepareFock(2, _), mode => {
            PrepareFock(2, mode);
            Rotate(theta, mode);
            GlobalPhase(2.5 * theta);
        });
    }
}

@Test()
operation FourierGivesAFockStateAPowerOfMinusI() : Unit {
    CheckSameState(5, PrepareFock(3, _), mode => {
        PrepareFock(3, mode);
        Fourier(mode);
        GlobalPhase(1.5 * PI());
    });
}

@Test()
operation SqueezingTheVacuumGivesASqueezedState() : Unit {
    CheckSameState(6, PrepareSqueezed(0.3, 0.0, _), mode => {
        PrepareVacuum(mode);
        Squeeze(0.3, 0.0, mode);
    });
}

@Test()
operation ConditionalDisplacementFollowsTheQubit() : Unit {
    CheckSameState(7, qubits => {
        X(qubits[0]);
        PrepareCoherent(Complex(-0.5, -0.2), qubits[1...]);
    }, qubits => {
        X(qubits[0]);
        PrepareVacuum(qubits[1...]);
        ConditionalDisplace(Complex(0.5, 0.2), qubits[0], qubits[1...]);
    });
}

@Test()
operation AQuadraticHamiltonianKeepsItsPhase() : Unit {
    // n + ½ + fq is an oscillator about q = −f, with its energy lowered by f²/2.
    let (force, time) = (0.5, 7.0);
    CheckSameState(6, mode => {
        PrepareCoherent(Complex(-force / Sqrt(2.0), 0.0), mode);
        GlobalPhase(-time * (1.0 - force * force) / 2.0);
    }, mode => {
        PrepareCoherent(Complex(-force / Sqrt(2.0), 0.0), mode);
        EvolveQuadratic([[1.0, 0.0], [0.0, 1.0]], [force, 0.0], time, [mode]);
    });
}

@Test()
operation AProductFormulaOfKineticAndPotentialEnergyRotates() : Unit {
    for (order, steps) in [(2, 24), (4, 2), (6, 1)] {
        let time = order == 2 ? 0.2 | 0.8;
        CheckSameState(5, mode => {
            PrepareFock(1, mode);
            GlobalPhase(-1.5 * time);
        }, mode => {
            PrepareFock(1, mode);
            EvolveSum(order, steps, time, 2, (k, s) => if k == 0 {
                QuadraticPhase(-s / 2.0, [], mode);
            } else {
                ApplyInMomentum(QuadraticPhase(-s / 2.0, [], _), mode);
            });
        });
    }
}

@Test()
operation SidebandsClimbTheFockLadder() : Unit {
    use (qubit, mode) = (Qubit(), Qubit[6]);
    PrepareVacuum(mode);
    for level in 0..4 {
        X(qubit);
        JaynesCummings(PI() / (2.0 * Sqrt(Std.Convert.IntAsDouble(level + 1))), PI() / 2.0, level, 1e-6, qubit, mode);
    }
    Adjoint PrepareFock(5, mode);
    Std.Diagnostics.Fact(Std.Diagnostics.CheckAllZero([qubit] + mode), "The state is not |0⟩|5⟩.");
}

@Test()
operation CrossKerrMultipliesThePhotonNumbers() : Unit {
    use (a, b, counters) = (Qubit[5], Qubit[5], Qubit[4]);
    within {
        PrepareFock(2, a);
    } apply {
        PrepareFockSuperposition([Complex(1.0, 0.0), Complex(1.0, 0.0)], b);
        CrossKerr(0.4, counters[...1], counters[2...], a, b);
        Adjoint PrepareFockSuperposition([Complex(1.0, 0.0), Complex(Cos(0.8), -Sin(0.8))], b);
    }
    Std.Diagnostics.Fact(Std.Diagnostics.CheckAllZero(a + b + counters), "One photon did not get the phase −2χ.");
}
