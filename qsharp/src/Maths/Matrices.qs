// The little linear algebra that Gaussian states and gates need. A matrix is an array of rows.
// The QDK's QIR compiler fails on closures within closures and on sums of Complex, so loops stand in for those.

import Std.Arrays.*;
import Std.Convert.IntAsDouble;
import Std.Diagnostics.Fact;
import Std.Math.*;

function Matrix(size : Int, entry : (Int, Int) -> Double) : Double[][] {
    mutable entries = [];
    for index in 0..size * size - 1 {
        entries += [entry(index / size, index % size)];
    }
    Chunks(size, entries)
}

function Identity(size : Int) : Double[][] {
    Matrix(size, (i, j) -> i == j ? 1.0 | 0.0)
}

function RequireSquare<'T>(size : Int, matrix : 'T[][]) : Unit {
    Fact(size > 0 and Length(matrix) == size and All(row -> Length(row) == size, matrix), $"The matrix must be {size} by {size} for these modes.");
}

function Dot(x : Double[], y : Double[]) : Double {
    mutable sum = 0.0;
    for i in IndexRange(x) {
        sum += x[i] * y[i];
    }
    sum
}

/// sx + ty.
function Combined(s : Double, x : Double[], t : Double, y : Double[]) : Double[] {
    MappedOverRange(i -> s * x[i] + t * y[i], IndexRange(x))
}

function Scaled(s : Double, x : Double[]) : Double[] {
    Mapped(entry -> s * entry, x)
}

function Product(a : Double[][], b : Double[][]) : Double[][] {
    let columns = Transposed(b);
    mutable rows = [];
    for row in a {
        rows += [Applied(columns, row)];
    }
    rows
}

function Applied(a : Double[][], x : Double[]) : Double[] {
    Mapped(row -> Dot(row, x), a)
}

function Times(s : Double, a : Double[][]) : Double[][] {
    Matrix(Length(a), (i, j) -> s * a[i][j])
}

/// The root of the sum of the squares of all entries.
function Size(a : Double[][]) : Double {
    Sqrt(Fold((sum, row) -> sum + Dot(row, row), 0.0, a))
}

function RequireEqual(a : Double[][], b : Double[][], complaint : String) : Unit {
    let defect = Size(Matrix(Length(a), (i, j) -> a[i][j] - b[i][j]));
    Fact(defect <= 1e-8 * MaxD(1.0, Size(b)), $"{complaint}: the defect is {defect}.");
}

/// L and the diagonal of D in LDLᵀ, where L has ones on its diagonal.
function Factorised(a : Double[][]) : (Double[][], Double[]) {
    mutable (rest, columns, diagonal) = (a, [], []);
    for k in IndexRange(a) {
        let (current, pivot) = (rest, rest[k][k]);
        Fact(pivot > 0.0, "The matrix must be positive definite.");
        let column = MappedOverRange(i -> i < k ? 0.0 | current[i][k] / pivot, IndexRange(a));
        rest = Matrix(Length(a), (i, j) -> current[i][j] - column[i] * pivot * column[j]);
        columns += [column];
        diagonal += [pivot];
    }
    (Transposed(columns), diagonal)
}

/// The inverse of a positive definite matrix, which needs no pivoting.
function Inverse(a : Double[][]) : Double[][] {
    let (size, identity) = (Length(a), Identity(Length(a)));
    mutable rows = MappedOverRange(i -> a[i] + identity[i], IndexRange(a));
    for k in IndexRange(a) {
        Fact(rows[k][k] > 0.0, "The matrix must be positive definite.");
        let (current, pivot) = (rows, Scaled(1.0 / rows[k][k], rows[k]));
        rows = MappedOverRange(i -> i == k ? pivot | Combined(1.0, current[i], -current[i][k], pivot), IndexRange(a));
    }
    Mapped(row -> row[size...], rows)
}

/// exp(ta) by its series, where t times the size of a is at most 1.
function SmallExponential(t : Double, a : Double[][]) : Double[][] {
    let identity = Identity(Length(a));
    mutable sum = identity;
    for order in 18..-1..1 {
        let product = Product(a, sum);
        sum = MappedOverRange(i -> Combined(1.0, identity[i], t / IntAsDouble(order), product[i]), IndexRange(a));
    }
    sum
}

function RotatedRows(a : Double[][], i : Int, j : Int, angle : Double) : Double[][] {
    a w/ i <- Combined(Cos(angle), a[i], Sin(angle), a[j]) w/ j <- Combined(-Sin(angle), a[i], Cos(angle), a[j])
}

/// The eigenvectors of a symmetric matrix, from the largest eigenvalue down, by Jacobi's rotations.
function Eigenvectors(a : Double[][]) : Double[][] {
    mutable (rest, vectors) = (a, Identity(Length(a)));
    for _ in 1..16 {
        for i in IndexRange(a) {
            for j in i + 1..Length(a) - 1 {
                if AbsD(rest[i][j]) > 1e-16 * Sqrt(AbsD(rest[i][i] * rest[j][j])) {
                    let gap = rest[i][i] - rest[j][j];
                    let angle = gap == 0.0 ? PI() / 4.0 | ArcTan(2.0 * rest[i][j] / gap) / 2.0;
                    rest = RotatedRows(Transposed(RotatedRows(rest, i, j, angle)), i, j, angle);
                    vectors = RotatedRows(vectors, i, j, angle);
                }
            }
        }
    }
    mutable sorted = vectors;
    for i in IndexRange(a) {
        mutable rank = 0;
        for j in IndexRange(a) {
            rank += rest[j][j] > rest[i][i] or (rest[j][j] == rest[i][i] and j < i) ? 1 | 0;
        }
        sorted[rank] = vectors[i];
    }
    sorted
}
