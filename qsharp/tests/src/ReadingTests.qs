import Checks.*;
import CvDv.*;
import Std.Convert.IntAsDouble;
import Std.Diagnostics.Fact;
import Std.Math.*;

operation OnCoherentState(read : Qubit[] => Double) : Double {
    use mode = Qubit[4];
    PrepareCoherent(Complex(0.8, -0.6), mode);
    let value = read(mode);
    ResetAll(mode);
    value
}

operation Count(mode : Qubit[]) : Double {
    IntAsDouble(MeasurePhotons(3, mode))
}

@Test()
operation HomodyneReadsEachQuadrature() : Unit {
    CheckMean(0.8 * Sqrt(2.0), 0.5, 50, () => OnCoherentState(MeasurePosition));
    CheckMean(-0.6 * Sqrt(2.0), 0.5, 50, () => OnCoherentState(MeasureMomentum));
    CheckMean(0.2, 0.5, 50, () => OnCoherentState(MeasureHomodyne(PI() / 4.0, _)));
}

@Test()
operation HeterodyneReadsBothParts() : Unit {
    CheckMean(0.8, 0.5, 40, () => OnCoherentState(mode => MeasureHeterodyne(mode).Real));
    CheckMean(-0.6, 0.5, 40, () => OnCoherentState(mode => MeasureHeterodyne(mode).Imag));
}

@Test()
operation JointQuadraturesHaveTheirMeans() : Unit {
    use (a, b) = (Qubit[5], Qubit[5]);
    let read = which => {
        PrepareCoherent(Complex(0.8, -0.6), a);
        PrepareCoherent(Complex(-0.5, -0.4), b);
        let values = MeasureQuadratures([[1.0, 0.0, -1.0, 0.0], [0.0, 2.0, 0.0, 2.0]], [a, b]);
        values[which]
    };
    CheckMean(1.3 * Sqrt(2.0), 1.0, 20, () => read(0));
    CheckMean(-2.0 * Sqrt(2.0), 4.0, 20, () => read(1));
}

@Test()
operation CountingAndParityReadEachFockState() : Unit {
    use mode = Qubit[6];
    for photons in [0, 1, 2, 3, 6, 11, 16] {
        PrepareFock(photons, mode);
        Fact(MeasureParity(mode) == (photons % 2 == 0 ? Zero | One), $"The parity of {photons} is wrong.");
        Fact(MeasurePhotons(5, mode) == photons and MeasurePhotons(5, mode) == photons, $"{photons} photons are miscounted.");
        ResetAll(mode);
    }
}

@Test()
operation LossScalesTheAmplitude() : Unit {
    CheckMean(0.4 * Sqrt(2.0), 0.5, 80, () => OnCoherentState(mode => {
        Loss(0.25, mode);
        MeasurePosition(mode)
    }));
}

@Test()
operation ThermalStatesAndHeatingHaveTheirPhotons() : Unit {
    use mode = Qubit[5];
    CheckMean(0.7, 0.7 * 1.7, 100, () => {
        PrepareThermal(0.3, mode);
        Heat(0.4, mode);
        let photons = Count(mode);
        ResetAll(mode);
        photons
    });
}

@Test()
operation DephasingShrinksTheMean() : Unit {
    CheckMean(0.8 * Sqrt(2.0) * E()^(-2.0), 1.5, 100, () => OnCoherentState(mode => {
        Dephase(2.0, mode);
        MeasurePosition(mode)
    }));
}

@Test()
operation QubitNoiseHasItsChance() : Unit {
    use qubit = Qubit();
    CheckMean(0.8, 0.16, 200, () => {
        X(qubit);
        DecayQubit(0.2, qubit);
        MResetZ(qubit) == One ? 1.0 | 0.0
    });
    CheckMean(0.2, 0.16, 200, () => {
        H(qubit);
        DephaseQubit(0.2, qubit);
        MResetX(qubit) == One ? 1.0 | 0.0
    });
}
