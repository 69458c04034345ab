import Std.Convert.*;
import Std.Math.*;

/// # Summary
/// The distance λ = √(2π/2ⁿ) between the grid points of a mode on `n` qubits.
function Spacing(n : Int) : Double {
    Sqrt(2.0 * PI() / IntAsDouble(1 <<< n))
}

/// # Summary
/// The position λ(j − (2ⁿ − 1)/2) of point `j` of a mode on `n` qubits.
function PositionAt(n : Int, j : Int) : Double {
    Spacing(n) * (IntAsDouble(j) - IntAsDouble((1 <<< n) - 1) / 2.0)
}

/// # Summary
/// The position that the results of measuring each of a mode's qubits stand for.
function PositionOf(results : Result[]) : Double {
    PositionAt(Length(results), ResultArrayAsInt(results))
}
