// Q = wZ + Q′, where Z is on the top qubit and Q′ is the position of the others on a grid of the same spacing.
// So a polynomial in Q is one in Q′, plus Z times one of lower degree. Repeating that leaves quadratic layers.

import Layers.Networks.*;
import Std.Arrays.*;
import Std.Convert.*;
import Std.Math.*;

/// Z on each of `Signs`, times a polynomial in the position of the lowest `Size` qubits of the factor at `Index`,
/// times all the later factors.
struct Piece {
    Signs : Qubit[],
    Index : Int,
    Size : Int,
    Coefficients : Double[],
}

operation MonomialNetwork(t : Double, signs : Qubit[], factors : (Qubit[], Int)[]) : Unit is Adj {
    within {
        GatherParity(signs);
    } apply {
        if Length(factors) == 0 {
            ConstantNetwork(t, SignOf(signs));
        } else {
            for piece in Pieces(SignOf(signs), factors) {
                within {
                    GatherParity(piece.Signs);
                } apply {
                    ApplyPiece(t, piece, factors);
                }
            }
        }
    }
}

operation ApplyPiece(t : Double, piece : Piece, factors : (Qubit[], Int)[]) : Unit is Adj {
    let (mode, _) = factors[piece.Index];
    let (c, sign) = (piece.Coefficients + [0.0, 0.0], SignOf(piece.Signs));
    let (qubits, weights) = (mode[...piece.Size - 1], Weights(Length(mode))[...piece.Size - 1]);
    if piece.Index < Length(factors) - 1 {
        let (other, _) = factors[piece.Index + 1];
        ProductNetwork(t * c[1], weights, 0, sign, qubits, other);
    } else {
        let constant = c[0] + c[2] * SumOfSquares(weights);
        if constant != 0.0 {
            ConstantNetwork(t * constant, sign);
        }
        if c[1] != 0.0 {
            LinearNetwork(t * c[1], weights, sign, qubits);
        }
        if c[2] != 0.0 {
            PairNetwork(t * c[2], weights, 0, sign, qubits);
        }
    }
}

/// Splits the monomial into pieces that one network each can apply. Every polynomial met is odd or even.
function Pieces(sign : Qubit[], factors : (Qubit[], Int)[]) : Piece[] {
    let last = Length(factors) - 1;
    let (_, lastPower) = factors[last];
    mutable (pending, done) = ([Whole(1.0, sign, 0, factors)], []);
    while Length(pending) > 0 {
        let piece = Tail(pending);
        pending = Most(pending);
        let (c, index) = (piece.Coefficients, piece.Index);
        let degree = piece.Size == 0 ? 0 | Length(c) - 1;
        if degree == 0 and c[0] == 0.0 {} elif index == last and degree <= 2 {
            done += [new Piece { ...piece, Coefficients = c[...degree] }];
        } elif index == last - 1 and lastPower == 1 and degree == 1 {
            done += [piece];
        } elif degree == 0 {
            pending += [Whole(c[0], piece.Signs, index + 1, factors)];
        } else {
            let ((mode, _), top) = (factors[index], piece.Size - 1);
            let weight = Weights(Length(mode))[top];
            pending += [
                new Piece { ...piece, Size = top, Coefficients = Shifted(c, weight, 0) },
                new Piece { ...piece, Size = top, Coefficients = Shifted(c, weight, 1), Signs = piece.Signs + [mode[top]] }
            ];
        }
    }
    done
}

function Whole(coefficient : Double, signs : Qubit[], index : Int, factors : (Qubit[], Int)[]) : Piece {
    let (mode, power) = factors[index];
    new Piece { Signs = signs, Index = index, Size = Length(mode), Coefficients = [0.0, size = power] + [coefficient] }
}

/// The part of p(x + weight) that is even (0) or odd (1) in the weight.
function Shifted(coefficients : Double[], weight : Double, parity : Int) : Double[] {
    let degree = Length(coefficients) - 1;
    mutable shifted = [];
    for power in 0..degree - parity {
        mutable sum = 0.0;
        for extra in parity..2..degree - power {
            sum += coefficients[power + extra] * IntAsDouble(Binom(power + extra, extra)) * weight^IntAsDouble(extra);
        }
        shifted += [sum];
    }
    shifted
}
