// Entangles two qubits and two modes. With --qubits-per-mode 14 it takes 30 qubits, or 16 GiB.
OPENQASM 3.0;
include "stdgates.inc";
include "cvstdgates.inc";

qubit[2] q;
qumode[2] m;

h q[0];
cx q[0], q[1];
ry(0.7) q[1];
cv_cd(0.9, 0.4) q[0], m[0];
cv_cd(0.6, -1.1) q[1], m[1];
cv_sq(0.2, 0) m[1];
cv_bs(1.1, 0) m[0], m[1];
rx(0.9) q[0];
cv_cr(0.5) q[0], m[1];
cv_d(0.5, 2) m[0];
