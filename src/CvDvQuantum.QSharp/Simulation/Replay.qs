// The QDK cannot copy a state, so shots share an evolution by its outcomes. A run first repeats the outcomes that it is
// given, and then reports the chances at each later reading, from which the host deals out the other shots.

import CvDv.KickPhotonPhase;
import Std.Convert.*;
import Std.Diagnostics.*;
import Std.Math.PI;

/// The outcomes that are still to be repeated, and whether the run stands for more than one shot.
struct Tape {
    Outcomes : Int[],
    IsShared : Bool,
}

operation Read(tape : Tape, qubits : Qubit[]) : (Tape, Int) {
    if Length(tape.Outcomes) > 0 {
        for (qubit, bit) in Std.Arrays.Zipped(qubits, IntAsBoolArray(tape.Outcomes[0], Length(qubits))) {
            PostSelectZ(BoolAsResult(bit), qubit);
        }
        (new Tape { ...tape, Outcomes = tape.Outcomes[1...] }, tape.Outcomes[0])
    } else {
        if tape.IsShared {
            Message($"chances {qubits}");
            DumpMachine();
        }
        let outcome = ResultArrayAsInt(MeasureEachZ(qubits));
        Message($"read {outcome}");
        (tape, outcome)
    }
}

operation ReadAndReset(tape : Tape, qubits : Qubit[]) : (Tape, Int) {
    let read = Read(tape, qubits);
    ResetAll(qubits);
    read
}

/// `MeasurePhotons`, with each round on the tape.
operation ReadPhotons(tape : Tape, bits : Int, mode : Qubit[]) : (Tape, Int) {
    use spare = Qubit();
    mutable (rest, count) = (tape, 0);
    for bit in 0..bits - 1 {
        within {
            H(spare);
        } apply {
            KickPhotonPhase(bit, spare, mode);
            Rz(-PI() * IntAsDouble(count) / IntAsDouble(1 <<< bit), spare);
        }
        let (next, outcome) = ReadAndReset(rest, [spare]);
        (rest, count) = (next, count + (outcome <<< bit));
    }
    (rest, count)
}

operation Observe() : Unit {
    Message("state");
    DumpMachine();
}

/// The last reading, after which nothing needs another run.
operation Finish(tape : Tape, variables : Double[], qubits : Qubit[]) : Unit {
    Message($"variables {variables}");
    let _ = Read(tape, qubits);
}

/// Each path is its number of shots, and then its outcomes.
operation RunEach(circuit : Tape => Unit, paths : Int[][]) : Unit {
    for path in paths {
        circuit(new Tape { Outcomes = path[1...], IsShared = path[0] > 1 });
        Message("end");
    }
}
