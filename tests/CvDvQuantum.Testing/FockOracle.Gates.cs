using MathNet.Numerics.LinearAlgebra;
using static System.Math;

namespace CvDvQuantum.Testing;

internal sealed partial class FockOracle
{
    private static FockOperator Is(int qubit, bool value) => value ? Pauli(qubit, 0, 0, 0, 1) : Pauli(qubit, 1, 0, 0, 0);

    private static Complex Cis(double angle) => Complex.FromPolarCoordinates(1, angle);

    /// <summary>The generator of an operator whose square is 1.</summary>
    private static FockOperator Reflection(FockOperator gate) => PI / 2 * (1 - gate);

    private static FockOperator[] Euler(int qubit, double theta, double phi, double lambda, double phase) =>
        [lambda / 2 * Z(qubit), theta / 2 * Y(qubit), phi / 2 * Z(qubit), -phase];

    private FockOperator Level(int mode, double level) =>
        FockOperator.On(mode, CreateMatrix.DenseDiagonal<Complex>(cutoff, cutoff, k => k == level ? 1 : 0));

    private static FockOperator Polynomial(FockOperator x, double[] coefficients) =>
        coefficients.Reverse().Aggregate((FockOperator)0, (sum, coefficient) => (sum * x) + coefficient);

    /// <summary>The gate is exp(−iG) for each G in turn.</summary>
    private FockOperator[] Generators(string name, double[] p, int[] w) => name switch
    {
        "cv_d" => [(I * p[0] * Cis(p[1]) * A(w[0]).Adjoint).PlusAdjoint],
        "cv_dxy" => [(I * new Complex(p[0], p[1]) * A(w[0]).Adjoint).PlusAdjoint],
        "cv_rot" => [p[0] * (N(w[0]) + 0.5)],
        "cv_r" => [p[0] * N(w[0])],
        "cv_f" => [PI / 2 * N(w[0])],
        "cv_parity" => [PI * N(w[0])],
        "cv_sq" => [(I * p[0] / 2 * Cis(-2 * p[1]) * A(w[0]) * A(w[0])).PlusAdjoint],
        "cv_bs" => [(p[0] / 2 * Cis(p[1]) * A(w[0]).Adjoint * A(w[1])).PlusAdjoint],
        "cv_tms" => [(I * p[0] * Cis(p[1]) * A(w[0]).Adjoint * A(w[1]).Adjoint).PlusAdjoint],
        "cv_sum" => [p[0] * Q(w[0]) * P(w[1])],
        "cv_swap" => [PI / 2 * (A(w[0]) - A(w[1])).Adjoint * (A(w[0]) - A(w[1]))],
        "cv_phase_q" => [-p[0] * Q(w[0])],
        "cv_phase_p" => [-p[0] * P(w[0])],
        "cv_phase_q2" or "cv_phase_qq" => [-p[0] * Q(w[0]) * Q(w[^1])],
        "cv_phase_p2" or "cv_phase_pp" => [-p[0] * P(w[0]) * P(w[^1])],
        "cv_phase_qp" => [-p[0] * Q(w[0]) * P(w[1])],
        "cv_c" => [p[0] * Q(w[0]) * Q(w[0]) * Q(w[0])],
        "cv_poly_q" => [-1 * Polynomial(Q(w[0]), p)],
        "cv_poly_p" => [-1 * Polynomial(P(w[0]), p)],
        "cv_k" or "cv_xk" => [p[0] * N(w[0]) * N(w[^1])],
        "cv_snap" => [-p[0] * Level(w[0], p[1])],
        "cv_sqr" => [p[0] / 2 * ((Cos(p[1]) * X(w[0])) + (Sin(p[1]) * Y(w[0]))) * Level(w[1], p[2])],
        "cv_jc" => [(p[0] * Cis(p[1]) * Pauli(w[0], 0, 1, 0, 0) * A(w[1]).Adjoint).PlusAdjoint],
        "cv_ajc" => [(p[0] * Cis(p[1]) * Pauli(w[0], 0, 0, 1, 0) * A(w[1]).Adjoint).PlusAdjoint],
        "cv_rabi" => [(p[0] * Cis(p[1]) * X(w[0]) * A(w[1]).Adjoint).PlusAdjoint],
        "cv_ecd" => [.. Generators("cv_cd", [p[0] / 2, p[1]], w), Reflection(X(w[0]))],
        "cv_cr" => [p[0] / 2 * Z(w[0]) * N(w[1])],
        "cv_cp" => [PI / 2 * Z(w[0]) * N(w[1])],
        "cv_cs" => Given(Z(w[0]), "cv_sq", p, w),
        "cv_cparity" or "cv_cswap" => Given(Is(w[0], true), name.Remove(3, 1), p, w),
        ['c', 'v', '_', 'c', ..] => Given(Z(w[0]), name.Remove(3, 1), p, w),
        "x" => [Reflection(X(w[0]))],
        "y" => [Reflection(Y(w[0]))],
        "z" => [Reflection(Z(w[0]))],
        "h" => [Reflection(Sqrt(0.5) * (X(w[0]) + Z(w[0])))],
        "s" => Generators("p", [PI / 2], w),
        "sdg" => Generators("p", [-PI / 2], w),
        "t" => Generators("p", [PI / 4], w),
        "tdg" => Generators("p", [-PI / 4], w),
        "sx" => [-0.5 * Reflection(X(w[0]))],
        "id" => [],
        "rx" => [p[0] / 2 * X(w[0])],
        "ry" => [p[0] / 2 * Y(w[0])],
        "rz" => [p[0] / 2 * Z(w[0])],
        "p" or "phase" or "u1" => [-p[0] * Is(w[0], true)],
        "u2" => Euler(w[0], PI / 2, p[0], p[1], 0),
        "u3" => Euler(w[0], p[0], p[1], p[2], 0),
        "U" => Euler(w[0], p[0], p[1], p[2], p.Sum() / 2),
        "gphase" => [-p[0]],
        "swap" => [Reflection(0.5 * (1 + (X(w[0]) * X(w[1])) + (Y(w[0]) * Y(w[1])) + (Z(w[0]) * Z(w[1]))))],
        "cu" => [.. Euler(w[1], p[0], p[1], p[2], p[3] + ((p[1] + p[2]) / 2)).Select(generator => Is(w[0], true) * generator)],
        "CX" => Generators("cx", p, w),
        ['c', not 'v', ..] => Given(Is(w[0], true), name[1..], p, w),
        _ => throw new NotSupportedException($"The oracle has no definition of {name}."),
    };

    private FockOperator[] Given(FockOperator factor, string name, double[] parameters, int[] wires) =>
        Array.ConvertAll(Generators(name, parameters, wires[1..]), generator => factor * generator);
}
