// The Gaussian gates as phase layers in position and momentum. `signs` is empty for the plain gate, or holds the
// qubit on whose 1 the gate is inverted.

import Layers.Fourier.ReversingFourier;
import Layers.Phases.*;
import Std.Arrays.Reversed;
import Std.Canon.SwapReverseRegister;
import Std.Convert.IntAsDouble;
import Std.Diagnostics.Fact;
import Std.Math.*;

function RequireFinite(values : Double[]) : Unit {
    for value in values {
        Fact(not IsNaN(value) and not IsInfinite(value), "A gate takes finite parameters.");
    }
}

/// The angle less a multiple of 4π, as a whole number of units and what is left.
function SplitAngle(angle : Double, unit : Double) : (Int, Double) {
    RequireFinite([angle]);
    // Sine and cosine reduce exactly, which a remainder does not.
    let reduced = AbsD(angle) > 2.0 * PI() ? 2.0 * ArcTan2(Sin(angle / 2.0), Cos(angle / 2.0)) | angle;
    let turns = SignD(reduced) * Floor(AbsD(reduced) / unit + 0.5 - 1e-14);
    let left = reduced - IntAsDouble(turns) * unit;
    (turns, turns != 0 and AbsD(left) < 4e-15 ? 0.0 | left)
}

operation SignedDisplace(alpha : Complex, signs : Qubit[], mode : Qubit[]) : Unit is Adj + Ctl {
    RequireFinite([alpha.Real, alpha.Imag]);
    if alpha.Real != 0.0 {
        within {
            ReversingFourier(mode);
        } apply {
            LinearPhase(-Sqrt(2.0) * alpha.Real, signs, Reversed(mode));
        }
    }
    if alpha.Imag != 0.0 {
        LinearPhase(Sqrt(2.0) * alpha.Imag, signs, mode);
        MonomialPhase(-alpha.Real * alpha.Imag, [], []);
    }
}

/// F to a power, or to the opposite power on the sign's 1.
operation QuarterTurns(turns : Int, signs : Qubit[], mode : Qubit[]) : Unit is Adj + Ctl {
    if (turns &&& 2) != 0 {
        Parity(mode);
    }
    if (turns &&& 1) != 0 {
        for sign in signs {
            Controlled Parity([sign], mode);
        }
        ReversingFourier(mode);
        SwapReverseRegister(mode);
    }
}

operation SignedRotate(theta : Double, signs : Qubit[], mode : Qubit[]) : Unit is Adj + Ctl {
    let (turns, left) = SplitAngle(theta, PI() / 2.0);
    if turns != 0 {
        MonomialPhase(-IntAsDouble(turns) * PI() / 4.0, signs, []);
        QuarterTurns(turns, signs, mode);
    }
    if left != 0.0 {
        QuadraticPhase(-Tan(left / 2.0) / 2.0, signs, mode);
        within {
            ReversingFourier(mode);
        } apply {
            QuadraticPhase(-Sin(left) / 2.0, signs, Reversed(mode));
        }
        QuadraticPhase(-Tan(left / 2.0) / 2.0, signs, mode);
    }
}

/// μ₁ to μ₄ of arXiv:2603.09233, in order of time.
function SqueezeShears(r : Double) : Double[] {
    let (grow, sign) = (E()^(r / 2.0), IntAsDouble(SignD(r)));
    let root = Sqrt(2.0 * grow * AbsD(Sinh(r / 2.0)));
    [-grow * root, sign * root / grow, root / grow, -sign * grow * root]
}

/// exp(iμQ²/2), with a μ for each value of the sign.
operation SignedChirp(on0 : Double, on1 : Double, signs : Qubit[], mode : Qubit[]) : Unit is Adj + Ctl {
    if Length(signs) == 0 {
        QuadraticPhase(on0 / 2.0, [], mode);
    } else {
        QuadraticPhase((on0 + on1) / 4.0, [], mode);
        QuadraticPhase((on0 - on1) / 4.0, signs, mode);
    }
}

operation SignedSqueeze(r : Double, phi : Double, signs : Qubit[], mode : Qubit[]) : Unit is Adj + Ctl {
    RequireFinite([r, phi]);
    let (on0, on1) = (SqueezeShears(r), SqueezeShears(-r));
    if r != 0.0 {
        within {
            SignedRotate(phi, [], mode);
        } apply {
            for k in [0, 2] {
                within {
                    ReversingFourier(mode);
                } apply {
                    SignedChirp(on0[k], on1[k], signs, Reversed(mode));
                }
                SignedChirp(on0[k + 1], on1[k + 1], signs, mode);
            }
        }
    }
}

/// exp(i·outer·Q₁Q₂) exp(i·inner·P₁P₂) exp(i·outer·Q₁Q₂).
operation PairShears(outer : Double, inner : Double, signs : Qubit[], a : Qubit[], b : Qubit[]) : Unit is Adj + Ctl {
    if inner != 0.0 {
        BilinearPhase(outer, signs, a, b);
        within {
            ReversingFourier(a);
            ReversingFourier(b);
        } apply {
            BilinearPhase(inner, signs, Reversed(a), Reversed(b));
        }
        BilinearPhase(outer, signs, a, b);
    }
}

operation SwapQubits(a : Qubit[], b : Qubit[]) : Unit is Adj + Ctl {
    for k in 0..Length(a) - 1 {
        SWAP(a[k], b[k]);
    }
}

operation SignedBeamSplitter(theta : Double, phi : Double, signs : Qubit[], a : Qubit[], b : Qubit[]) : Unit is Adj + Ctl {
    // Half a turn is a swap, which needs equal grids. Other modes make do with whole turns and two pieces.
    let canSwap = Length(a) == Length(b);
    let (turns, left) = SplitAngle(theta, canSwap ? PI() | 2.0 * PI());
    let (quarters, pieces) = (canSwap ? turns | 2 * turns, canSwap or AbsD(left) <= PI() / 2.0 ? 1 | 2);
    let angle = left / IntAsDouble(pieces);
    within {
        SignedRotate(phi, [], a);
    } apply {
        if (quarters &&& 1) != 0 {
            SwapQubits(a, b);
        }
        QuarterTurns(quarters, signs, a);
        QuarterTurns(quarters, signs, b);
        for _ in 1..pieces {
            PairShears(-Tan(angle / 4.0), -Sin(angle / 2.0), signs, a, b);
        }
    }
}

operation SignedTwoModeSqueeze(r : Double, phi : Double, signs : Qubit[], a : Qubit[], b : Qubit[]) : Unit is Adj + Ctl {
    RequireFinite([r]);
    within {
        SignedRotate(phi - PI() / 2.0, [], a);
    } apply {
        PairShears(Tanh(r / 2.0), -Sinh(r), signs, a, b);
    }
}

operation SignedSum(s : Double, signs : Qubit[], a : Qubit[], b : Qubit[]) : Unit is Adj + Ctl {
    RequireFinite([s]);
    within {
        ReversingFourier(b);
    } apply {
        BilinearPhase(-s, signs, a, Reversed(b));
    }
}
