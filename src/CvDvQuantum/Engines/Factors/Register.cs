using CvDvQuantum.Engines.Planning;

namespace CvDvQuantum.Engines.Factors;

/// <summary>
/// How one wire is held. A mode's state is F^QuarterTurns χ, and only χ is stored, so that F and parity cost nothing until a
/// step needs the other basis.
/// </summary>
internal sealed class Register(int qubits)
{
    public int Qubits => qubits;

    public Grid Grid => new(qubits);

    /// <summary>Null while the wire is in the one stored basis state <see cref="Value"/>, which needs no memory.</summary>
    public Factor? Factor { get; set; }

    public long Value { get; set; }

    /// <summary>The slot of each bit of the stored index, from the least significant.</summary>
    public int[] Slots
    {
        get;
        set => (field, Coordinate) = (value, null);
    } = [];

    public int QuarterTurns
    {
        get;
        set => field = value & 3;
    }

    /// <summary>
    /// The stored amplitudes are χ × exp(2πi × Twist × <see cref="TwistTurns"/> × coordinate). With +1 a plain transform
    /// does the centred one and leaves −1, and with −1 the inverse does and leaves +1. It is 0 in the photon basis.
    /// </summary>
    public int Twist { get; set; }

    /// <summary>The number of levels if χ is stored in the photon basis, and otherwise 0.</summary>
    public int Levels { get; set; }

    /// <summary>2j − (N−1), times a power of two that keeps its powers in range and leaves it exact.</summary>
    [System.Diagnostics.CodeAnalysis.AllowNull]
    public BitField Coordinate
    {
        get => field ??= new BitField(Slots, -(Grid.Points - 1) * CoordinateUnit, 2 * CoordinateUnit);
        private set;
    }

    /// <summary>The position, for each unit of <see cref="Coordinate"/>.</summary>
    public double PositionScale => Grid.Spacing / (2 * CoordinateUnit);

    public double TwistTurns => (Grid.Points - 1.0) / (4 * Grid.Points) / CoordinateUnit;

    private double CoordinateUnit => Math.ScaleB(1, -(qubits / 2));

    public Register Copy() => (Register)MemberwiseClone();

    /// <summary>The turns of the twist at one stored index.</summary>
    public double TwistAt(long index)
    {
        var points = Grid.Points;
        var quarters = (Int128)(points - 1) * ((2 * index) - (points - 1)) % (4 * points);
        return Twist * (double)(long)quarters / (4 * points);
    }
}
