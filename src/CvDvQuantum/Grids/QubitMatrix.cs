namespace CvDvQuantum.Grids;

/// <summary>The matrix [[A, B], [C, D]] on one qubit.</summary>
internal readonly record struct QubitMatrix(Complex A, Complex B, Complex C, Complex D)
{
    public static QubitMatrix X => new(0, 1, 1, 0);

    public bool IsDiagonal => B == Complex.Zero && C == Complex.Zero;

    public QubitMatrix Adjoint => new(Complex.Conjugate(A), Complex.Conjugate(C), Complex.Conjugate(B), Complex.Conjugate(D));

    public static QubitMatrix operator *(QubitMatrix later, QubitMatrix earlier) => new(
        (later.A * earlier.A) + (later.B * earlier.C), (later.A * earlier.B) + (later.B * earlier.D),
        (later.C * earlier.A) + (later.D * earlier.C), (later.C * earlier.B) + (later.D * earlier.D));

    public static QubitMatrix Of(QubitGateKind kind, double angle = 0)
    {
        var (i, half) = (Complex.ImaginaryOne, Math.Sqrt(0.5));
        return kind switch
        {
            QubitGateKind.X => X,
            QubitGateKind.Y => new(0, -i, i, 0),
            QubitGateKind.Z => new(1, 0, 0, -1),
            QubitGateKind.H => new(half, half, half, -half),
            QubitGateKind.S => new(1, 0, 0, i),
            QubitGateKind.SAdjoint => new(1, 0, 0, -i),
            QubitGateKind.T => new(1, 0, 0, new Complex(half, half)),
            QubitGateKind.TAdjoint => new(1, 0, 0, new Complex(half, -half)),
            QubitGateKind.Rx => Rotation(angle, 1),
            QubitGateKind.Ry => Rotation(angle, i),
            QubitGateKind.Rz => new(Complex.FromPolarCoordinates(1, -angle / 2), 0, 0, Complex.FromPolarCoordinates(1, angle / 2)),
            QubitGateKind.Phase => new(1, 0, 0, Complex.FromPolarCoordinates(1, angle)),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
    }

    /// <summary>exp(−i(θ/2)(X cos φ + Y sin φ)), given θ and e^(iφ).</summary>
    public static QubitMatrix Rotation(double theta, Complex axis)
    {
        var (sin, cos) = Math.SinCos(theta / 2);
        var flip = new Complex(0, -sin);
        return new(cos, flip * Complex.Conjugate(axis), flip * axis, cos);
    }
}
