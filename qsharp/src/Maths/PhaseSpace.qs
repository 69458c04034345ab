// Vectors and matrices on phase space, whose coordinates are q₁, p₁, q₂, p₂, ….

import Maths.Matrices.*;
import Std.Arrays.*;
import Std.Math.*;

/// The quadrature that is to x as p is to q.
function Conjugate(x : Double[]) : Double[] {
    MappedOverRange(i -> i % 2 == 0 ? -x[i + 1] | x[i - 1], IndexRange(x))
}

/// Ω, with [x_i, x_j] = iΩ_ij.
function Commutators(size : Int) : Double[][] {
    Mapped(Conjugate, Identity(size))
}

/// An orthogonal symplectic matrix whose q rows come from the candidates, in order. A candidate is passed over if less
/// than `least` of it lies outside the rows so far.
function SymplecticBasis(candidates : Double[][], least : Double) : Double[][] {
    mutable rows = [];
    for candidate in candidates {
        mutable rest = candidate;
        for row in rows + rows {
            rest = Combined(1.0, rest, -Dot(row, rest), row);
        }
        if Dot(rest, rest) > least * least * Dot(candidate, candidate) {
            let row = Scaled(1.0 / Sqrt(Dot(rest, rest)), rest);
            rows += [row, Conjugate(row)];
        }
    }
    rows
}

/// The A in a → Aa + Ba†. It is unitary if the matrix is orthogonal.
function PassivePart(s : Double[][]) : Complex[][] {
    mutable entries = [];
    for i in 0..2..Length(s) - 1 {
        for j in 0..2..Length(s) - 1 {
            entries += [Complex((s[i][j] + s[i + 1][j + 1]) / 2.0, (s[i + 1][j] - s[i][j + 1]) / 2.0)];
        }
    }
    Chunks(Length(s) / 2, entries)
}

/// The matrix on phase space of a → Ua.
function AsReal(u : Complex[][]) : Double[][] {
    Matrix(2 * Length(u), (i, j) -> i % 2 == j % 2 ? u[i / 2][j / 2].Real | (i % 2 == 1 ? 1.0 | -1.0) * u[i / 2][j / 2].Imag)
}

/// The beam splitters (θ, φ, first mode) on neighbouring modes that make the matrix triangular, and the phases that
/// are then on its diagonal.
function Triangulated(u : Complex[][]) : ((Double, Double, Int)[], Double[]) {
    mutable (rest, splitters) = (u, []);
    for column in IndexRange(u) {
        for row in Length(u) - 2..-1..column {
            let (upper, lower) = (rest[row], rest[row + 1]);
            let (x, y) = (upper[column], lower[column]);
            if AbsComplex(y) > 1e-15 {
                let (half, phi) = (ArcTan2(AbsComplex(y), AbsComplex(x)), ArgComplex(x) - ArgComplex(y) + PI() / 2.0);
                let (re, im) = (Sin(half) * Sin(phi), -Sin(half) * Cos(phi));
                rest[row] = Mixed(Cos(half), upper, Complex(re, im), lower);
                rest[row + 1] = Mixed(Cos(half), lower, Complex(-re, im), upper);
                splitters += [(2.0 * half, phi, row)];
            }
        }
    }
    (splitters, Mapped(ArgComplex, Diagonal(rest)))
}

/// sx + ty.
function Mixed(s : Double, x : Complex[], t : Complex, y : Complex[]) : Complex[] {
    mutable sum = [];
    for k in IndexRange(x) {
        sum += [Complex(s * x[k].Real + t.Real * y[k].Real - t.Imag * y[k].Imag, s * x[k].Imag + t.Real * y[k].Imag + t.Imag * y[k].Real)];
    }
    sum
}
