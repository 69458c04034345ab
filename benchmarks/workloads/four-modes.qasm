// Four modes in a ring and one qubit, 85 gates. With --qubits-per-mode 8 it has 33 qubits and takes 128 GiB.
OPENQASM 3.0;
include "stdgates.inc";
include "cvstdgates.inc";

qubit q;
qumode[4] m;

for int layer in [1:5] {
    h q;
    for int i in [0:3] {
        cv_cd(0.2, layer + i) q, m[i];
        ry(0.7) q;
        cv_cs(0.05, 0) q, m[i];
        cv_bs(0.4, 0) m[i], m[(i + 1) % 4];
    }
}
